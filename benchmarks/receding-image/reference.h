#pragma once

#include <cmath>

#include "base/vec2.h"

namespace eddy2d {

/// A row of line currents of alternating sign, which moves along x over a thin sheet.
struct RecedingImage {
  double current = 0;
  double height = 0;
  double pitch = 0;
  double conductance = 0;  ///< conductivity times thickness

  /// On one metre of one wire: minus the drag, and the lift.
  [[nodiscard]] Vec2 force(double speed) const {
    const double recession = 2 / (mu0 * conductance);
    const double mirror_force = mu0 * square(current) / (2 * pitch * std::sinh(2 * pi * height / pitch));
    return mirror_force * speed / (square(speed) + square(recession)) * Vec2{-recession, speed};
  }
};

}  // namespace eddy2d
