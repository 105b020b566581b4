#pragma once

#include "base/numbers.h"

namespace eddy2d {

/// Round strands of a conductor that is not magnetic, spread evenly and each carrying the same current.
struct RoundWire {
  double radius = 0;
  double fill_factor = 0;
  double conductivity = 0;

  /// A strand's resistance over that to a direct current.
  [[nodiscard]] double skin_factor(double omega) const;
  /// Twice the energy density that the field close round each strand adds to that of an even current, for a
  /// mean current density of 1.
  [[nodiscard]] double inductivity(double omega) const;
  /// B / (mu0 H) of the winding as a whole, for a field across the strands.
  [[nodiscard]] Complex relative_permeability(double omega) const;
  /// The field that the strands' eddy currents take for each unit of dB/dt, while the skin is deeper than a
  /// radius.
  [[nodiscard]] double eddy_drag() const { return fill_factor * conductivity * square(radius) / 4; }
};

}  // namespace eddy2d
