#pragma once

#include "mesh/coarse_mesh.h"
#include "mesh/outline.h"

namespace eddy2d {

/// Fills `mesh` with few, large cells whose sides follow the outline's curves exactly. Needs a Gmsh session,
/// and replaces its model.
void mesh_coarsely(Outline outline, CoarseMesh& mesh);

}  // namespace eddy2d
