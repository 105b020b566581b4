// The adaptive loop: solve, estimate, mark and refine, until each chosen value's bar is within its allowance.
// It is goal-oriented (Becker and Rannacher, Acta Numerica 10, 2001). How the allowance is shared out, and
// when to give up, are our own rules, and their numbers are empirical. docs/method.md has the whole method.

#include "accuracy/accuracy_loop.h"

#include <fmt/core.h>

#include <chrono>

#include "accuracy/comparison.h"
#include "accuracy/corners.h"
#include "accuracy/first_grid.h"
#include "accuracy/judge.h"
#include "accuracy/marking.h"
#include "base/invariant.h"
#include "fem/spaces/distributed_space.h"
#include "fem/spaces/mixed_order_space.h"

namespace eddy2d {
namespace {

/// Refinement has stalled if this many passes have not cut the worst error by `least_progress`.
constexpr int patience = 5;
constexpr double least_progress = 2;
/// Where both must shrink, steps get this share of the allowed error, and cells the rest.
constexpr double step_share = 0.35;
/// Each pass aims at this share of the allowed error, so that the next one is likely the last.
constexpr double aim = 0.7;
/// Where steel saturates, a field is rougher than its highest orders show.
constexpr double aim_in_steel = 0.5;
/// Where a body moves, the estimates see only a few of its places, and a further pass costs most.
constexpr double aim_in_motion = 0.3;
/// Estimates scatter from pass to pass, so where unknowns are cheap a value above this share is refined with
/// those that fail.
constexpr double near_miss = 0.75;
/// Shorter steps aim below their own share, for the same reason.
constexpr double step_aim = 0.7;
/// Estimates are not trusted to foresee a greater gain than this in one pass. In steel they foresee less, and
/// a grid that aimed further would mostly be fine in the wrong places.
constexpr double greatest_gain = 1000;
constexpr double greatest_gain_in_steel = 60;
/// A small value passes for zero while its error is larger than itself. So a zero is refined to this share of
/// what it is allowed, which lets such a value show.
constexpr double zero_share = 0.05;
/// One that comes out below this share has no such value to show, since its error would have to cancel it.
constexpr double plain_zero_share = zero_share / 2;
/// A first grid whose estimates alone are this far off is not worth a comparison.
constexpr double hopeless_excess = 4;
/// Finer steps take a bar down to a third at best, and the steps may have the whole allowance at best.
constexpr double hopeless_step_excess = 3 / step_share;
/// About what that comparison would have raised them by.
constexpr double usual_rise = 1.5;
/// A run that has taken this long is told how it could be faster.
constexpr std::chrono::seconds long_run{2};

/// How some estimates stand against their allowances.
struct Verdict {
  double excess = 0;          ///< the worst error over what it should be
  std::string name;           ///< of the value that has it
  bool is_within = true;      ///< of the tolerance; zeros may be so with an excess above 1
  double step_excess = 0;     ///< for steps alone, among the values that fail
  std::vector<Share> shares;  ///< of each grid error, that may remain
};

Unknown price_in(const Model& model) {
  const Problem& problem = model.problem();
  if (problem.own_field) return Unknown::dear;
  return problem.is_transient() || model.description().heating || model.description().has_moving_bodies()
             ? Unknown::reused
             : Unknown::cheap;
}

Share share_for(const Estimate& estimate, double goal, double gain) {
  const auto share_of = [&](double error) { return std::clamp(goal / error, 1 / gain, 1.0); };
  const double of_change = estimate.change < infinity ? comparison_margin * estimate.change : estimate.error;
  return {share_of(of_change), share_of(estimate.error)};
}

/// Two orders may agree on a zero by luck, and it is then asked for all its digits. So a faint value that is
/// still within its error is first only brought out of that.
double doubtful_goal(const Estimate& estimate, const Allowance& allowance, double tolerance) {
  const double size = allowance.nominal / tolerance;
  const bool is_faint = size <= zero_share_of_allowance * tolerance * estimate.error_scale.natural_size;
  return !allowance.is_zero && is_faint && estimate.error > size ? size / 2 : 0;
}

Verdict judge(const std::vector<Estimate>& estimates, const Formulation& formulation, double tolerance) {
  const Accuracy& accuracy = formulation.model().description().accuracy;
  const double goal = formulation.model().description().has_moving_bodies() ? aim_in_motion
                      : formulation.has_constant_matrices()                 ? aim
                                                                            : aim_in_steel;
  const bool is_cheap = price_in(formulation.model()) == Unknown::cheap;
  const double gain =
      formulation.has_constant_matrices() || !is_cheap ? greatest_gain : greatest_gain_in_steel;
  const std::vector<Allowance> allowances = allowances_for(estimates, accuracy, tolerance);
  Verdict verdict;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const Estimate& estimate = estimates[i];
    if (!std::isfinite(std::abs(estimate.reported.value) + estimate.bar()))
      throw std::runtime_error(estimate.reported.name() + " is not a finite number");
    const double allowed = allowances[i].allowed();
    const bool may_hide_value = allowances[i].is_zero && allowances[i].may_cancel &&
                                std::abs(estimate.reported.value) > plain_zero_share * allowed;
    const double room = may_hide_value ? zero_share * allowed
                                       : std::max(allowed - estimate.step_error, (1 - step_share) * allowed);
    verdict.shares.push_back(
        estimate.error > (is_cheap ? near_miss : 1) * room
            ? share_for(estimate, std::max(goal * room, doubtful_goal(estimate, allowances[i], tolerance)),
                        gain)
            : Share());
    if (estimate.bar() == 0) continue;
    const double excess = std::max(estimate.bar() / allowed, may_hide_value ? estimate.error / room : 0);
    verdict.is_within = verdict.is_within && estimate.bar() <= allowed;
    if (excess > 1)
      verdict.step_excess = std::max(verdict.step_excess, estimate.step_error / (step_share * allowed));
    if (excess > verdict.excess)
      std::tie(verdict.excess, verdict.name) = std::pair{excess, estimate.reported.name()};
  }
  return verdict;
}

std::string size_text(const Attempt& attempt) {
  return fmt::format("{} unknowns{}", attempt.unknowns,
                     attempt.iterations > 0 ? fmt::format(" in {} iterations", attempt.iterations) : "");
}

Outcome without_estimates(Attempt attempt, const std::string& shortfall) {
  for (Estimate& estimate : attempt.estimates) estimate.reported.meets_tolerance = shortfall.empty();
  return {std::move(attempt), shortfall};
}

/// No estimate can see a skin that the cells are too thick for. The loss may be off by their excess.
void distrust(Attempt& attempt, double unresolved_skin) {
  for (Estimate& estimate : attempt.estimates) {
    if (!estimate.depends_on_field) continue;
    const double size = std::max(std::abs(estimate.reported.value), estimate.error_scale.natural_size);
    estimate.error = std::max(estimate.error, unresolved_skin * size);
  }
}

/// `known` is of this grid, or of one that it was refined from.
std::shared_ptr<const Space> space_of(Grid grid, const std::shared_ptr<const Space>& known) {
  if (known && known->cell_count() == count_of(grid.cells) && known->node_count() == grid.node_count())
    return known;
  return std::make_shared<const MixedOrderSpace>(std::move(grid));
}

std::shared_ptr<const Space> if_costly(const std::shared_ptr<const Space>& space) {
  return space->kept_field() ? space : nullptr;
}

Attempt solve_lower(Analysis& analysis, const Grid& grid, const std::vector<double>& exponents,
                    KeptSpaces& spaces) {
  const auto space = space_of(with_lower_order(grid), spaces.lower);
  Attempt lower = analysis.solve(space, Purpose::comparison, exponents);
  spaces.lower = if_costly(space);
  lower.fields.clear();
  return lower;
}

}  // namespace

