// De Boor's algorithm in homogeneous coordinates, and the cubic spline through points with their chords for
// its parameter. Both are textbook.

#include "import/dxf/splines.h"

#include <fmt/core.h>

#include <utility>

#include "base/cubic_spline.h"
#include "base/limits.h"

namespace eddy2d {
namespace {

/// A closed curve is the middle of an open one that goes on for this many points at each end. The effect of
/// an end falls to about a quarter with each.
constexpr int wrapped_points = 20;

Vec2 on_span(const DxfSpline& spline, int span, double parameter) {
  const int first = span - spline.degree;
  std::vector<double> weights(spline.weights.begin() + first, spline.weights.begin() + span + 1);
  std::vector<Vec2> points(weights.size());
  for (int j = 0; j <= spline.degree; ++j) points[j] = weights[j] * spline.controls[first + j];
  for (int level = 1; level <= spline.degree; ++level) {
    for (int j = spline.degree; j >= level; --j) {
      const double start = spline.knots[first + j];
      const double share = (parameter - start) / (spline.knots[span + 1 + j - level] - start);
      points[j] = lerp(points[j - 1], points[j], share);
      weights[j] = std::lerp(weights[j - 1], weights[j], share);
    }
  }
  return points.back() / weights.back();
}

void add_through_points(const DxfSpline& spline, const Location& where, std::vector<Stroke>& strokes) {
  std::vector<Vec2> points = spline.fit_points;
  const auto are_same = [](Vec2 a, Vec2 b) { return length(a - b) == 0; };
  points.erase(std::unique(points.begin(), points.end(), are_same), points.end());
  if (points.size() < 2)
    throw InputError(where, "this spline has neither control points nor two points to go through");
  const int skipped = spline.is_closed ? wrapped_points : 0;
  if (spline.is_closed) {
    if (are_same(points.front(), points.back())) points.pop_back();
    const std::vector<Vec2> turn = std::exchange(points, {});
    for (int i = -skipped; i <= count_of(turn) + skipped; ++i)
      points.push_back(turn[(i + skipped * turn.size()) % turn.size()]);
  }
  std::vector<double> knots{0};
  for (std::size_t i = 1; i < points.size(); ++i)
    knots.push_back(knots.back() + length(points[i] - points[i - 1]));
  const auto slope = [](Vec2 direction) {
    return length(direction) > 0 ? std::optional(unit(direction)) : std::nullopt;
  };
  const std::vector<Vec2> slopes =
      spline_slopes(knots, points, slope(spline.first_direction), slope(spline.last_direction));
  for (int i = skipped; i + 1 + skipped < count_of(points); ++i) {
    const double third = (knots[i + 1] - knots[i]) / 3;
    const Stroke cubic{
        points[i], points[i + 1], 0, {points[i] + third * slopes[i], points[i + 1] - third * slopes[i + 1]}};
    if (!std::isfinite(cubic.box().diagonal() + length(cubic.at(0.5))))
      throw InputError(where, "the points of this spline are too close together");
    add_smooth_curve([&](double s) { return cubic.at(s); }, strokes);
  }
}

}  // namespace

void add_spline(const DxfSpline& spline, const Location& where, std::vector<Stroke>& strokes) {
  if (spline.controls.empty()) return add_through_points(spline, where, strokes);
  if (spline.degree < 1 || spline.degree > limits::spline_degree)
    throw InputError(where,
                     fmt::format("the degree of a spline must be from 1 to {}", limits::spline_degree));
  if (count_of(spline.knots) != count_of(spline.controls) + spline.degree + 1 ||
      count_of(spline.controls) <= spline.degree || !std::ranges::is_sorted(spline.knots) ||
      std::ranges::min(spline.weights) <= 0)
    throw InputError(where, "the knots or weights of this spline do not fit its degree and control points");
  for (int span = spline.degree;
       span < count_of(spline.controls) && count_of(strokes) <= limits::drawing_curves; ++span) {
    if (spline.knots[span] == spline.knots[span + 1]) continue;
    add_smooth_curve(
        [&](double s) {
          return on_span(spline, span, std::lerp(spline.knots[span], spline.knots[span + 1], s));
        },
        strokes);
  }
}

}  // namespace eddy2d
