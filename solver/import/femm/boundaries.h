#pragma once

#include "import/drawing/geo_writer.h"
#include "import/femm/materials.h"
#include "import/femm/open_space.h"

namespace eddy2d::femm {

/// Writes the conditions of edges and points. Returns the physical curves that they need.
std::vector<NamedSet> write_boundaries(const Model& model, const Layout& layout, const OpenSpace& open,
                                       MaterialWriter& materials, CaseDraft& draft);

}  // namespace eddy2d::femm