void report_errors(Attempt& attempt, const Accuracy& accuracy, double tolerance) {
  const std::vector<Allowance> allowances = allowances_for(attempt.estimates, accuracy, tolerance);
  for (std::size_t i = 0; i < allowances.size(); ++i) {
    Estimate& estimate = attempt.estimates[i];
    // The bar of a value that is taken for zero reaches zero.
    const double size = std::abs(estimate.reported.value);
    estimate.reported.error =
        std::max(estimate.bar(), size <= zero_share_of_allowance * allowances[i].nominal ? size : 0);
    estimate.reported.meets_tolerance = estimate.reported.error <= allowances[i].allowed();
    estimate.reported.is_finite = allowances[i].is_finite;
  }
}

void check_accuracy_settings(const Formulation& formulation) {
  const Model& model = formulation.model();
  const Accuracy& accuracy = model.description().accuracy;
  if (accuracy.iterative && (!formulation.has_constant_matrices() ||
                             (model.problem().is_dynamic() && !model.problem().has_phasors()))) {
    throw InputError(accuracy.where,
                     "the iterative solver is for static and harmonic cases with linear materials");
  }
  if (accuracy.adapt) return require_resolvable_skin(formulation);
  const auto is_triangle = [](const CoarseCell& cell) { return cell.kind == CellKind::triangle; };
  if (accuracy.order > highest_triangle_order &&
      std::any_of(model.mesh().cells.begin(), model.mesh().cells.end(), is_triangle)) {
    throw InputError(accuracy.where, "a mesh with triangles is solved as given at order 1 or 2 only");
  }
  const long nodes = node_count_as_given(model.mesh(), accuracy.order);
  if (nodes > accuracy.max_unknowns) {
    throw InputError(accuracy.where, fmt::format("the mesh as given has {} nodes, above max_unknowns = {}",
                                                 nodes, accuracy.max_unknowns));
  }
}

