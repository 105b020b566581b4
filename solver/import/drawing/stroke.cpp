// Arcs are evaluated from their chords, which stays exact however far away the centre is. Bezier curves use
// de Casteljau's algorithm, and are fitted by interpolation at Chebyshev-Lobatto points. All are textbook.

#include "import/drawing/stroke.h"

#include <fmt/core.h>

#include <Eigen/LU>
#include <array>

namespace eddy2d {
namespace {

/// The nearest point of a Bezier curve starts from the best of so many, and Gauss-Newton steps find the rest.
constexpr int nearest_samples = 8;
constexpr int nearest_steps = 12;
/// Simpson's rule for the area beside a Bezier curve, which only orders faces and tells them from holes.
constexpr int area_intervals = 16;
/// A point that is not clear of a curve after so many halvings lies on it.
constexpr int most_angle_halvings = 48;

/// Lines and the usual splines are exact at the first two. The last is for conics.
constexpr std::array bezier_degrees{1, 3, 5, 8};
constexpr int fit_tests = 13;
/// Of a curve's size, and of its distance from the origin, which limits how well its points are known.
constexpr double bezier_tolerance = 1e-10;
constexpr double bezier_rounding = 1e-13;
/// In radians, of the control polygon. It keeps the nearest point unique near the curve.
constexpr double most_bezier_turning = 1;
/// Only a cusp needs more halvings than this.
constexpr int most_fit_halvings = 10;

std::vector<Vec2> polygon_of(const Stroke& stroke) {
  std::vector<Vec2> points{stroke.from};
  points.insert(points.end(), stroke.controls.begin(), stroke.controls.end());
  points.push_back(stroke.to);
  return points;
}

/// Steps of de Casteljau's algorithm at `s`, until `left` points remain.
void reduce(std::vector<Vec2>& points, double s, std::size_t left) {
  for (; points.size() > left; points.pop_back()) {
    for (std::size_t i = 0; i + 1 < points.size(); ++i) points[i] = lerp(points[i], points[i + 1], s);
  }
}

/// A point as seen from the middle of a line or an arc, with x along the chord.
Vec2 from_middle(const Stroke& stroke, Vec2 position) {
  const Vec2 along = unit(stroke.to - stroke.from);
  const Vec2 offset = position - stroke.at(0.5);
  return {dot(along, offset), cross(along, offset)};
}

double angle_by_halving(const Stroke& stroke, Vec2 origin, int halvings) {
  if (stroke.is_line() || halvings == most_angle_halvings || !stroke.box().contains(origin))
    return angle_between(stroke.from - origin, stroke.to - origin);
  return angle_by_halving(stroke.part(0, 0.5), origin, halvings + 1) +
         angle_by_halving(stroke.part(0.5, 1), origin, halvings + 1);
}

Stroke interpolating_bezier(const std::function<Vec2(double)>& curve, int degree) {
  Stroke stroke{curve(0), curve(1)};
  if (degree == 1) return stroke;
  Eigen::MatrixXd bernstein(degree + 1, degree + 1);
  Eigen::MatrixXd values(degree + 1, 2);
  for (int row = 0; row <= degree; ++row) {
    const double s = (1 - std::cos(pi * row / degree)) / 2;
    double binomial = 1;
    for (int k = 0; k <= degree; ++k) {
      bernstein(row, k) = binomial * std::pow(s, k) * std::pow(1 - s, degree - k);
      binomial *= (degree - k) / (k + 1.0);
    }
    const Vec2 offset = curve(s) - stroke.from;
    values.row(row) << offset.x, offset.y;
  }
  const Eigen::MatrixXd controls = bernstein.partialPivLu().solve(values);
  for (int k = 1; k < degree; ++k)
    stroke.controls.push_back(stroke.from + Vec2{controls(k, 0), controls(k, 1)});
  return stroke;
}

bool turns_little(const Stroke& stroke) {
  const std::vector<Vec2> points = polygon_of(stroke);
  double turning = 0;
  Vec2 before;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const Vec2 leg = points[i + 1] - points[i];
    // Two control points in one place, as at the end of many splines, have no direction between them.
    if (length(leg) <= std::sqrt(bezier_tolerance) * stroke.chord()) continue;
    if (length(before) > 0) turning += std::abs(angle_between(before, leg));
    before = leg;
  }
  return turning <= most_bezier_turning;
}

void fit_by_halving(const std::function<Vec2(double)>& curve, double start, double end, double tolerance,
                    int halvings, std::vector<Stroke>& strokes) {
  const auto piece = [&](double s) { return curve(std::lerp(start, end, s)); };
  for (const int degree : bezier_degrees) {
    const Stroke stroke = interpolating_bezier(piece, degree);
    bool fits = true;
    for (int i = 1; i < fit_tests && fits; ++i)
      fits = length(stroke.at(1.0 * i / fit_tests) - piece(1.0 * i / fit_tests)) <= tolerance;
    if (!fits) continue;
    if (turns_little(stroke)) return strokes.push_back(stroke);
    break;
  }
  if (halvings == most_fit_halvings) return strokes.push_back({piece(0), piece(1)});
  fit_by_halving(curve, start, (start + end) / 2, tolerance, halvings + 1, strokes);
  fit_by_halving(curve, (start + end) / 2, end, tolerance, halvings + 1, strokes);
}

}  // namespace

