// The convention of FEMM's manual: H(B) is a natural cubic spline, whose points are smoothed by three-point
// averages until it is monotonic, and which goes on with its last slope.

#include "constitutive/natural_spline_curve.h"

#include <algorithm>
#include <cmath>

#include "base/cubic_spline.h"

namespace eddy2d {
namespace {

/// Averaging ends in a straight line. Data that need more rounds than this are left to the least slope.
constexpr int most_smoothing_rounds = 1000;
/// A piece is halved until its slope changes by less than this factor, which leaves below 1e-4 of B between
/// the two interpolants. The halving stops near a point where the slope is almost zero.
constexpr double slope_change = 1.05;
constexpr int most_halvings = 8;
/// In T. The last slope holds up to this, which no device reaches, and at least to twice the last B.
constexpr double straight_up_to = 5;
/// That of BhCurve.
constexpr double flattest_slope = 0.5 * mu0;

/// H as a cubic in B between two points.
struct HermitePiece {
  BhPoint from;
  BhPoint to;
  double first_slope = 0;
  double last_slope = 0;

  [[nodiscard]] double width() const { return to.b - from.b; }
  [[nodiscard]] double secant() const { return (to.h - from.h) / width(); }
  [[nodiscard]] bool rises() const {
    const double quadratic = 3 * (first_slope + last_slope - 2 * secant());
    const double linear = last_slope - first_slope - quadratic;
    const bool dips = quadratic > 0 && linear < 0 && -linear < 2 * quadratic;
    return first_slope > 0 && last_slope > 0 && (!dips || first_slope > square(linear) / (4 * quadratic));
  }
  void sample(int halvings, std::vector<BhPoint>& points) const {
    const auto [least, most] = std::minmax({first_slope, last_slope, secant()});
    if (halvings == most_halvings || most <= slope_change * least) return points.push_back(to);
    const BhPoint middle{(from.h + to.h) / 2 + width() * (first_slope - last_slope) / 8, (from.b + to.b) / 2};
    const double slope = 1.5 * secant() - (first_slope + last_slope) / 4;
    HermitePiece{from, middle, first_slope, slope}.sample(halvings + 1, points);
    HermitePiece{middle, to, slope, last_slope}.sample(halvings + 1, points);
  }
};

std::vector<HermitePiece> natural_spline_through(const std::vector<BhPoint>& data) {
  std::vector<double> b(data.size());
  std::vector<double> h(data.size());
  std::ranges::transform(data, b.begin(), &BhPoint::b);
  std::ranges::transform(data, h.begin(), &BhPoint::h);
  const std::vector<double> slopes = spline_slopes(b, h);
  std::vector<HermitePiece> pieces(data.size() - 1);
  for (std::size_t i = 0; i < pieces.size(); ++i)
    pieces[i] = {data[i], data[i + 1], slopes[i], slopes[i + 1]};
  return pieces;
}

}  // namespace

NaturalSplineCurve natural_spline_curve(std::vector<BhPoint> data) {
  NaturalSplineCurve curve;
  std::vector<HermitePiece> pieces = natural_spline_through(data);
  for (int round = 0; round < most_smoothing_rounds && !std::ranges::all_of(pieces, &HermitePiece::rises);
       ++round) {
    for (std::size_t i = 1; i < pieces.size(); ++i) {
      data[i] = {(pieces[i - 1].from.h + pieces[i].from.h + pieces[i].to.h) / 3,
                 (pieces[i - 1].from.b + pieces[i].from.b + pieces[i].to.b) / 3};
    }
    pieces = natural_spline_through(data);
    curve.is_smoothed = true;
  }
  std::vector<BhPoint> samples;
  for (const HermitePiece& piece : pieces) piece.sample(0, samples);
  const BhPoint last = data.back();
  for (double step = pieces.back().width() / 2; samples.back().b < std::max(straight_up_to, 2 * last.b);
       step *= 2)
    samples.push_back({last.h + step * pieces.back().last_slope, last.b + step});

  curve.points = {{0, 0}};
  for (const BhPoint& sample : samples) {
    const BhPoint before = curve.points.back();
    if (!(sample.h > before.h)) continue;
    const double least = before.b + flattest_slope * (sample.h - before.h);
    curve.is_steepened = curve.is_steepened || least > sample.b;
    curve.points.push_back({sample.h, std::max(sample.b, least)});
  }
  return curve;
}

}  // namespace eddy2d
