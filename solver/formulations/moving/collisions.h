#pragma once

#include "formulations/model/model.h"

namespace eddy2d {

/// Times at which to look at a given motion: many of a transient, or else zero.
std::vector<double> times_along_the_way(const Problem& problem);

/// Positive while the air can follow the bodies.
double clearance_at(const Model& model, const Pose& pose);

/// Says which body has run out of room, and on what.
std::string describe_collision(const Model& model, const Pose& pose);

/// Throws an InputError if the motions that are given, or the positions at the start, leave a body no room.
void check_given_motions(const Model& model);

}  // namespace eddy2d
