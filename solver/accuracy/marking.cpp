// Which cells to refine, and how. Like bulk marking (Doerfler, SIAM J. Numer. Anal. 33, 1996), this takes the
// worst cells until a share of the summed error is dealt with. Our variant ranks them by error per added
// unknown, takes the share from the tolerance, and cuts each down to one common level, in several steps if
// need be. The proof of convergence for bulk marking does not cover that.
//
// The decay of the Legendre coefficients chooses between order and size (Mavriplis, Comput. Methods Appl.
// Mech. Engrg. 116, 1994), and singular corners are graded geometrically. The numbers below are empirical.
// They decide the cost of a run; its bars are estimated anew on each grid.

#include "accuracy/marking.h"

#include "accuracy/corners.h"
#include "base/invariant.h"
#include "fem/spaces/element.h"

namespace eddy2d {
namespace {

/// Raising the order pays if it cuts the error by this factor; otherwise halving does.
constexpr double smooth_decay = 0.2;
/// What is trusted of one order more in a smooth cell, of that in a rough one, and of halving a cell.
constexpr double fastest_decay = 0.08;
constexpr double rough_decay = 0.3;
constexpr double halving_decay = 0.15;
/// A further step is taken in the same pass while the error is still foreseen to be this many times too
/// large.
constexpr double fair_excess = 2.5;
/// The worst cells are few, and gain less than is foreseen. So with cheap unknowns a cell plans for its
/// excess to this power.
constexpr double boldness = 1.4;
/// More demands than these already overshoot, since each cell serves the hardest.
constexpr int most_bold_demands = 4;
/// In one pass. A corner with a small exponent would ask for very many, on the word of a coarse estimate.
constexpr int most_corner_levels = 5;
/// The cells that grading leaves round a corner have up to this share of its error.
constexpr double share_of_rings = 0.025;
/// A cell is halved in each direction that holds more than this share of its error.
constexpr double share_of_direction = 0.25;
/// With dear unknowns: the most that a pass aims to gain, and the factor on a decay, which two orders of a
/// coarse cell understate.
constexpr double careful_gain = 30;
constexpr double hopeful_decay = 0.3;

/// The factor by which a cell's error should fall, and the nature of that error.
struct Need {
  double excess = 0;
  double decay = 1;
  bool along_xi = false;
  bool along_eta = false;
};

bool needs_xi(const CellError& cell) { return cell.xi_share > share_of_direction; }
bool needs_eta(const CellError& cell) { return cell.xi_share < 1 - share_of_direction; }

bool is_smooth(const Cell& cell, double decay) {
  return (decay < smooth_decay || cell.order == 2) && cell.order < highest_order;
}

/// How many unknowns the next refinement of a cell would add.
double cost_of(const Cell& cell, const CellError& error, const std::vector<double>& exponents) {
  if (is_singular(exponent_of(cell, exponents))) return 3 * square(cell.order);
  if (is_smooth(cell, error.decay)) return 2 * cell.order + 1;
  return (needs_xi(error) && needs_eta(error) ? 3 : 1) * square(cell.order);
}

/// The level at which to cap the cells' errors, over their costs, so that `share` of their sum is left.
double cap_for(const std::vector<double>& errors, const std::vector<double>& costs, double share) {
  EDDY2D_ASSERT(errors.size() == costs.size(), "each error has a cost");
  std::vector<std::pair<double, double>> levels;  // with their costs
  levels.reserve(errors.size());
  double budget = 0;
  double cost_of_rest = 0;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    levels.emplace_back(errors[i] / costs[i], costs[i]);
    budget += share * errors[i];
    cost_of_rest += costs[i];
  }
  std::sort(levels.begin(), levels.end());
  for (const auto& [level, cost] : levels) {
    if (level > budget / cost_of_rest) return budget / cost_of_rest;
    budget -= level * cost;
    cost_of_rest -= cost;
  }
  return infinity;
}

std::vector<Need> needs_of(const std::vector<Demand>& demands, const Grid& grid,
                           const std::vector<double>& exponents) {
  std::vector<Need> needs(grid.cells.size());
  std::vector<double> costs(needs.size());
  for (const auto& [cells, share] : demands) {
    EDDY2D_ASSERT(cells.size() == grid.cells.size(), "a demand is for the grid that is refined");
    for (std::size_t i = 0; i < needs.size(); ++i) costs[i] = cost_of(grid.cells[i], cells[i], exponents);
    std::vector<double> errors(needs.size());
    std::vector<double> squares(needs.size());
    for (std::size_t i = 0; i < needs.size(); ++i) squares[i] = square(errors[i] = cells[i].error);
    const double cap = share.of_sum < 1 ? cap_for(errors, costs, share.of_sum) : infinity;
    const double cap_of_squares =
        share.of_squares < 1 ? cap_for(squares, costs, square(share.of_squares)) : infinity;
    for (std::size_t i = 0; i < needs.size(); ++i) {
      const CellError& cell = cells[i];
      const double excess =
          std::max(errors[i] / (cap * costs[i]), std::sqrt(squares[i] / (cap_of_squares * costs[i])));
      if (!(excess > 1)) continue;
      Need& need = needs[i];
      if (excess > need.excess) need.decay = cell.decay;
      need.excess = std::max(need.excess, excess);
      need.along_xi = need.along_xi || needs_xi(cell);
      need.along_eta = need.along_eta || needs_eta(cell);
    }
  }
  return needs;
}

struct Plan {
  int orders = 0;
  int halvings = 0;  ///< at a singular corner, of the cells that touch it
  bool along_xi = false;
  bool along_eta = false;
};

/// Takes as many steps as the need is foreseen to call for, since a further pass costs more than a few cells.
Plan plan_for(const Cell& cell, const Need& need, double exponent, bool is_bold) {
  Plan plan{0, 0, need.along_xi, need.along_eta};
  if (need.excess == 0) return plan;
  double left = is_bold ? std::pow(need.excess, boldness) : need.excess;
  const auto step = [&](int& count, double decay) {
    if (plan.orders + plan.halvings > 0 && left <= fair_excess) return;
    ++count;
    left *= decay;
  };
  if (is_singular(exponent)) {
    // The energy in a cell at such a corner goes as its size to twice the exponent.
    plan.halvings =
        static_cast<int>(std::min<double>(std::ceil(std::log2(left) / (2 * exponent)), most_corner_levels));
    plan.orders = share_of_rings * left > fair_excess ? 1 : 0;
  } else if (is_smooth(cell, need.decay)) {
    for (int* count : {&plan.orders, &plan.orders, &plan.halvings})
      step(*count, std::max(need.decay, fastest_decay));
  } else {
    step(plan.halvings, halving_decay);
    step(plan.orders, rough_decay);
    step(plan.halvings, halving_decay);
    if (is_bold) step(plan.orders, rough_decay);
  }
  if (!can_halve(cell)) plan.halvings = 0;
  plan.orders = std::min(plan.orders, highest_order - cell.order);
  return plan;
}

std::vector<Demand> tempered(std::vector<Demand> demands) {
  for (auto& [cells, share] : demands) {
    share = {std::max(share.of_sum, 1 / careful_gain), std::max(share.of_squares, 1 / careful_gain)};
    for (CellError& cell : cells) cell.decay *= static_cast<float>(hopeful_decay);
  }
  return demands;
}

}  // namespace

