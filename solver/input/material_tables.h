#pragma once

#include "input/case.h"
#include "input/table_reader.h"

namespace eddy2d {

/// The case's own materials as they act in its problem, and air unless one of them has that name.
std::vector<Material> read_materials(const std::vector<ValueReader>& values, const Problem& problem);

}  // namespace eddy2d
