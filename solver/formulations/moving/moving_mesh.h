#pragma once

#include "formulations/moving/walls.h"

namespace eddy2d {

/// The positions that each travel of a case may take, in metres or radians.
std::vector<Interval> strokes_of(const Case& description);

/// A mesh of the same geometry that can follow the model's bodies through such strokes, as far as they have
/// room. Throws an InputError if a body cannot move at all.
std::shared_ptr<const CoarseMesh> moving_mesh(const Model& at_rest, const std::vector<Interval>& strokes,
                                              Log& log);

}  // namespace eddy2d
