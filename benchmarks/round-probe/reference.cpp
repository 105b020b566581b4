#include "benchmarks/round-probe/reference.h"

namespace eddy2d {

Complex RoundProbe::stream_function(Vec2 point) const {
  const double major = radius * std::sqrt(along);
  const double minor = radius * std::sqrt(across);
  const double focus = std::sqrt(square(major) - square(minor));
  const Complex z(point.y * std::sqrt(along), point.x * std::sqrt(across));
  // The real part of acosh(z / focus) is constant on each confocal ellipse.
  const double rim = std::acosh(half_width * std::sqrt(along) / focus);
  double endless = 0;
  if (length(point) < radius) {
    endless = (square(z.real()) / major + square(z.imag()) / minor) / (major + minor) - 0.5 +
              std::acosh(major / focus);
  } else {
    const Complex w = std::acosh(z / focus);
    endless = (w + 0.5 * std::exp(-2.0 * w)).real();
  }
  const double on_rim =
      rim + std::exp(-2 * rim) / std::cosh(2 * rim) * ((z * z).real() / square(focus) - 0.5);
  return {0, omega * thickness * applied_field * major * minor / 2 * (endless - on_rim)};
}

// Under the probe the stream function is quadratic and even, so its mean is its value at this one point.
double RoundProbe::loss() const {
  return omega * applied_field * pi * square(radius) * std::abs(stream_function({radius / 2, radius / 2})) /
         2;
}

}  // namespace eddy2d
