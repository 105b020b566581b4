#pragma once

// The rail of meshes/rail.geo, under current sheets that are switched on at t = 0.

#include "base/vec2.h"

namespace eddy2d {

struct SwitchedRail {
  double thickness = 0;
  double gap = 0;
  double length = 0;
  double pitch = 0;
  double conductivity = 0;
  double speed = 0;
  double sheet = 0;

  /// Exact, per metre of depth and per pole.
  [[nodiscard]] Vec2 force(double time) const;
  /// Exact, inside the rail.
  [[nodiscard]] Vec2 flux_density(Vec2 position, double time) const;

  /// Of the boundary-layer model, which has one sheet, no gap, a deep rail and no diffusion along it.
  [[nodiscard]] double model_drag(double time) const;
  [[nodiscard]] double model_b_y(Vec2 position, double time) const;
};

}  // namespace eddy2d
