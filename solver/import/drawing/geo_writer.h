#pragma once

#include <string>
#include <vector>

#include "import/drawing/faces.h"

namespace eddy2d {

/// Faces or edges that make a physical group.
struct NamedSet {
  std::string name;  ///< as `name_for_gmsh` leaves it
  std::vector<int> members;
};

/// The name without what a Gmsh string cannot hold, or a case would take for a pattern.
std::string name_for_gmsh(const std::string& name);

/// A Gmsh script of the faces in `surfaces`. Each edge in `curves` must have one of those beside it. Face i
/// is surface i + 1.
std::string geo_script_of(const Faces& faces, const std::vector<NamedSet>& surfaces,
                          const std::vector<NamedSet>& curves);

}  // namespace eddy2d
