#include "benchmarks/effective-permeability/reference.h"

#include <vector>

#include "base/numbers.h"

namespace eddy2d {
namespace {

constexpr double saturation = 1.8;
constexpr double knee = 500;

double soft_steel_h(double b) {
  const double middle = saturation + mu0 * knee - std::abs(b);
  return 2 * knee * b / (middle + std::sqrt(square(middle) + 4 * mu0 * knee * std::abs(b)));
}

}  // namespace

double soft_steel_b(double h) { return mu0 * h + saturation * h / (std::abs(h) + knee); }

double soft_steel_fundamental(double h) {
  const double c = knee / h;
  // The closed form cancels for weak fields.
  if (c > 1e3) return mu0 * h + saturation * (1 - (8 / (3 * pi) - 0.75 / c) / c) / c;
  const double integral = c == 1  ? 1
                          : c > 1 ? std::acos(1 / c) / std::sqrt(square(c) - 1)
                                  : std::acosh(1 / c) / std::sqrt(1 - square(c));
  return mu0 * h + 4 / pi * saturation * (1 - c * pi / 2 + square(c) * integral);
}

double SteelPlate::true_loss(int cells, int cycles) const {
  const double dx = half_thickness / cells;
  const double least_slope = mu0 + saturation * knee / square(field + knee);
  const long steps = std::lround(2.5 / (frequency * conductivity * least_slope * square(dx)));
  const double dt = 1 / (frequency * static_cast<double>(steps));
  std::vector<double> b(cells);
  std::vector<double> h(cells + 1);
  double sum = 0;
  for (long step = 0; step < cycles * steps; ++step) {
    const double turns = static_cast<double>(step) / static_cast<double>(steps);
    h[cells] = field * std::min(turns, 1.0) * std::sin(2 * pi * turns);
    for (int i = 0; i < cells; ++i) h[i] = soft_steel_h(b[i]);
    for (int i = 0; i < cells; ++i) {
      b[i] += dt / (conductivity * square(dx)) * (h[i + 1] - 2 * h[i] + h[std::abs(i - 1)]);
      if (step >= (cycles - 1) * steps) sum += square(h[i + 1] - h[i]);
    }
  }
  return sum / (conductivity * dx * static_cast<double>(steps));
}

double SteelPlate::effective_loss() const {
  constexpr int steps = 20000;
  const double dx = half_thickness / steps;
  const auto curvature = [&](Complex h) {
    return Complex(0, 2 * pi * frequency * conductivity) * soft_steel_fundamental(std::abs(h)) * h /
           std::abs(h);
  };
  double low = 0;
  double high = field;
  double loss = 0;
  for (int halving = 0; halving < 45; ++halving) {
    const double middle = (low + high) / 2;
    Complex h = middle;
    Complex slope = dx / 2 * curvature(h);
    loss = 0;
    for (int step = 0; step < steps; ++step) {
      loss += dx * std::norm(slope) / (2 * conductivity);
      h += dx * slope;
      slope += dx * curvature(h);
    }
    (std::abs(h) < field ? low : high) = middle;
  }
  return loss;
}

}  // namespace eddy2d
