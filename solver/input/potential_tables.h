#pragma once

// The keys of the planar and axisymmetric formulations for given potentials, mixed edges, Kelvin images and
// impressed currents.

#include "input/case/case.h"
#include "input/toml/table_reader.h"

namespace eddy2d {

/// These come after all other keys of their tables.
void read_potential_keys(TableReader& table, const Problem& problem, Region& region);
void read_potential_keys(TableReader& table, Boundary& boundary);

PointPotential read_point_potential(const ValueReader& value);

}  // namespace eddy2d
