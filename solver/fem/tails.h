#pragma once

// The highest Legendre modes of a field in a quadrilateral show how much is left unresolved, in which
// direction, and how fast a higher order would remove it.

#include "fem/discretisation.h"

namespace eddy2d {

/// The energy in the highest order of one cell.
struct Tail {
  double gradient_energy = 0;
  /// The same sum of squares without conjugation. Its size is that of the energy if the tail has one phase.
  Complex gradient_square;
  double value_energy = 0;
  double xi_share = 0.5;
  double decay = 0;  ///< the factor by which the energy falls with each order

  [[nodiscard]] double energy() const { return gradient_energy + value_energy; }
};

/// `local` holds the cell's own nodal values; `rate_size` is omega, or its like in a transient.
Tail tail_of(const Vector& local, int order, const CellMetric& metric, double rate_size);

/// The part of `local` that a cell of one order less could not hold.
Vector highest_order_part(const Vector& local, int order);

}  // namespace eddy2d
