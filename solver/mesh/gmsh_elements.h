#pragma once

#include "mesh/coarse_mesh.h"

namespace eddy2d {

/// Fills `mesh`, which has its groups, with the elements of Gmsh's current model, of any order.
void take_gmsh_elements(CoarseMesh& mesh, double metres_per_unit);

}  // namespace eddy2d
