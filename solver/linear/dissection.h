#pragma once

#include <span>
#include <vector>

#include "linear/block.h"

namespace eddy2d {

/// An order in which to eliminate unknowns: the blocks are halved by straight cuts again and again, and the
/// unknowns on a cut come after those on both its sides.
struct Dissection {
  /// A dense matrix: the sum of some blocks and of what its children leave.
  struct Front {
    int first = 0;   ///< the rank of the first unknown that is eliminated here
    int pivots = 0;  ///< how many are
    int children = 0;
    std::vector<int> border;  ///< the ranks of its other unknowns, rising
    std::vector<int> blocks;

    [[nodiscard]] int size() const { return pivots + count_of(border); }
  };

  Dissection(std::span<const Block> blocks, const Unknowns& unknowns);

  /// Whether these blocks and unknowns have the pattern of those that it was made for.
  [[nodiscard]] bool fits(std::span<const Block> blocks, const Unknowns& others) const;

  Unknowns unknowns;
  std::vector<int> rank_of_entry;  ///< none for a prescribed entry
  /// Each follows its children. The last one's border is what must be eliminated with pivoting: the lumped
  /// unknowns, and one node, since the nodes alone may leave the potential's level open.
  std::vector<Front> fronts;

 private:
  std::vector<int> pattern_;  ///< for each block its size, then its entries
};

}  // namespace eddy2d