bool refine_where_needed(AdaptiveGrid& adaptive, const std::vector<Demand>& demands,
                         const std::vector<double>& exponents, Unknown price) {
  const Grid& grid = adaptive.grid();
  const std::vector<Need> needs = price == Unknown::dear ? needs_of(tempered(demands), grid, exponents)
                                                         : needs_of(demands, grid, exponents);
  const bool is_bold = price == Unknown::cheap && count_of(demands) <= most_bold_demands;
  std::vector<Plan> plans;
  std::vector<int> corner_levels(exponents.size(), 0);
  const auto is_corner = [&](int vertex) {
    return vertex < count_of(exponents) && is_singular(exponents[vertex]);
  };
  for (std::size_t i = 0; i < grid.cells.size(); ++i) {
    Plan& plan =
        plans.emplace_back(plan_for(grid.cells[i], needs[i], exponent_of(grid.cells[i], exponents), is_bold));
    const int levels = plan.halvings;
    for (const int vertex : grid.cells[i].vertices) {
      if (!is_corner(vertex)) continue;
      corner_levels[vertex] = std::max(corner_levels[vertex], levels);
      plan.halvings = 0;
    }
  }
  for (int level = 0;; ++level) {
    EDDY2D_ASSERT(plans.size() == grid.cells.size(), "each cell has inherited a plan");
    std::vector<Refinement> refinements(grid.cells.size());
    for (std::size_t i = 0; i < grid.cells.size(); ++i) {
      const Cell& cell = grid.cells[i];
      const auto grades = [&](int vertex) { return is_corner(vertex) && level < corner_levels[vertex]; };
      const bool is_graded =
          can_halve(cell) && std::any_of(cell.vertices.begin(), cell.vertices.end(), grades);
      const bool is_halved = level < plans[i].halvings;
      refinements[i] = {is_graded || (is_halved && plans[i].along_xi),
                        is_graded || (is_halved && plans[i].along_eta), level == 0 ? plans[i].orders : 0};
    }
    const auto acts = [](const Refinement& refinement) {
      return refinement.splits() || refinement.raise_order > 0;
    };
    if (std::none_of(refinements.begin(), refinements.end(), acts)) return level > 0;
    std::vector<Plan> inherited;
    for (const int parent : adaptive.refine(refinements)) inherited.push_back(plans[parent]);
    plans = std::move(inherited);
  }
}

}  // namespace eddy2d
