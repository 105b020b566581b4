#pragma once

#include <vector>

#include "import/femm/layout.h"

namespace eddy2d::femm {

/// A Kelvin exterior that is all air is the same as an `open` edge.
struct OpenSpace {
  std::vector<int> edges;  ///< empty if the model has no such exterior
  std::vector<int> faces;  ///< of the exterior
};

/// Takes that exterior's faces out of the mesh, and its periodic property off the edges.
OpenSpace take_open_space(const Model& model, Layout& layout, CaseDraft& draft);

}  // namespace eddy2d::femm
