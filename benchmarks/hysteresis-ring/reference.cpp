#include "benchmarks/hysteresis-ring/reference.h"

#include <algorithm>

#include "base/numbers.h"

namespace eddy2d {

std::array<double, 4> LimitLoop::radii() const {
  const double greatest = std::min({0.1 * saturation, 0.45 * (saturation - remanence), remanence / 2});
  return {greatest / 4, greatest / 2, 3 * greatest / 4, greatest};
}

double LimitLoop::stiffness() const { return coercivity / (2.5 * radii().back()); }

double LimitLoop::falling_flux_density(double h) const {
  const double knee = coercivity * std::sqrt(square(saturation / (remanence - mu0 * coercivity)) - 1);
  return mu0 * (h + coercivity) + saturation * (h + coercivity) / std::hypot(knee, h + coercivity);
}

double LimitLoop::area(double amplitude) const {
  double sum = 0;
  for (const double radius : radii()) sum += 4 * stiffness() * radius * std::max(amplitude - radius, 0.0);
  return sum;
}

// A play follows a tractrix. With q = size / radius, the angle p from B to the pull obeys p' = q cos(p) - 1,
// and the play slides by size sin(p) for each radian. Both integrate in closed form.
double LimitLoop::loss_in_turning(double size, double angle) const {
  double sum = 0;
  for (const double radius : radii()) {
    const double q = size / radius;
    const double phase = std::sqrt(square(q) - 1) * angle;
    const double slid = radius * std::log((q * std::cosh(phase) + 1) / (q + 1));
    sum += stiffness() * radius * (size - radius + slid);
  }
  return sum;
}

}  // namespace eddy2d
