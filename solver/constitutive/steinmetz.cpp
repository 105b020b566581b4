// The improved generalised Steinmetz equation, iGSE (Venkatachalam, Sullivan, Abdallah and Tacca, COMPEL
// 2002): the mean of k_i |dB/dt|^alpha (swing of B)^(beta - alpha), where each moment has the swing of the
// major or minor loop that it is part of. The loops are found by rainflow counting. A field that turns is
// split along its principal axes, whose losses add so that an ellipse gets that of the phasor's size. That
// rule is our own.

#include "constitutive/steinmetz.h"

#include <vector>

namespace eddy2d {
namespace {

/// A leap below this share of the swing is the error of the steps, and must not count as a very fast change.
constexpr double least_leap = 0.01;

/// A stretch on which B only rises or only falls, and the integral of |dB/dt|^alpha over it.
struct Run {
  double from = 0;
  double to = 0;
  double integral = 0;
};

/// For a slope that changes evenly, and keeps its sign.
Run run_of(double from, double to, double first_slope, double length, double alpha) {
  const double change = std::abs(to - from);
  if (alpha == 1 || change == 0) return {from, to, change};
  const double first = std::abs(first_slope);
  const double last = std::abs(2 * change / length - first);
  constexpr double nearly_even = 1e-4;  // the quotient below would lose more than the mean does
  const double mean =
      std::abs(last - first) < nearly_even * first
          ? std::pow(change / length, alpha)
          : (std::pow(last, alpha + 1) - std::pow(first, alpha + 1)) / ((alpha + 1) * (last - first));
  return {from, to, length * mean};
}

/// The sum over the closed loops. The runs start at the greatest value.
double sum_of_loops(std::span<const Run> runs, double exponent) {
  thread_local std::vector<Run> open;
  open.clear();
  double sum = 0;
  for (Run run : runs) {
    if (run.from == run.to) continue;
    if (open.empty() || (run.to > run.from) != (open.back().to > open.back().from))
      open.push_back({run.from, run.from, 0});
    while (open.size() >= 2 &&
           std::abs(run.to - open.back().from) >= std::abs(open[open.size() - 2].from - open.back().from)) {
      const Run before = open[open.size() - 2];
      const double used =
          run.from == run.to ? 0 : run.integral * (before.from - run.from) / (run.to - run.from);
      sum += (before.integral + open.back().integral + used) *
             std::pow(std::abs(before.to - before.from), exponent);
      run = {before.from, run.to, run.integral - used};
      open.resize(open.size() - 2);
    }
    if (open.empty()) continue;
    open.back().to = run.to;
    open.back().integral += run.integral;
  }
  return sum;
}

}  // namespace

WaveformSteinmetz::WaveformSteinmetz(double coefficient, double alpha, double beta)
    : alpha_(alpha), beta_(beta) {
  const double mean_of_cosine = std::tgamma((alpha + 1) / 2) / (std::sqrt(pi) * std::tgamma(alpha / 2 + 1));
  factor_ = coefficient / (std::pow(2, beta - alpha) * std::pow(2 * pi, alpha) * mean_of_cosine);
}

double WaveformSteinmetz::along(Vec2 axis, std::span<const double> lengths, std::span<const Vec2> samples,
                                double period) const {
  const auto value = [&](std::size_t index) {
    return dot(axis, samples[index + 1 == samples.size() ? 0 : index]);
  };
  const auto [low, high] = std::ranges::minmax(samples, {}, [&](Vec2 b) { return dot(axis, b); });
  const double swing = dot(axis, high - low);
  if (swing == 0) return 0;
  thread_local std::vector<Run> runs;
  runs.clear();
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    const double start = value(2 * i);
    const double end = value(2 * i + 2);
    const double length = lengths[i];
    if (length < 0) {
      const double time =
          std::abs(end - start) < least_leap * swing ? period * std::abs(end - start) / swing : -length;
      runs.push_back(run_of(start, end, (end - start) / time, time, alpha_));
      continue;
    }
    const double bend = 2 * (start - 2 * value(2 * i + 1) + end);
    const double slope = end - start - bend;
    const double turn = -slope / (2 * bend);
    if (turn > 0 && turn < 1) {
      const double extreme = start + slope * turn / 2;
      runs.push_back(run_of(start, extreme, slope / length, turn * length, alpha_));
      runs.push_back(run_of(extreme, end, 0, (1 - turn) * length, alpha_));
    } else {
      runs.push_back(run_of(start, end, slope / length, length, alpha_));
    }
  }
  std::rotate(runs.begin(), std::ranges::max_element(runs, {}, &Run::from), runs.end());
  return factor_ * sum_of_loops(runs, beta_ - alpha_) / period;
}

double WaveformSteinmetz::loss_density(std::span<const double> lengths, std::span<const Vec2> samples) const {
  double period = 0;
  Complex mean;
  Complex mean_square;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    period += std::abs(lengths[i]);
    for (const int k : {0, 1, 2}) {
      const Vec2 b = samples[2 * i + k] - samples[0];
      const Complex weighted = std::abs(lengths[i]) * (k == 1 ? 4 : 1) / 6 * Complex(b.x, b.y);
      mean += weighted;
      mean_square += times(weighted, {b.x, b.y});
    }
  }
  const Vec2 axis = rotated({1, 0}, std::arg(mean_square - mean * mean / period) / 2);
  return std::pow(std::pow(along(axis, lengths, samples, period), 2 / beta_) +
                      std::pow(along(turned_left(axis), lengths, samples, period), 2 / beta_),
                  beta_ / 2);
}

}  // namespace eddy2d
