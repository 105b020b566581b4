#pragma once

// A stack of insulated sheets in a field along them.

#include "base/numbers.h"

namespace eddy2d {

struct SheetStack {
  double thickness = 0;
  double stacking_factor = 1;
  double conductivity = 0;
  Complex relative_permeability = 1;

  /// The mean flux density in the steel, for a unit H on the sheets' faces.
  [[nodiscard]] Complex steel_permeability(double omega) const;
  /// The same for steel and insulation together.
  [[nodiscard]] Complex permeability(double omega) const;
  /// Brauer's equation 8.2: the loss per volume of steel, for a peak flux density in it.
  [[nodiscard]] double thin_sheet_loss(double peak, double omega) const;
};

}  // namespace eddy2d
