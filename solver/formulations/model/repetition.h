#pragma once

#include "formulations/model/model.h"

namespace eddy2d {

/// Throws an InputError for a source, a speed or a motion that does not have the period of a periodic case.
void check_period(const Model& model);

/// Whether the second half of the period is the first with all signs turned over.
bool has_half_wave_symmetry(const Model& model);

}  // namespace eddy2d