Outcome solve_to_tolerance(const Formulation& formulation, Analysis& analysis, double tolerance,
                           KeptGrid& kept, Log& log) {
  const CoarseMesh& mesh = formulation.model().mesh();
  const Accuracy& accuracy = formulation.model().description().accuracy;
  if (!accuracy.adapt) {
    log.note("adapt = false: the mesh is solved as given, and no error is estimated");
    log.activity("solving on the mesh as given");
    const Attempt attempt = analysis.solve(make_distributed_space(mesh, accuracy.order), Purpose::values, {});
    log.progress(size_text(attempt));
    return without_estimates(attempt, attempt.failure);
  }

  const std::string at_limit =
      fmt::format("refining further would pass max_unknowns = {}", accuracy.max_unknowns);
  const std::vector<double> exponents = corner_exponents(formulation);
  const bool starts_warm = kept.grid && regrade(formulation, *kept.grid);
  FirstGrid first =
      starts_warm ? FirstGrid{std::move(kept.grid), 0} : make_first_grid(formulation, exponents);
  KeptSpaces spaces = starts_warm ? std::move(kept.spaces) : KeptSpaces();
  kept = {};
  AdaptiveGrid& adaptive = *first.grid;
  if (adaptive.grid().node_count() > accuracy.max_unknowns) {
    const auto coarsest = std::make_shared<const MixedOrderSpace>(grid_as_given(mesh, 1));
    return without_estimates(analysis.solve(coarsest, Purpose::values, {}),
                             at_limit + ", which is too few even to estimate an error");
  }

  const auto start = std::chrono::steady_clock::now();
  bool has_advised = !accuracy.results.empty();
  Outcome outcome;
  Attempt& attempt = outcome.best;
  double milestone = infinity;
  log.activity("pass 1");
  for (int pass = 1, milestone_pass = 1;; ++pass) {
    attempt = {};
    std::optional<Attempt> lower;
    if (analysis.compares_first()) lower = solve_lower(analysis, adaptive.grid(), exponents, spaces);
    const auto space = space_of(adaptive.grid(), spaces.full);
    attempt = analysis.solve(space, Purpose::estimates, exponents);
    spaces.full = if_costly(space);
    if (!attempt.failure.empty()) break;
    if (first.unresolved_skin > 0) distrust(attempt, first.unresolved_skin);
    const auto compare = [&] {
      add_comparison(attempt, lower ? *lower : solve_lower(analysis, space->grid(), exponents, spaces));
      if (formulation.model().problem().own_field) cover_singular_lines(attempt, space->grid());
    };
    const auto confirm = [&] {
      analysis.confirm(attempt);
      if (first.unresolved_skin > 0) distrust(attempt, first.unresolved_skin);
    };
    Verdict verdict = judge(attempt.estimates, formulation, tolerance);
    const bool is_compared = lower || pass > 1 || verdict.excess <= hopeless_excess;
    if (is_compared) {
      compare();
      // The lower order may fail only for want of cells that are to come anyway.
      if (!attempt.failure.empty() && verdict.excess <= 1) break;
      attempt.failure.clear();
    } else {
      for (Estimate& estimate : attempt.estimates) estimate.error *= usual_rise;
    }
    verdict = judge(attempt.estimates, formulation, tolerance);
    // Where refining has not helped for a while, the steps may be to blame.
    const bool is_confirmed =
        verdict.excess <= 1 || (verdict.excess > milestone / least_progress && pass > milestone_pass + 1);
    if (is_confirmed) {
      confirm();
      const double step_excess =
          attempt.failure.empty() ? judge(attempt.estimates, formulation, tolerance).step_excess : 0;
      if (step_excess > 1 && step_excess < hopeless_step_excess) analysis.confirm_with_finer_steps(attempt);
      if (!attempt.failure.empty()) break;
      verdict = judge(attempt.estimates, formulation, tolerance);
    }
    log.progress(fmt::format("pass {}: {}, largest error {:.1e}{}", pass, size_text(attempt),
                             verdict.excess * tolerance, verdict.name.empty() ? "" : " in " + verdict.name));
    if (verdict.excess <= 1) break;
    if (!has_advised && std::chrono::steady_clock::now() - start > long_run) {
      has_advised = true;
      log.note(
          fmt::format("{} is driving the refinement. If you need only some results, name them and save time: "
                      "[accuracy] results = [\"NAME\", ...], or --results NAME,...",
                      verdict.name));
    }

    if (verdict.excess < milestone / least_progress)
      std::tie(milestone, milestone_pass) = std::pair{verdict.excess, pass};
    const bool tightened = verdict.step_excess > 1 && analysis.tighten(step_aim / verdict.step_excess);
    EDDY2D_ASSERT(attempt.locate != nullptr, "an attempt with estimates can locate their errors");
    const bool refined = refine_where_needed(adaptive, attempt.locate(verdict.shares), exponents,
                                             price_in(formulation.model()));
    // Only zeros are left, and they are in rounding.
    const bool is_good_enough = verdict.is_within && pass > milestone_pass;
    if (pass - milestone_pass >= patience || !(refined || tightened) || is_good_enough) {
      outcome.shortfall = fmt::format(
          "refining no longer improves {}; the field may be singular there, or the value "
          "lost in rounding",
          verdict.name);
    } else if (first.unresolved_skin > 0 || adaptive.grid().node_count() > accuracy.max_unknowns) {
      // A grid that served other cases may be large in the wrong places.
      if (starts_warm) return solve_to_tolerance(formulation, analysis, tolerance, kept, log);
      outcome.shortfall = at_limit;
    } else {
      if (refined) spaces = {};
      log.activity(
          fmt::format("pass {}, error {:.1e}, goal {:.1e}", pass + 1, verdict.excess * tolerance, tolerance));
      continue;
    }
    if (!is_compared) compare();
    if (!is_confirmed && attempt.failure.empty()) confirm();
    if (attempt.failure.empty() && judge(attempt.estimates, formulation, tolerance).is_within)
      outcome.shortfall.clear();
    break;
  }
  attempt.locate = nullptr;
  if (!attempt.failure.empty()) return without_estimates(attempt, attempt.failure);
  if (outcome.shortfall.empty()) kept = {std::move(first.grid), std::move(spaces)};
  const auto saturates = [](const Region& region) { return region.material.curve != nullptr; };
  if (std::ranges::any_of(formulation.model().description().regions, saturates))
    cover_hidden_knees(attempt, tolerance);
  report_errors(attempt, accuracy, tolerance);
  return outcome;
}

}  // namespace eddy2d
