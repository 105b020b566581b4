#pragma once

// One wavelength of an unrolled ring that moves along x through the normal field `peak` sin(2 pi x /
// wavelength).

namespace eddy2d {

struct CompositeRing {
  double wavelength = 0;
  double length = 0;  ///< along the axis, y
  double thickness = 0;
  double along = 0;   ///< the conductivity along the fibres
  double across = 0;  ///< and across them
  double angle = 0;   ///< of the fibres from the hoop direction, in degrees

  [[nodiscard]] double loss(double speed, double peak) const;
};

}  // namespace eddy2d
