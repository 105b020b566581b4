#pragma once

// A moving conductor between two faces, under a wave exp(j omega t - j wavenumber s). The coordinate s runs
// along the motion: a length, or for the rotating cylinder an angle.

#include "base/numbers.h"

namespace eddy2d {

enum class LayerShape { planar, rotating_cylinder, translating_cylinder };

struct FaceValues {
  Complex inner;
  Complex outer;
};

struct MovingLayer {
  LayerShape shape = LayerShape::planar;
  double inner = 0;  ///< x or radius
  double outer = 0;
  double conductivity = 0;
  double relative_permeability = 1;
  double wavenumber = 0;
  /// omega - wavenumber * speed: the angular frequency that the metal sees.
  double slip_frequency = 0;

  /// The transfer relation: A on the faces, given current sheets on them with ideal iron behind.
  [[nodiscard]] FaceValues potentials(FaceValues sheets) const;
  /// For peak sheets, over one wavelength (the whole rotating cylinder) and one metre of a planar depth.
  [[nodiscard]] double loss(FaceValues sheets) const;
};

}  // namespace eddy2d
