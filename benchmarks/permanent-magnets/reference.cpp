#include "benchmarks/permanent-magnets/reference.h"

namespace eddy2d {

double Tachometer::at_rest() const {
  return std::sinh(wavenumber * magnet_thickness) * std::cosh(wavenumber * gap) +
         recoil_permeability * std::cosh(wavenumber * magnet_thickness) * std::sinh(wavenumber * gap);
}

double Tachometer::reaction() const {
  return std::sinh(wavenumber * magnet_thickness) * std::sinh(wavenumber * gap) +
         recoil_permeability * std::cosh(wavenumber * magnet_thickness) * std::cosh(wavenumber * gap);
}

Complex Tachometer::flux_density(double speed) const {
  return remanence * (1 - std::exp(-wavenumber * magnet_thickness)) /
         Complex(at_rest(), mu0 * sheet_conductance * speed * reaction());
}

Complex Tachometer::flux_density(double speed, double time) const {
  const Complex rate(wavenumber * at_rest() / (mu0 * sheet_conductance * reaction()), wavenumber * speed);
  return flux_density(speed) + (flux_density(0) - flux_density(speed)) * std::exp(-rate * time);
}

double Tachometer::drag(double speed) const {
  return sheet_conductance * speed * std::norm(flux_density(speed)) / 2;
}

}  // namespace eddy2d
