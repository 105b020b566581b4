#pragma once

#include "geometry/meshing/outline.h"
#include "mesh/coarse_mesh.h"

namespace eddy2d {

/// The outline that a mesh fills, with a curve for each edge that lies on one, and a surface for each
/// connected set of cells between those.
struct MeshOutline {
  explicit MeshOutline(const CoarseMesh& mesh);

  Outline outline;
  std::vector<int> edge_of_curve;
  std::vector<int> surface_of_cell;
};

}  // namespace eddy2d
