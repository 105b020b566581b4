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
  void add(const Tail& other, double weight);
};

/// One for each cell; zero where the field is uniform. `rate_size` is omega, or its like in a transient.
std::vector<Tail> tails_of(const Space& space, const std::vector<CellMetric>& metrics, const Complex* values,
                           double rate_size);

/// The part of `local` that a cell of one order less could not hold.
Vector highest_order_part(const Vector& local, int order);

}  // namespace eddy2d
