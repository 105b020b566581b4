#pragma once

// A long cylinder that rotates in a steady, uniform flux density along y. Results are per metre.

#include "base/vec2.h"

namespace eddy2d {

struct RotatingShaft {
  double radius = 0;
  double conductivity = 0;
  double relative_permeability = 1;
  double speed = 0;  ///< rad/s, counter-clockwise
  double applied_field = 0;

  struct Fields {
    double a = 0;
    Vec2 b;
    double j = 0;
  };

  [[nodiscard]] double torque() const;
  [[nodiscard]] double loss() const { return -speed * torque(); }
  /// The loss if the eddy currents left the applied field as it is.
  [[nodiscard]] double unshielded_loss() const;
  /// Anywhere but at the centre.
  [[nodiscard]] Fields fields_at(Vec2 point) const;
};

}  // namespace eddy2d
