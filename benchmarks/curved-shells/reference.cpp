#include "benchmarks/curved-shells/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {

Complex CurvedShell::field_inside(double field, double spin) const {
  return field / Complex(1, -spin * cylinder_time_constant());
}

double CurvedShell::torque(double field, double spin) const {
  const double s = spin * cylinder_time_constant();
  return -2 * pi * square(radius * field) / mu0 * s / (1 + square(s));
}

Complex CurvedShell::tube_potential(double stator_radius, double wavenumber, double slip_frequency) const {
  const auto bessel_i = [&](int order, double r) {
    return scaled_bessel_i(order, wavenumber * r).real() * std::exp(wavenumber * r);
  };
  const auto bessel_k = [&](int order, double r) {
    return scaled_bessel_k(order, wavenumber * r).real() * std::exp(-wavenumber * r);
  };
  const double coupling = bessel_i(1, radius) / bessel_i(0, stator_radius);
  const double inductance =
      mu0 * radius * bessel_i(1, radius) * (bessel_k(1, radius) + coupling * bessel_k(0, stator_radius));
  return mu0 * coupling / wavenumber / Complex(1, slip_frequency * conductance * inductance);
}

}  // namespace eddy2d
