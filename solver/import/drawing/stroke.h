#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/vec2.h"

namespace eddy2d {

/// A line, a circular arc of half a turn at most, or a Bezier curve that turns little. s runs from 0 to 1.
struct Stroke {
  Vec2 from;
  Vec2 to;
  double sweep = 0;              ///< of an arc, in radians; positive if it runs counter-clockwise
  std::vector<Vec2> controls{};  ///< of a Bezier curve, without its ends

  [[nodiscard]] bool is_line() const { return sweep == 0 && controls.empty(); }
  [[nodiscard]] double chord() const { return length(to - from); }
  /// Of a line or an arc.
  [[nodiscard]] double curvature() const { return 2 * std::sin(sweep / 2) / chord(); }
  /// Of an arc.
  [[nodiscard]] Vec2 centre() const {
    return lerp(from, to, 0.5) + turned_left(to - from) / (2 * std::tan(sweep / 2));
  }

  [[nodiscard]] Vec2 at(double s) const;
  /// Of any length.
  [[nodiscard]] Vec2 tangent(double s) const;
  /// Runs backwards if `end < start`.
  [[nodiscard]] Stroke part(double start, double end) const;
  /// It holds the curve, and may be larger.
  [[nodiscard]] Box box() const;

  [[nodiscard]] double nearest(Vec2 position) const;
  [[nodiscard]] double distance(Vec2 position) const { return length(at(nearest(position)) - position); }
  struct Offset {
    double distance = 0;  ///< positive on the left
    Vec2 direction;       ///< in which that grows; of any length
  };
  /// From the curve as it goes on beyond its ends.
  [[nodiscard]] Offset offset(Vec2 position) const;

  /// The area between the curve and a point, positive if the curve runs counter-clockwise around that.
  [[nodiscard]] double swept_area(Vec2 origin) const;
  /// Likewise the angle under which a point sees it.
  [[nodiscard]] double swept_angle(Vec2 origin) const;
};

/// An arc of any angle below a whole turn, or a line if `sweep` is zero.
void add_arc(Vec2 from, Vec2 to, double sweep, std::vector<Stroke>& strokes);
void add_arc_about(Vec2 centre, double radius, double start_angle, double sweep,
                   std::vector<Stroke>& strokes);
/// Bezier curves that follow a smooth curve, for s from 0 to 1, to about 1e-10 of its size.
void add_smooth_curve(const std::function<Vec2(double)>& curve, std::vector<Stroke>& strokes);

/// For messages: "(x, y)".
std::string point_text(Vec2 position);

}  // namespace eddy2d
