#pragma once

// A thick conductor at x < 0 with a short skin depth, facing a travelling current sheet on ideal iron.
// Results are means for each unit of area.

#include "base/vec2.h"

namespace eddy2d {

struct ShortSkin {
  double gap = 0;
  double wavenumber = 0;
  double sheet = 0;  ///< its peak
  double conductivity = 0;
  double relative_permeability = 1;
  double skin_depth = 0;

  /// The squared peak of the tangential H on the surface.
  [[nodiscard]] double field_squared() const {
    const double kd = wavenumber * gap;
    return std::norm(sheet / (std::cosh(kd) + std::sinh(kd) * penetration() / Complex(1, 1)));
  }
  [[nodiscard]] double loss() const { return field_squared() / (2 * conductivity * skin_depth); }
  [[nodiscard]] double pressure() const { return mu0 * field_squared() / 4; }
  /// The normal flux density takes a share from the pressure, which Melcher's limit drops.
  [[nodiscard]] Vec2 stress() const {
    return pressure() * Vec2{square(penetration()) / 2 - 1, penetration()};
  }
  /// The normal B over the tangential B in the air, times the square root of 2.
  [[nodiscard]] double penetration() const { return relative_permeability * wavenumber * skin_depth; }
};

}  // namespace eddy2d
