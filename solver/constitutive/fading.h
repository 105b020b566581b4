#pragma once

// Towards the Curie point a material keeps a share of its polarisation at every field:
//
//   B = mu0 H + share (B_cold(H) - mu0 H).

#include "constitutive/bh_curve.h"

namespace eddy2d {

/// A smooth step down, which is at a half two widths below the Curie temperature, and at 2 % there. The
/// logarithm of the permeability then falls evenly, which a grid can follow. The shape is our own.
double share_near_curie_point(double temperature, double curie_temperature, double width);

Tangent faded_flux_density(const BhCurve& cold, double share, double h);
/// The H at which B, with `more_permeability` times H, is `b`.
Tangent faded_field_strength(const BhCurve& cold, double share, double b, double more_permeability = 0);

/// A point of a faded curve that moves a little at a time, and so is quickly found again.
class CurveFollower {
 public:
  /// As the two functions above. The second is as accurate as the square of a small move.
  Tangent flux_density(const BhCurve& cold, double share, double h);
  double field_strength(const BhCurve& cold, double share, double b, double more_permeability);

 private:
  double h_ = 0;
  int piece_ = 0;
};

}  // namespace eddy2d
