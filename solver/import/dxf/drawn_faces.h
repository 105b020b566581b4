#pragma once

#include <map>

#include "import/drawing/faces.h"
#include "import/dxf/dxf_file.h"
#include "input/case/case.h"

namespace eddy2d {

/// A DXF drawing that is healed, with its faces found.
struct DrawnFaces {
  Faces faces;
  std::vector<std::string> layer_of_source;
  std::optional<DxfUnit> unit;
  double reach = 0;  ///< the widest gap that may have been closed
  std::vector<Vec2> loose_ends;

  /// The edges on each layer, by its name.
  [[nodiscard]] std::map<std::string, std::vector<int>> edges_by_layer() const;
};

/// Says what was healed, and where it could not be. With `has_axis`, points near x = 0 go there.
DrawnFaces find_drawn_faces(const MeshSettings& settings, bool has_axis, Log& log);

}  // namespace eddy2d
