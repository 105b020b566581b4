#pragma once

#include <span>
#include <vector>

#include "import/drawing/stroke.h"
#include "import/dxf/dxf_records.h"

namespace eddy2d {

/// An affine map of the plane.
struct Placement {
  Vec2 x_axis{1, 0};
  Vec2 y_axis{0, 1};
  Vec2 origin{};

  [[nodiscard]] Vec2 of_direction(Vec2 v) const { return v.x * x_axis + v.y * y_axis; }
  [[nodiscard]] Vec2 operator()(Vec2 point) const { return origin + of_direction(point); }
  [[nodiscard]] Placement after(const Placement& first) const {
    return {of_direction(first.x_axis), of_direction(first.y_axis), (*this)(first.origin)};
  }
  void add_image(const Stroke& stroke, std::vector<Stroke>& strokes) const;
};

/// What an entity draws, seen from above.
struct DxfShape {
  std::vector<Stroke> strokes;
  std::vector<Placement> copies;  ///< of an INSERT's block, with its base point at the origin
  bool is_guessed = false;        ///< a spline that has only the points that it goes through
};

bool is_drawn_entity(const std::string& type);

/// `entity` is one record of such a type; a POLYLINE is followed by its vertices.
DxfShape shape_of(std::span<const DxfRecord> entity);

}  // namespace eddy2d
