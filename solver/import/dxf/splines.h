#pragma once

#include <optional>
#include <vector>

#include "base/errors.h"
#include "import/drawing/stroke.h"

namespace eddy2d {

/// A rational B-spline, or else only the points that it was drawn through.
struct DxfSpline {
  int degree = 3;
  bool is_closed = false;
  std::vector<double> knots;
  std::vector<Vec2> controls;
  std::vector<double> weights;
  std::vector<Vec2> fit_points;
  Vec2 first_direction;  ///< zero if it is not given
  Vec2 last_direction;
};

void add_spline(const DxfSpline& spline, const Location& where, std::vector<Stroke>& strokes);

}  // namespace eddy2d
