// Across the layer, A is the sum of a solution that grows outwards and one that decays. A sheet K with ideal
// iron behind it fixes the tangential field: K = (1 / mu) dA/dn, with d(r A)/dn / r in axisymmetry.

#include "benchmarks/transfer-relations/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {
namespace {

struct Solution {
  Complex value;
  Complex slope;  ///< mu times the sheet that it would need on an outer face
};

struct Solutions {
  Solution growing;
  Solution decaying;
};

/// Each is scaled to the face where it is largest, so that a thin skin overflows nothing.
Solutions solutions_at(const MovingLayer& layer, double r) {
  const bool rotates = layer.shape == LayerShape::rotating_cylinder;
  const Complex gamma =
      std::sqrt(Complex(rotates ? 0 : square(layer.wavenumber),
                        mu0 * layer.relative_permeability * layer.conductivity * layer.slip_frequency));
  const Complex up = std::exp(gamma * (r - layer.outer));
  const Complex down = std::exp(gamma * (layer.inner - r));
  if (layer.shape == LayerShape::planar) return {{up, gamma * up}, {down, -gamma * down}};

  const double order = rotates ? std::abs(layer.wavenumber) : 1;
  const auto radial = [&](Complex (*bessel)(double, Complex), Complex scale, double sign) {
    const Complex value = scale * bessel(order, gamma * r);
    const Complex curl = sign * gamma * scale * bessel(order - 1, gamma * r);
    return Solution{value, rotates ? curl - order * value / r : curl};
  };
  return {radial(scaled_bessel_i, up / scaled_bessel_i(order, gamma * layer.outer), 1),
          radial(scaled_bessel_k, down / scaled_bessel_k(order, gamma * layer.inner), -1)};
}

double face_area(const MovingLayer& layer, double r) {
  const double wavelength = 2 * pi / std::abs(layer.wavenumber);
  if (layer.shape == LayerShape::planar) return wavelength;
  return 2 * pi * r * (layer.shape == LayerShape::translating_cylinder ? wavelength : 1);
}

}  // namespace

FaceValues MovingLayer::potentials(FaceValues sheets) const {
  const Solutions in = solutions_at(*this, inner);
  const Solutions out = solutions_at(*this, outer);
  const Complex inner_slope = -mu0 * relative_permeability * sheets.inner;
  const Complex outer_slope = mu0 * relative_permeability * sheets.outer;
  const Complex determinant = in.growing.slope * out.decaying.slope - in.decaying.slope * out.growing.slope;
  const Complex growing = (inner_slope * out.decaying.slope - in.decaying.slope * outer_slope) / determinant;
  const Complex decaying = (in.growing.slope * outer_slope - inner_slope * out.growing.slope) / determinant;
  return {growing * in.growing.value + decaying * in.decaying.value,
          growing * out.growing.value + decaying * out.decaying.value};
}

double MovingLayer::loss(FaceValues sheets) const {
  const FaceValues a = potentials(sheets);
  const Complex coupling = face_area(*this, inner) * a.inner * std::conj(sheets.inner) +
                           face_area(*this, outer) * a.outer * std::conj(sheets.outer);
  return -slip_frequency / 2 * coupling.imag();
}

}  // namespace eddy2d
