#include "benchmarks/laminated-core/reference.h"

namespace eddy2d {

Complex SheetStack::steel_permeability(double omega) const {
  const Complex mu = mu0 * relative_permeability;
  const Complex half = thickness / 2 * std::sqrt(Complex(0, omega * conductivity) * mu);
  return mu * std::tanh(half) / half;
}

Complex SheetStack::permeability(double omega) const {
  return stacking_factor * steel_permeability(omega) + (1 - stacking_factor) * mu0;
}

double SheetStack::thin_sheet_loss(double peak, double omega) const {
  return conductivity * square(thickness * omega * peak) / 24;
}

}  // namespace eddy2d
