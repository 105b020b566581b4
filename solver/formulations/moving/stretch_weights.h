#pragma once

#include "formulations/moving/walls.h"

namespace eddy2d {

/// The weights of a freedom that distort the air least over its stroke. `given` has those of the vertices
/// that have no choice, and is not a number for the others.
std::vector<double> stretch_weights(const CoarseMesh& mesh, const Track& track, Interval stroke,
                                    std::vector<double> given);

}  // namespace eddy2d
