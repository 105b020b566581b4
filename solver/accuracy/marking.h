#pragma once

#include <vector>

#include "accuracy/attempt.h"
#include "mesh/adaptive_grid.h"

namespace eddy2d {

/// Where both must shrink, time steps get this share of the allowed error, and cells the rest.
inline constexpr double step_share = 0.35;

/// False once a cell is so small that rounding would spoil its halves.
inline bool can_halve(const Cell& cell) { return std::min(cell.extent.x, cell.extent.y) > 1e-12; }

/// Refines the cells that keep some estimate above its allowed error. Returns false if none can be refined.
bool refine_where_needed(AdaptiveGrid& adaptive, const std::vector<Estimate>& estimates,
                         const std::vector<double>& allowed, const std::vector<double>& exponents);

}  // namespace eddy2d
