#pragma once

#include "import/femm/layout.h"
#include "import/femm/materials.h"

namespace eddy2d::femm {

/// Round strands that stand for a wire of any of FEMM's types.
struct Strands {
  double diameter = 0;  ///< zero without wire data
  double count = 1;
  /// Above 1 if the wire does not fit its block, and is thinner by as much as it conducts better.
  double conductivity_factor = 1;
};

/// The faces that become one region.
struct Block {
  std::string name;
  const Label* label = nullptr;
  const BlockProperty* material = nullptr;
  int point = none;  ///< the point whose current it carries
  long group = 0;
  std::vector<int> faces{};
  double area = 0;  ///< in m^2
  Strands strands{};

  [[nodiscard]] int circuit() const { return point == none ? label->circuit : none; }
  /// Whether it has eddy currents.
  [[nodiscard]] bool is_solid() const {
    return point == none && material->conducts() && !material->is_wire() && std::abs(label->turns) <= 1;
  }
};

/// One for each label in a circuit. Other labels that say the same share one.
std::vector<Block> blocks_of(const Model& model, const Layout& layout, CaseDraft& draft);

/// `is_in_winding` is by block.
void write_regions(const Model& model, const std::vector<Block>& blocks,
                   const std::vector<bool>& is_in_winding, MaterialWriter& materials, CaseDraft& draft);

}  // namespace eddy2d::femm
