#include "benchmarks/boundary-layer-transient/reference.h"

#include <algorithm>

#include "benchmarks/layer-modes/reference.h"

namespace eddy2d {
namespace {

/// Terms that have fallen by exp(-36) are lost in rounding.
constexpr double lost = 36;

/// A and dA/dx, as factors of exp(j k (y - length / 2)).
struct Harmonic {
  Complex a;
  Complex slope;
};

Harmonic harmonic(const SwitchedRail& rail, double k, double x, double time) {
  const double slowness = mu0 * rail.conductivity;
  const double t = rail.thickness;
  const double load = k * std::tanh(k * rail.gap);
  const Complex gamma = std::sqrt(Complex(square(k), slowness * k * rail.speed));
  const Complex direct = std::exp(gamma * x);
  const Complex reflected = std::exp(-gamma * (2 * t + x));
  const Complex divisor = load + gamma + (load - gamma) * std::exp(-2 * t * gamma);
  Harmonic sum{(direct + reflected) / divisor, gamma * (direct - reflected) / divisor};
  for (int index = 0; (square(k) + square(index * pi / t)) * time < lost * slowness; ++index) {
    const double beta = layer_mode(t, rail.gap, k, index).beta;
    const Complex rate((square(k) + square(beta)) / slowness, k * rail.speed);
    const double residue =
        2 * beta / (slowness * ((load * t + 1) * std::sin(beta * t) + beta * t * std::cos(beta * t)));
    const Complex to_come = residue / rate * std::exp(-rate * time);
    sum.a -= to_come * std::cos(beta * (x + t));
    sum.slope += to_come * beta * std::sin(beta * (x + t));
  }
  const double source =
      4 * mu0 * rail.sheet * std::sin(k * rail.length / 2) / (k * rail.pitch * std::cosh(k * rail.gap));
  return {source * sum.a, source * sum.slope};
}

}  // namespace

Vec2 SwitchedRail::force(double time) const {
  Vec2 stress;
  for (int n = 1; 2 * n * pi / pitch * gap < lost; n += 2) {
    const double k = n * pi / pitch;
    const auto [a, slope] = harmonic(*this, k, 0, time);
    stress += Vec2{(std::norm(k * a) - std::norm(slope)) / 4, k * (a * std::conj(slope)).imag() / 2};
  }
  return pitch / mu0 * stress;
}

Vec2 SwitchedRail::flux_density(Vec2 position, double time) const {
  Vec2 b;
  for (int n = 1; n * pi / pitch * (gap - position.x) < lost; n += 2) {
    const double k = n * pi / pitch;
    const auto [a, slope] = harmonic(*this, k, position.x, time);
    const Complex wave = std::polar(1.0, k * (position.y - length / 2));
    b += Vec2{-k * (a * wave).imag(), -(slope * wave).real()};
  }
  return b;
}

double SwitchedRail::model_drag(double time) const {
  return 2 * mu0 * square(sheet) * std::sqrt(std::min(time, length / speed) / (pi * mu0 * conductivity));
}

double SwitchedRail::model_b_y(Vec2 position, double time) const {
  const double exposure = std::min(time, position.y / speed);
  return -mu0 * sheet * std::erfc(-position.x / 2 * std::sqrt(mu0 * conductivity / exposure));
}

}  // namespace eddy2d
