#pragma once

#include "input/case/case.h"
#include "input/toml/table_reader.h"

namespace eddy2d {

/// Reads how a body moves. `so_far` holds the problem, the regions and the earlier bodies.
std::vector<Travel> read_travels(TableReader& table, const Body& body, const Case& so_far);

}  // namespace eddy2d
