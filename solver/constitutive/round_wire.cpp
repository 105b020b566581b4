// With z = radius sqrt(j omega mu0 sigma), the textbook solutions for one strand give the impedance
// z I0(z) / 2 I1(z) times its resistance, and the polarisability -I2(z) / I0(z) in a field across it. Maxwell
// Garnett's mixing rule then counts the field that the strands make at each other.

#include "constitutive/round_wire.h"

#include <cmath>

namespace eddy2d {
namespace {

/// The continued fraction converges to rounding within so many terms beyond |z|.
constexpr int spare_terms = 25;
/// Beyond this |z|, three terms of the asymptotic series are exact to about 1e-10.
constexpr double large_argument = 2000;

Complex argument_of(const RoundWire& wire, double omega) {
  return wire.radius * std::sqrt(Complex(0, omega * mu0 * wire.conductivity));
}

/// I2(z) / I1(z), by Gauss's continued fraction.
Complex second_over_first(Complex z) {
  if (std::abs(z) > large_argument) return 1.0 - 1.5 / z + 0.375 / (z * z);
  Complex ratio;
  for (int order = static_cast<int>(std::abs(z)) + spare_terms; order >= 2; --order)
    ratio = z / (2.0 * order + z * ratio);
  return ratio;
}

}  // namespace

double RoundWire::skin_factor(double omega) const {
  const Complex z = argument_of(*this, omega);
  return 1 + (z * second_over_first(z)).real() / 2;
}

// Rosa's correction (textbook), for round cells: a strand's own inductance takes the place of
// that of its share of the winding's section.
double RoundWire::inductivity(double omega) const {
  const Complex z = argument_of(*this, omega);
  const double inside = omega == 0 ? 1 : 4 * (z * second_over_first(z)).imag() / std::norm(z);
  return mu0 * square(radius) / fill_factor * ((inside - 1) / 8 - std::log(fill_factor) / 4);
}

Complex RoundWire::relative_permeability(double omega) const {
  const Complex z = argument_of(*this, omega);
  const Complex ratio = second_over_first(z);
  const Complex polarisation = -fill_factor * ratio * z / (2.0 + z * ratio);
  return (1.0 + polarisation) / (1.0 - polarisation);
}

}  // namespace eddy2d
