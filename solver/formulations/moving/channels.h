#pragma once

// A body that travels in a straight line squeezes the air before it, and stretches that behind. Where it
// passes close to other parts, the air would shear too much, so it gets a channel between lines on which the
// mesh slides.

#include "formulations/moving/walls.h"

namespace eddy2d {

/// Whether the air may move along a wall.
bool lets_slip(const Walls& walls, const Wall& wall, const Track& track);

/// Sets how far a freedom's body can go, and what it would hit. Throws an InputError if it is tied to an
/// edge.
void find_room(const Walls& walls, Freedom& freedom);

/// The part of the positions that are wanted which leaves some air at both ends.
Interval within_room(const Freedom& freedom, Interval wanted);

/// For freedoms that stretch the air, each with the positions that it is to reach.
std::vector<Slide> channel_lines(const Walls& walls,
                                 const std::vector<std::pair<const Freedom*, Interval>>& strokes);

}  // namespace eddy2d
