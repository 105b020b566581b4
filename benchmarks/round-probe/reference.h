#pragma once

// A plate with fibres along x, under an alternating field that is uniform in a circle and zero outside it.
// Stretching the plane makes the plate isotropic and the circle an ellipse. The plate's outline is the one
// that becomes confocal with that ellipse.

#include "base/vec2.h"

namespace eddy2d {

struct RoundProbe {
  double radius = 0;
  double half_width = 0;  ///< of the plate, across the fibres
  double thickness = 0;
  double along = 0;   ///< the conductivity along the fibres
  double across = 0;  ///< and across them, which must be less
  double omega = 0;
  double applied_field = 0;

  [[nodiscard]] Complex stream_function(Vec2 point) const;
  [[nodiscard]] double loss() const;
};

}  // namespace eddy2d
