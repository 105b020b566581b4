#pragma once

// The loops of a material that is given by its limits, from the law in docs/materials.md.

#include <array>

namespace eddy2d {

struct LimitLoop {
  double coercivity = 0;
  double saturation = 0;
  double remanence = 0;

  /// On the branch where B falls, once it is two of the greatest radii below the tip.
  [[nodiscard]] double falling_flux_density(double h) const;
  /// Where H has risen to `h`, far enough for all plays to slide.
  [[nodiscard]] double tip(double h) const { return -falling_flux_density(-h); }
  /// The energy per volume of one cycle in which B swings by twice `amplitude` along a line.
  [[nodiscard]] double area(double amplitude) const;
  /// The energy per volume lost when B rises along a line to `size`, and then turns through `angle`.
  [[nodiscard]] double loss_in_turning(double size, double angle) const;

 private:
  [[nodiscard]] std::array<double, 4> radii() const;
  [[nodiscard]] double stiffness() const;
};

}  // namespace eddy2d