Vec2 Stroke::at(double s) const {
  if (s == 1) return to;
  if (sweep != 0)
    return from + std::sin(s * sweep / 2) / std::sin(sweep / 2) * rotated(to - from, (s - 1) * sweep / 2);
  if (controls.empty()) return lerp(from, to, s);
  std::vector<Vec2> points = polygon_of(*this);
  reduce(points, s, 1);
  return points.front();
}

Vec2 Stroke::tangent(double s) const {
  if (controls.empty()) return rotated(to - from, (s - 0.5) * sweep);
  std::vector<Vec2> points = polygon_of(*this);
  reduce(points, s, 2);
  return (count_of(controls) + 1) * (points[1] - points[0]);
}

Stroke Stroke::part(double start, double end) const {
  Stroke piece{at(start), at(end), (end - start) * sweep};
  for (std::size_t k = 1; k <= controls.size(); ++k) {
    std::vector<Vec2> points = polygon_of(*this);
    reduce(points, start, k + 1);
    reduce(points, end, 1);
    piece.controls.push_back(points.front());
  }
  return piece;
}

Box Stroke::box() const {
  Box box;
  for (const Vec2 point : {from, to}) box.include(point);
  for (const Vec2 point : controls) box.include(point);
  if (sweep == 0) return box;
  // Each half lies in the triangle of its chord and the tangents at its ends.
  const Vec2 reach = std::tan(sweep / 4) / curvature() * unit(to - from);
  for (const Vec2 point : {at(0.5) - reach, at(0.5) + reach}) box.include(point);
  return box;
}

double Stroke::nearest(Vec2 position) const {
  if (controls.empty()) {
    const Vec2 local = from_middle(*this, position);
    const double k = curvature();
    return std::clamp(
        0.5 + (sweep == 0 ? local.x / chord() : std::atan2(k * local.x, 1 - k * local.y) / sweep), 0.0, 1.0);
  }
  const auto miss = [&](double s) { return length(at(s) - position); };
  double best = 0.5;
  for (int i = 0; i < nearest_samples; ++i) {
    if (const double s = (i + 0.5) / nearest_samples; miss(s) < miss(best)) best = s;
  }
  for (int step = 0; step < nearest_steps; ++step) {
    const Vec2 direction = tangent(best);
    const double next =
        std::clamp(best + dot(position - at(best), direction) / dot(direction, direction), 0.0, 1.0);
    if (!(miss(next) < miss(best))) break;
    best = next;
  }
  return best;
}

Stroke::Offset Stroke::offset(Vec2 position) const {
  if (!controls.empty()) {
    const double s = nearest(position);
    const Vec2 left = turned_left(unit(length(tangent(s)) > 0 ? tangent(s) : to - from));
    return {dot(left, position - at(s)), left};
  }
  const Vec2 local = from_middle(*this, position);
  const Vec2 inward = Vec2{0, 1} - curvature() * local;
  const Vec2 along = unit(to - from);
  return {(2 * local.y - curvature() * dot(local, local)) / (1 + length(inward)),
          inward.x * along + inward.y * turned_left(along)};
}

double Stroke::swept_area(Vec2 origin) const {
  double twice = cross(from - origin, to - origin);
  if (sweep != 0) twice += (sweep - std::sin(sweep)) / square(curvature());
  for (int i = 1; i <= area_intervals && !controls.empty(); ++i) {
    const double s = 1.0 * i / area_intervals;
    twice +=
        (i == area_intervals ? 1 : 2 + 2 * (i % 2)) * cross(at(s) - from, tangent(s)) / (3 * area_intervals);
  }
  return twice / 2;
}

double Stroke::swept_angle(Vec2 origin) const { return angle_by_halving(*this, origin, 0); }

void add_arc(Vec2 from, Vec2 to, double sweep, std::vector<Stroke>& strokes) {
  // An arc that turns by less is its chord, to rounding.
  constexpr double least_sweep = 1e-12;
  const Stroke whole{from, to, std::abs(sweep) < least_sweep || length(to - from) == 0 ? 0 : sweep};
  if (std::abs(whole.sweep) <= pi) return strokes.push_back(whole);
  strokes.push_back(whole.part(0, 0.5));
  strokes.push_back(whole.part(0.5, 1));
}

void add_arc_about(Vec2 centre, double radius, double start_angle, double sweep,
                   std::vector<Stroke>& strokes) {
  const int parts = std::abs(sweep) > pi ? 2 : 1;
  const auto point = [&](int i) { return centre + rotated({radius, 0}, start_angle + i * sweep / parts); };
  for (int i = 0; i < parts; ++i) add_arc(point(i), point(i + 1), sweep / parts, strokes);
}

void add_smooth_curve(const std::function<Vec2(double)>& curve, std::vector<Stroke>& strokes) {
  Box box;
  for (int i = 0; i <= fit_tests; ++i) box.include(curve(1.0 * i / fit_tests));
  fit_by_halving(curve, 0, 1, bezier_tolerance * box.diagonal() + bezier_rounding * length(box.high), 0,
                 strokes);
}

std::string point_text(Vec2 position) {
  return fmt::format("({:.7g}, {:.7g})", position.x + 0.0, position.y + 0.0);
}

}  // namespace eddy2d
