#include "benchmarks/composite-ring/reference.h"

#include "base/numbers.h"

namespace eddy2d {

double CompositeRing::loss(double speed, double peak) const {
  const double cosine = std::cos(angle * pi / 180);
  const double sine = std::sin(angle * pi / 180);
  const double rho_x = square(cosine) / along + square(sine) / across;
  const double rho_y = square(sine) / along + square(cosine) / across;
  const double rho_xy = cosine * sine * (1 / along - 1 / across);
  // From the middle to an end, the currents that turn there grow by exp(eta) and shift in phase by xi.
  const double eta = pi * length / wavelength / (rho_x * std::sqrt(along * across));
  const double xi = pi * length / wavelength * rho_xy / rho_x;
  const double ends = eta * (square(std::cos(xi)) * std::tanh(eta) + square(std::sin(xi)) / std::tanh(eta)) /
                      (square(eta) + square(xi));
  return wavelength * length * thickness * square(speed * peak) / (2 * rho_y) * (1 - ends);
}

}  // namespace eddy2d
