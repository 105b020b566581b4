#pragma once

// A thin disk that turns counter-clockwise under a round pole centred at (offset, 0). Numbers in brackets are
// Smythe's equations, here in SI units. Torques are those that brake.

#include "base/vec2.h"

namespace eddy2d {

struct DiskBrake {
  double disk_radius = 0;
  double pole_radius = 0;
  double offset = 0;
  double conductance = 0;  ///< conductivity times thickness
  double speed = 0;
  double applied_field = 0;

  [[nodiscard]] double flux() const { return pi * square(pole_radius) * applied_field; }
  /// (19, 20)
  [[nodiscard]] double stream_function(Vec2 point) const;
  /// (22, 24, 25), with a second pole at (-offset, 0) whose field is `second` times that of the first.
  [[nodiscard]] double torque(double second = 0) const;
  /// (27): the demagnetising magnetomotive force for each weber through iron poles. It is exact at low speed.
  [[nodiscard]] double motional_reluctance(double gap) const;
  /// (28, 29), an approximation.
  [[nodiscard]] double electromagnet_torque(double gap, double yoke_reluctance) const;
  /// (30)
  [[nodiscard]] double peak_speed(double gap, double yoke_reluctance) const;
  /// If instead iron poles cover the whole disk, and apply the field `applied_field` x / `disk_radius`.
  [[nodiscard]] double torque_under_wide_poles(double gap) const;
};

}  // namespace eddy2d
