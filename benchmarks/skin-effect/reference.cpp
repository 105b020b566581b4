#include "benchmarks/skin-effect/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {

double AlternatingConductor::skin_depth() const {
  return std::sqrt(2 / (omega * mu0 * relative_permeability * conductivity));
}

Complex AlternatingConductor::wire_impedance(double radius) const {
  const Complex z = gamma() * radius;
  return gamma() * scaled_bessel_i(0, z) / (2 * pi * radius * conductivity * scaled_bessel_i(1, z));
}

Complex AlternatingConductor::slab_power(double thickness, double first_field, double second_field) const {
  // The fields' mean drives the proximity effect and their difference the skin effect. The powers add.
  const Complex t = std::tanh(gamma() * thickness / 2.0);
  return gamma() / (2 * conductivity) *
         (square(first_field + second_field) * t + square(first_field - second_field) / t);
}

}  // namespace eddy2d
