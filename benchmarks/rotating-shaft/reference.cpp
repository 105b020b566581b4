// A = Re[f(r) exp(-j theta)]. Inside, f is a multiple of I1(gamma r) with gamma^2 = -j mu sigma Omega;
// outside, f = -B0 r + c / r. Both f and f' / mu are continuous.

#include "benchmarks/rotating-shaft/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {
namespace {

Complex gamma_of(const RotatingShaft& shaft) {
  return std::sqrt(Complex(0, -mu0 * shaft.relative_permeability * shaft.conductivity * shaft.speed));
}

/// r f' / f inside the metal.
Complex logarithmic_slope(const RotatingShaft& shaft, double r) {
  const Complex z = gamma_of(shaft) * r;
  return 1.0 + z * scaled_bessel_i(2, z) / scaled_bessel_i(1, z);
}

Complex surface_potential(const RotatingShaft& shaft) {
  return -2 * shaft.applied_field * shaft.radius /
         (1.0 + logarithmic_slope(shaft, shaft.radius) / shaft.relative_permeability);
}

}  // namespace

double RotatingShaft::torque() const {
  return pi * std::norm(surface_potential(*this)) * logarithmic_slope(*this, radius).imag() /
         (mu0 * relative_permeability);
}

double RotatingShaft::unshielded_loss() const {
  return pi / 4 * conductivity * square(speed * applied_field * square(radius));
}

RotatingShaft::Fields RotatingShaft::fields_at(Vec2 point) const {
  const double r = length(point);
  const bool in_metal = r < radius;
  Complex f;
  Complex slope;
  if (in_metal) {
    const Complex gamma = gamma_of(*this);
    f = surface_potential(*this) * std::exp(gamma * (r - radius)) * scaled_bessel_i(1, gamma * r) /
        scaled_bessel_i(1, gamma * radius);
    slope = f * logarithmic_slope(*this, r) / r;
  } else {
    const Complex dipole = (surface_potential(*this) + applied_field * radius) * radius;
    f = -applied_field * r + dipole / r;
    slope = -applied_field - dipole / square(r);
  }
  const Vec2 outward = unit(point);
  const Complex turn(outward.x, -outward.y);
  const double b_r = (f * turn).imag() / r;
  const double b_theta = -(slope * turn).real();
  return {(f * turn).real(), b_r * outward + b_theta * turned_left(outward),
          in_metal ? -conductivity * speed * r * b_r : 0};
}

}  // namespace eddy2d
