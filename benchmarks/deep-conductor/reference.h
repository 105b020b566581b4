#pragma once

// A conducting layer on ideal iron, facing a current sheet on ideal iron across an air gap. The layer moves
// along y, and x points from it to the sheet.

#include "base/vec2.h"

namespace eddy2d {

struct DeepConductor {
  double thickness = 0;
  double gap = 0;
  double conductivity = 0;
  double relative_permeability = 1;
  double speed = 0;

  /// The mean force per area on the layer and its iron, under the sheet `peak` cos(omega t - k y).
  [[nodiscard]] Vec2 stress(double peak, double omega, double k) const;
  /// The mean force per metre of depth and per pole, under steady sheets of the given length that repeat
  /// at `pitch` with alternating sign. The gap must be above zero.
  [[nodiscard]] Vec2 force_under_poles(double sheet, double length, double pitch) const;
};

}  // namespace eddy2d
