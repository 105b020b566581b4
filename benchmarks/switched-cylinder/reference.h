#pragma once

// A non-magnetic cylinder in unbounded air, around which a uniform field along x appears at t = 0.

#include "base/vec2.h"

namespace eddy2d {

struct SwitchedCylinder {
  double radius = 0;
  double conductivity = 0;
  double angular_velocity = 0;
  double applied = 0;  ///< in T

  /// Per metre of length.
  struct State {
    Vec2 central_field;
    double loss = 0;
    double torque = 0;
  };

  /// `time` must be above a millionth of mu0 sigma R^2.
  [[nodiscard]] State at(double time) const;
};

}  // namespace eddy2d
