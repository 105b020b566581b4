#pragma once

#include "base/numbers.h"

namespace eddy2d {

/// A stack of insulated sheets, with the flux along them.
struct Lamination {
  double thickness = 0;
  double stacking_factor = 1;  ///< the share of the stack that is steel
  double conductivity = 0;     ///< of the steel
};

/// H / B of a material as a whole at one frequency. The imaginary part is split by the loss that it stands
/// for.
struct ComplexReluctivity {
  double real = 0;
  double of_eddies = 0;
  double of_loss_angle = 0;
};

/// Exact for any skin depth. `permeability` is the steel's own, with a negative imaginary part if it has a
/// loss angle.
ComplexReluctivity stack_reluctivity(const Lamination& stack, Complex permeability, double omega);

/// The field that the eddy currents take for each unit of dB/dt, while the skin depth is well above the
/// thickness.
double classical_eddy_drag(const Lamination& stack, double permeability);

}  // namespace eddy2d
