#include "benchmarks/switched-cylinder/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {

SwitchedCylinder::State SwitchedCylinder::at(double time) const {
  const double tau = mu0 * conductivity * square(radius);
  // The sums for the settled field converge slowly, but have closed forms.
  const Complex q = std::sqrt(Complex(0, angular_velocity * tau));
  Complex centre = std::exp(-q) / scaled_bessel_i(0, q);
  Complex surface = q == 0.0 ? 1 : 2.0 * scaled_bessel_i(1, q) / (q * scaled_bessel_i(0, q));
  double currents = 0;
  for (int n = 1; n <= 3000; ++n) {
    const double x = bessel_j_zero(0, n);
    const Complex rate(square(x) / tau, angular_velocity);
    const Complex settled = rate.real() / rate;
    const Complex to_come = settled * std::exp(-rate * time);
    centre -= 2 / (x * std::cyl_bessel_j(1, x)) * to_come;
    surface -= 4 / square(x) * to_come;
    currents += std::norm(1.0 - settled + to_come);
  }
  const double energy = 2 * pi * square(applied * radius) / mu0;
  return {applied * Vec2{centre.real(), -centre.imag()}, 4 * energy * currents / tau,
          energy * surface.imag()};
}

}  // namespace eddy2d
