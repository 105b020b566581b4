#pragma once

#include <string>

#include "import/dxf/drawn_faces.h"

namespace eddy2d {

/// The Gmsh script of a drawing, with a physical group for each of a case's picks and for each layer.
std::string picked_script(const DrawnFaces& drawn, const MeshSettings& settings, Log& log);

/// That of the case, or else of the drawing.
double metres_per_unit_of(const DrawnFaces& drawn, const MeshSettings& settings, Log& log);

}  // namespace eddy2d
