#pragma once

#include "formulations/vector_potential/winding_results.h"

namespace eddy2d {

/// Gives each connection the results of a winding. `terminals` are those of all windings.
void add_connection_results(const PointFields& fields, const std::vector<Terminals>& terminals,
                            WindingScales scales, Meter& meter, Quantities& quantities);

}  // namespace eddy2d
