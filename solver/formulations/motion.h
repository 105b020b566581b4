#pragma once

#include "formulations/model.h"

namespace eddy2d {

/// Throws an InputError if some region's motion would change the geometry.
void check_motion(const Model& model, Log& log);

/// The angular frequency that a moving point sees from a field with about one period across the model.
double motional_frequency(const Motion& motion, const CoarseMesh& mesh);

}  // namespace eddy2d
