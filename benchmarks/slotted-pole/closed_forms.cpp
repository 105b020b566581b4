#include "benchmarks/slotted-pole/closed_forms.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d::axial {
namespace {

/// The flux inside a circle and the field on it.
struct Circle {
  double radius = 0;
  Complex flux;
  Complex field = 1;
  Complex inner_field = 1;  ///< on the circle before it
};

/// In a conductor H = a I0(k r) + b K0(k r), and the flux inside r is 2 pi r mu H' / k^2.
/// The result is scaled so that a thin skin cannot overflow.
Circle cross_conductor(const Circle& inner, const Layer& layer, Complex k) {
  const double mu = layer.substance.permeability();
  const Complex from = k * inner.radius;
  const Complex to = k * layer.outer_radius;
  const Complex decay = std::exp(from - to);
  Complex growing = 1;
  Complex fading = 0;
  if (inner.radius > 0) {
    const Complex slope = k * inner.flux / (2 * pi * inner.radius * mu * inner.field);
    growing = from * (scaled_bessel_k(1, from) + slope * scaled_bessel_k(0, from));
    fading = from * (scaled_bessel_i(1, from) - slope * scaled_bessel_i(0, from)) * decay * decay;
  }
  const Complex slope = growing * scaled_bessel_i(1, to) - fading * scaled_bessel_k(1, to);
  return {layer.outer_radius, 2 * pi * layer.outer_radius * mu * slope / k,
          growing * scaled_bessel_i(0, to) + fading * scaled_bessel_k(0, to), decay};
}

}  // namespace

Complex Substance::wave_number(double frequency) const {
  return std::sqrt(Complex(0, 2 * pi * frequency * permeability() * conductivity));
}

double loss_of(Complex flux, double frequency) { return -pi * frequency * flux.imag(); }

Complex slab_flux(Substance substance, double thickness, double frequency) {
  const Complex k = substance.wave_number(frequency);
  return 2 * substance.permeability() * std::tanh(k * thickness / 2.0) / k;
}

// The slab's field across the width, plus sine terms that restore the applied field at the two ends.
Complex bar_flux(Substance substance, double width, double height, double frequency) {
  const Complex k = substance.wave_number(frequency);
  Complex ends = 0;
  // The terms fall as 1 / n^5.
  for (int n = 100'001; n > 0; n -= 2) {
    const Complex rate = std::sqrt(k * k + square(n * pi / width));
    ends += 16 * width / square(n * pi) * k * k * std::tanh(rate * height / 2.0) / (rate * rate * rate);
  }
  return height * slab_flux(substance, width, frequency) + substance.permeability() * ends;
}

Complex kelvin(double x) { return bessel_j(0, std::polar(x, 3 * pi / 4)); }

Complex cylinder_field(Substance substance, double radius, double r, double frequency) {
  const double k = std::abs(substance.wave_number(frequency));
  return kelvin(k * r) / kelvin(k * radius);
}

LayeredCylinder layered_cylinder(const std::vector<Layer>& layers, double frequency) {
  LayeredCylinder whole{0, 1, {}};
  double radius = 0;
  for (const Layer& layer : layers) {
    const Circle inner{radius, whole.flux};
    radius = layer.outer_radius;
    if (layer.substance.conductivity == 0) {
      whole.flux += layer.substance.permeability() * pi * (square(radius) - square(inner.radius));
      whole.losses.push_back(0);
      continue;
    }
    const Circle outer = cross_conductor(inner, layer, layer.substance.wave_number(frequency));
    const Complex shielding = outer.inner_field / outer.field;
    whole.flux = outer.flux / outer.field;
    whole.centre_field *= shielding;
    for (double& loss : whole.losses) loss *= std::norm(shielding);
    whole.losses.push_back(loss_of(whole.flux - std::norm(shielding) * inner.flux, frequency));
  }
  return whole;
}

}  // namespace eddy2d::axial
