#pragma once

#include "import/femm/blocks.h"

namespace eddy2d::femm {

/// A body for each group that air surrounds, and one that turns inside each air gap.
void write_bodies(const Model& model, const Layout& layout, const std::vector<Block>& blocks,
                  CaseDraft& draft);

}  // namespace eddy2d::femm
