#pragma once

#include "base/vec2.h"
#include "constitutive/bh_curve.h"

namespace eddy2d {

/// A stack of sheets that stand across the plane. Steel and insulation share H along them, and B across.
struct SheetsOnEdge {
  Vec2 along;  ///< a unit vector along x or y
  double stacking_factor = 1;

  /// The relative permeability of the stack in a direction along x or y, given the steel's.
  [[nodiscard]] double relative_permeability(double of_steel, Vec2 direction) const;

  struct Response {
    Vec2 field;
    /// The derivatives of the field by the flux density.
    double xx = 0;
    double xy = 0;
    double yy = 0;
    double energy = 0;
  };
  /// To a mean flux density, for saturating steel.
  [[nodiscard]] Response respond(const BhCurve& steel, Vec2 b) const;
};

}  // namespace eddy2d
