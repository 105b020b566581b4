#pragma once

#include <string>
#include <vector>

#include "import/drawing/faces.h"

namespace eddy2d {

/// An SVG picture with the faces numbered from 1 at their `inner_points`, and a ring round each loose end.
std::string picture_of(const Faces& faces, const std::vector<Faces::InnerPoint>& inner_points,
                       const std::vector<Vec2>& loose_ends);

}  // namespace eddy2d
