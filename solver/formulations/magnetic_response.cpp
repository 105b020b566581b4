#include "formulations/magnetic_response.h"

#include "quantities/meter.h"

namespace eddy2d {
namespace {

/// The vector parallel to `in` whose size is a function of `size`, the size of `in`.
///
/// For phasors the true derivative also depends on the conjugate of the change. Only the real, symmetric
/// part of the rest is kept, which is enough to precondition Newton's method and to weigh errors.
Field2 isotropic(const Field2& in, double size, Tangent function, bool phasors) {
  if (size == 0) return function.slope * in;
  const double secant = function.value / size;
  const double excess = (phasors ? 0.5 : 1) * (function.slope - secant) / square(size);
  const double xx = excess * std::norm(in.x.value);
  const double yy = excess * std::norm(in.y.value);
  const double xy = excess * (in.x.value * std::conj(in.y.value)).real();
  Field2 out{(secant + xx) * in.x + xy * in.y, xy * in.x + (secant + yy) * in.y};
  out.x.value = secant * in.x.value;
  out.y.value = secant * in.y.value;
  return out;
}

}  // namespace

Field2 field_strength_in(const Material& material, const Field2& b, bool phasors) {
  if (!material.curve) return 1 / material.permeability() * b;
  const double size = std::sqrt(squared_size(b));
  return isotropic(b, size, material.curve->field_strength(size), phasors);
}

Field flux_density_in(const Material& material, const Field& h, bool phasors) {
  if (!material.curve) return material.permeability() * h;
  const double size = std::sqrt(std::norm(h.value));
  return isotropic({h, {}}, size, material.curve->flux_density(size), phasors).x;
}

void add_energy(const Material& material, const Field2& b, const Field2& h, bool phasors, double volume,
                int index, Integrands& sums) {
  if (!material.curve || phasors) {
    sums.add_mean(index, volume / 2, b, h);
    return;
  }
  Field energy = dot({h.x.value.real(), h.y.value.real()}, b);
  energy.value -= material.curve->coenergy(std::sqrt(squared_size(h)));
  sums.add(index, volume, energy);
}

}  // namespace eddy2d
