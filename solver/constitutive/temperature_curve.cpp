// Interpolation at Chebyshev points, on intervals that are halved until it fits (de Boor, A Practical Guide
// to Splines, 1978, chapter XII). The integral of the heat capacity is the enthalpy.

#include "constitutive/temperature_curve.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "base/numbers.h"

namespace eddy2d {
namespace {

/// In kelvin. Halving these meets every whole degree, where a formula most often changes its branch.
constexpr double span = 16;
constexpr double first_span = -288;
/// A law is looked at this often, so a peak that is narrower may be missed.
constexpr double sample_spacing = 1.0 / 64;
/// Relative: the least tolerance of a case.
constexpr double fit_accuracy = 1e-10;
/// A value below this share of that at the start is fitted only as well as that share is.
constexpr double faint_share = 1e-3;
/// In kelvin. A jump ends as a piece of this width.
constexpr double narrowest_piece = 1e-7;
/// Enough for a table of ten thousand rows, with a formula on top.
constexpr int most_pieces = 200'000;
/// In kelvin: the curve stops so far short of a zero or a pole, where it would be all rounding.
constexpr double end_margin = 0.01;
/// Beyond its ends it stays within this factor of its value at the start.
constexpr double widest_ratio_at_end = 100;

/// The last valid temperature on the way from `start` to `end`.
double reach(const std::function<bool(double)>& is_valid, double start, double end) {
  const int steps = static_cast<int>(std::abs(end - start) / sample_spacing) + 1;
  for (int step = 1; step <= steps; ++step) {
    if (is_valid(std::lerp(start, end, 1.0 * step / steps))) continue;
    const double last = std::lerp(start, end, (step - 1.0) / steps);
    return end > start ? std::max(start, last - end_margin) : std::min(start, last + end_margin);
  }
  return end;
}

}  // namespace

TemperatureCurve::TemperatureCurve(double value, double start) : pieces_{{start, value}} {}

TemperatureCurve::TemperatureCurve(const Law& law, std::vector<double> knots, double start, Zero zero) {
  const auto is_valid = [&](double temperature) {
    const double value = law(temperature);
    return std::isfinite(value) && (value > 0 || (value == 0 && zero == Zero::is_valid));
  };
  valid_ = {reach(is_valid, start, absolute_zero), reach(is_valid, start, hottest_temperature)};
  const double typical = zero == Zero::is_valid ? 1 : law(start);
  const auto held = [&](double temperature) {
    if (zero == Zero::is_valid) return law(temperature);
    return std::clamp(law(temperature), typical / widest_ratio_at_end, typical * widest_ratio_at_end);
  };
  const int spans = static_cast<int>((hottest_temperature - first_span) / span) + 1;
  for (int index = 0; index < spans; ++index) knots.push_back(first_span + index * span);
  std::erase_if(knots, [&](double knot) { return knot <= valid_.low || knot >= valid_.high; });
  knots.insert(knots.end(), {valid_.low, start, valid_.high});
  std::ranges::sort(knots);

  pieces_.push_back({valid_.low, held(valid_.low)});
  for (std::size_t i = 1; i < knots.size(); ++i) {
    if (knots[i] > knots[i - 1]) fit(law, knots[i - 1], knots[i], faint_share * typical);
  }
  pieces_.push_back({valid_.high, held(valid_.high)});
  sum_up(start);
  for (int piece = 1; piece < count_of(pieces_); ++piece)
    first_in_bin_.resize(bin_of(pieces_[piece].from) + 1, piece);
  first_in_bin_.push_back(count_of(pieces_));
}

void TemperatureCurve::fit(const Law& law, double from, double to, double least_size) {
  const double width = to - from;
  if (width <= narrowest_piece) return pieces_.push_back({from, law(from + width / 2)});
  if (count_of(pieces_) > most_pieces)
    throw std::invalid_argument("it varies too wildly with the temperature");
  // Newton's divided differences, then the same polynomial in powers.
  std::array<double, 4> x{};
  std::array<double, 4> c{};
  for (int i = 0; i < 4; ++i) {
    x[i] = width * (1 - std::cos(pi * (2 * i + 1) / 8)) / 2;
    c[i] = law(from + x[i]);
  }
  for (int order = 1; order < 4; ++order) {
    for (int i = 3; i >= order; --i) c[i] = (c[i] - c[i - 1]) / (x[i] - x[i - order]);
  }
  for (int node = 2; node >= 0; --node) {
    for (int i = node; i < 3; ++i) c[i] -= x[node] * c[i + 1];
  }
  const Piece piece{from, c[0], c[1], c[2], c[3]};
  const int samples = std::max(4, static_cast<int>(width / sample_spacing));
  for (int i = 0; i <= samples; ++i) {
    // The ends themselves may belong to the other side of a jump.
    const double temperature =
        std::lerp(from + narrowest_piece / 2, to - narrowest_piece / 2, 1.0 * i / samples);
    const double value = law(temperature);
    if (std::abs(piece.at(temperature).slope - value) <= fit_accuracy * std::max(value, least_size)) continue;
    fit(law, from, from + width / 2, least_size);
    return fit(law, from + width / 2, to, least_size);
  }
  pieces_.push_back(piece);
}

// Outwards from the start, so that a pole at one end takes no digits from the rest.
void TemperatureCurve::sum_up(double start) {
  const int first =
      static_cast<int>(std::ranges::lower_bound(pieces_, start, {}, &Piece::from) - pieces_.begin());
  for (int i = first + 1; i < count_of(pieces_); ++i)
    pieces_[i].integral = pieces_[i - 1].at(pieces_[i].from).value;
  for (int i = first - 1; i >= 0; --i)
    pieces_[i].integral = pieces_[i + 1].integral - pieces_[i].at(pieces_[i + 1].from).value;
}

}  // namespace eddy2d
