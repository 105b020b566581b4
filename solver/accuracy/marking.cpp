#include "accuracy/marking.h"

#include <map>

#include "accuracy/corners.h"
#include "fem/element.h"

namespace eddy2d {
namespace {

/// Each pass aims at this share of the allowed error, so that the next one is likely the last.
constexpr double aim = 0.6;
/// Estimates are not trusted to foresee a greater gain than this in one pass.
constexpr double greatest_gain = 300;
/// Raising the order pays if it cuts the error by this factor; otherwise halving does.
constexpr double smooth_decay = 0.3;
constexpr int most_corner_levels = 5;

/// The factor by which a cell's error should fall, and the nature of that error.
struct Need {
  double excess = 0;
  double decay = 1;
  bool along_xi = false;
  bool along_eta = false;
};

/// The level at which to cap the cells' errors so that `share` of their sum is left.
double cap_for(const std::vector<CellError>& cells, double share) {
  std::vector<double> errors;
  errors.reserve(cells.size());
  double budget = 0;
  for (const CellError& cell : cells) {
    errors.push_back(cell.error);
    budget += share * cell.error;
  }
  std::sort(errors.begin(), errors.end());
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const double cap = budget / static_cast<double>(errors.size() - i);
    if (errors[i] > cap) return cap;
    budget -= errors[i];
  }
  return infinity;
}

std::vector<Need> needs_of(const std::vector<Estimate>& estimates, const std::vector<double>& allowed,
                           std::size_t cell_count) {
  std::map<const std::vector<CellError>*, double> shares;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const double room = std::max(allowed[i] - estimates[i].step_error, (1 - step_share) * allowed[i]);
    if (!estimates[i].cells || estimates[i].error <= room) continue;
    double& share = shares.try_emplace(estimates[i].cells.get(), 1).first->second;
    share = std::min(share, std::max(aim * room / estimates[i].error, 1 / greatest_gain));
  }
  std::vector<Need> needs(cell_count);
  for (const auto& [cells, share] : shares) {
    const double cap = cap_for(*cells, share);
    for (std::size_t i = 0; i < cell_count; ++i) {
      const CellError& cell = (*cells)[i];
      const double excess = cell.error / cap;
      if (!(excess > 1)) continue;
      Need& need = needs[i];
      if (excess > need.excess) need.decay = cell.decay;
      need.excess = std::max(need.excess, excess);
      need.along_xi = need.along_xi || cell.xi_share > 0.25;
      need.along_eta = need.along_eta || cell.xi_share < 0.75;
    }
  }
  return needs;
}

}  // namespace

bool refine_where_needed(AdaptiveGrid& adaptive, const std::vector<Estimate>& estimates,
                         const std::vector<double>& allowed, const std::vector<double>& exponents) {
  const Grid& grid = adaptive.grid();
  const std::vector<Need> needs = needs_of(estimates, allowed, grid.cells.size());
  std::vector<Refinement> refinements(grid.cells.size());
  std::vector<int> corner_levels(exponents.size(), 0);
  bool any = false;
  for (std::size_t i = 0; i < grid.cells.size(); ++i) {
    const Cell& cell = grid.cells[i];
    const Need& need = needs[i];
    if (need.excess == 0) continue;
    const double exponent = exponent_of(cell, exponents);
    if (is_singular(exponent)) {
      if (!can_halve(cell)) continue;
      // The energy in a cell at such a corner goes as its size to twice the exponent.
      const int levels = static_cast<int>(
          std::min<double>(std::ceil(std::log2(need.excess) / (2 * exponent)), most_corner_levels));
      for (const int vertex : cell.vertices) {
        if (vertex < count_of(exponents) && is_singular(exponents[vertex]))
          corner_levels[vertex] = std::max(corner_levels[vertex], levels);
      }
    } else if ((need.decay < smooth_decay || cell.order == 2) && cell.order < highest_order) {
      refinements[i].raise_order = std::min(need.excess * need.decay > 2 ? 2 : 1, highest_order - cell.order);
    } else if (can_halve(cell)) {
      refinements[i] = {need.along_xi, need.along_eta, 0};
    } else {
      continue;
    }
    any = true;
  }
  if (!any) return false;

  for (int level = 0; level == 0 || level < *std::max_element(corner_levels.begin(), corner_levels.end());
       ++level) {
    for (std::size_t i = 0; i < grid.cells.size(); ++i) {
      for (const int vertex : grid.cells[i].vertices) {
        if (vertex >= count_of(exponents) || level >= corner_levels[vertex] || !can_halve(grid.cells[i]))
          continue;
        refinements[i].halve_xi = refinements[i].halve_eta = true;
      }
    }
    adaptive.refine(refinements);
    refinements.assign(grid.cells.size(), {});
  }
  return true;
}

}  // namespace eddy2d
