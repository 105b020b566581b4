#pragma once

// One-dimensional diffusion of an alternating field into a conductor at rest.

#include "base/numbers.h"

namespace eddy2d {

struct AlternatingConductor {
  double conductivity = 0;
  double relative_permeability = 1;
  double omega = 0;

  [[nodiscard]] double skin_depth() const;
  /// (1 + j) / skin depth: in a half-space the fields go as exp(-gamma x).
  [[nodiscard]] Complex gamma() const { return Complex(1, 1) / skin_depth(); }
  /// Per metre of a round wire, without the flux outside it.
  [[nodiscard]] Complex wire_impedance(double radius) const;
  /// Loss plus j times reactive power, per area of a slab with these RMS fields along its two faces.
  [[nodiscard]] Complex slab_power(double thickness, double first_field, double second_field) const;
};

}  // namespace eddy2d
