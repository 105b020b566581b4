#include "benchmarks/thin-sheet-machine/reference.h"

namespace eddy2d {

double ThinSheetMachine::reynolds(int direction) const {
  return mu0 * conductance * (omega / wavenumber() - direction * speed);
}

double ThinSheetMachine::thrust(double forward, double backward) const {
  const double kd = wavenumber() * gap;
  const auto of_wave = [&](double s) { return s / (1 + square(s / std::tanh(kd))); };
  return wavelength * mu0 / (2 * square(std::sinh(kd))) *
         (square(forward) * of_wave(reynolds(1)) - square(backward) * of_wave(reynolds(-1)));
}

Complex ThinSheetMachine::impedance() const {
  const double kd = wavenumber() * gap;
  const Complex reactance(0, omega * mu0 * square(turns_density * wavelength) / (4 * pi));
  const Complex leakage = reactance * std::tanh(kd / 2);
  const Complex mutual = reactance / std::sinh(kd);
  const double resistance = wavelength * square(turns_density) / (2 * conductance);
  const double slip = 1 - wavenumber() * speed / omega;
  return leakage + 1.0 / (1.0 / mutual + slip / (resistance + slip * leakage));
}

Complex ThinSheetMachine::tachometer_voltage(double current) const {
  const double kd = wavenumber() * gap;
  const auto of_wave = [&](double s) { return s / Complex(1, s / std::tanh(kd)); };
  return Complex(0, omega) * wavelength * square(turns_density) * mu0 * current /
         (4 * wavenumber() * square(std::sinh(kd))) * (of_wave(reynolds(1)) - of_wave(reynolds(-1)));
}

double ThinSheetMachine::time_constant(int waves) const {
  const double k = waves * wavenumber();
  return mu0 * conductance / (k * std::tanh(k * gap));
}

}  // namespace eddy2d
