#pragma once

#include "import/femm/blocks.h"

namespace eddy2d::femm {

struct WrittenCircuits {
  std::vector<bool> is_in_winding;  ///< by block
  std::vector<std::string> owners;  ///< of the circuits' results
};

/// Each circuit becomes a winding, or a connection of several. `names` are theirs in the case.
WrittenCircuits write_circuits(const Model& model, const std::vector<std::string>& names,
                               const std::vector<Block>& blocks, CaseDraft& draft);

}  // namespace eddy2d::femm
