#include "benchmarks/deep-conductor/reference.h"

namespace eddy2d {

Vec2 DeepConductor::stress(double peak, double omega, double k) const {
  const double mu = mu0 * relative_permeability;
  const Complex gamma = std::sqrt(Complex(square(k), mu * conductivity * (omega - k * speed)));
  // In the layer A goes as cosh(gamma x), so that on its surface H_y = -admittance A.
  const Complex admittance = gamma * std::tanh(gamma * thickness) / mu;
  const Complex a = peak / (k * std::sinh(k * gap) / mu0 + admittance * std::cosh(k * gap));
  return std::norm(a) * Vec2{(square(k) / mu0 - mu0 * std::norm(admittance)) / 4, k * admittance.imag() / 2};
}

Vec2 DeepConductor::force_under_poles(double sheet, double length, double pitch) const {
  // A harmonic's force falls as exp(-2 k gap), so those left out are lost in rounding.
  const double highest = 18 / gap;
  Vec2 force;
  for (int n = 1; n * pi / pitch < highest; n += 2) {
    const double k = n * pi / pitch;
    force += pitch * stress(4 * sheet * std::sin(k * length / 2) / (n * pi), 0, k);
  }
  return force;
}

}  // namespace eddy2d
