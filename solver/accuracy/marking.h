#pragma once

#include <vector>

#include "accuracy/attempt.h"
#include "mesh/adaptive_grid.h"

namespace eddy2d {

/// False once a cell is so small that rounding would spoil its halves.
inline bool can_halve(const Cell& cell) {
  /// In reference coordinates of size 1, which then have about four digits left within the cell.
  constexpr double least_extent = 1e-12;
  return std::min(cell.extent.x, cell.extent.y) > least_extent;
}

/// What an unknown costs beside a pass.
enum class Unknown {
  cheap,   ///< so the worst cells get more than they seem to need
  reused,  ///< for many times or positions, whose errors move about the grid
  dear     ///< so each pass takes a smaller step, and rather by order
};

/// Returns false if no cell needs refining, or none of those can be refined.
bool refine_where_needed(AdaptiveGrid& adaptive, const std::vector<Demand>& demands,
                         const std::vector<double>& exponents, Unknown price = Unknown::cheap);

}  // namespace eddy2d
