// Follows the signed distance from one stroke along the other. Between its extremes that has one root at
// most, which bisection finds; an extreme within the tolerance is a touch. The method is our own.

#include "import/drawing/meetings.h"

namespace eddy2d {
namespace {

/// Strokes turn little, so this many intervals part the extremes of the distance.
constexpr int distance_samples = 12;
/// They use up the digits of a double.
constexpr int meeting_bisections = 52;
/// Of the coordinates. A smaller distance is rounding.
constexpr double distance_noise = 1e-13;

template <class Function>
double sign_change_between(const Function& function, double low, double high) {
  const bool starts_negative = function(low) < 0;
  for (int step = 0; step < meeting_bisections; ++step) {
    const double middle = (low + high) / 2;
    ((function(middle) < 0) == starts_negative ? low : high) = middle;
  }
  return low;
}

/// The distance is simplest from a line, and from the longer of two like curves.
bool is_simpler(const Stroke& a, const Stroke& b) {
  const auto rank = [](const Stroke& s) {
    return std::pair(s.is_line() ? 0 : s.controls.empty() ? 1 : 2, -s.chord());
  };
  return rank(a) < rank(b);
}

}  // namespace

std::vector<Vec2> meetings_of(const Stroke& first, const Stroke& second, double tolerance) {
  const Stroke& path = is_simpler(first, second) ? second : first;
  const Stroke& other = &path == &first ? second : first;
  const auto distance = [&](double s) { return other.offset(path.at(s)).distance; };
  const auto slope = [&](double s) { return dot(other.offset(path.at(s)).direction, path.tangent(s)); };
  std::vector<double> knots{0};
  bool falls = slope(0) < 0;
  for (int i = 1; i <= distance_samples && !path.is_line(); ++i) {
    const double s = 1.0 * i / distance_samples;
    if ((slope(s) < 0) == falls) continue;
    falls = !falls;
    knots.push_back(sign_change_between(slope, (i - 1.0) / distance_samples, s));
  }
  knots.push_back(1);

  const int last = count_of(knots) - 1;
  std::vector<double> distances(knots.size());
  std::ranges::transform(knots, distances.begin(), distance);
  const auto is_near = [&](int i) { return std::abs(distances[i]) <= tolerance; };
  // An extreme next to a near end belongs to a cusp there, whose curves may cross once more.
  const auto is_touch = [&](int i) {
    return i > 0 && i < last && is_near(i) && !is_near(i - 1) && !is_near(i + 1);
  };
  const double noise = distance_noise * (length(path.from) + path.chord() + other.chord());
  std::vector<Vec2> meetings;
  for (int i = 0; i < last; ++i) {
    const bool crosses =
        std::min(distances[i], distances[i + 1]) < -noise && std::max(distances[i], distances[i + 1]) > noise;
    if (is_touch(i)) {
      meetings.push_back(path.at(knots[i]));
    } else if (crosses && !is_touch(i + 1) && !(is_near(i) && is_near(i + 1))) {
      meetings.push_back(path.at(sign_change_between(distance, knots[i], knots[i + 1])));
    }
  }
  std::erase_if(meetings, [&](Vec2 point) { return !(other.distance(point) <= tolerance); });
  return meetings;
}

}  // namespace eddy2d
