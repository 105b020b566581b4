#pragma once

#include <vector>

#include "import/drawing/stroke.h"

namespace eddy2d {

/// Where two strokes cross, or touch within `tolerance`. There is none where they run along each other, or
/// where one ends on the other.
std::vector<Vec2> meetings_of(const Stroke& first, const Stroke& second, double tolerance);

}  // namespace eddy2d
