#pragma once

#include <memory>
#include <vector>

#include "mesh/grid.h"

namespace eddy2d {

struct Refinement {
  bool halve_xi = false;
  bool halve_eta = false;
  int raise_order = 0;

  [[nodiscard]] bool splits() const { return halve_xi || halve_eta; }
};

/// A grid of quadrilaterals on a coarse mesh, refined cell by cell in size and in order.
class AdaptiveGrid {
 public:
  AdaptiveGrid(const CoarseMesh& mesh, int order);
  ~AdaptiveGrid();

  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// One entry for each cell. Further cells are refined so that neighbours differ by one step at most.
  /// Returns, for each new cell, the index of the cell that it came from.
  std::vector<int> refine(const std::vector<Refinement>& refinements);

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
  Grid grid_;
};

}  // namespace eddy2d
