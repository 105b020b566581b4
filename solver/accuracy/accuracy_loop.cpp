#include "accuracy/accuracy_loop.h"

#include <fmt/core.h>

#include "accuracy/corners.h"
#include "accuracy/first_grid.h"
#include "accuracy/judge.h"
#include "accuracy/marking.h"
#include "fem/space.h"

namespace eddy2d {
namespace {

/// The change from one order less covers the error if that order more cuts it to two thirds or less.
constexpr double comparison_margin = 2;
/// The geometry is true to about this, and sums of many cells round to less.
constexpr double least_relative_error = 2e-11;
constexpr double rounding_of_natural_size = 1e-14;
/// Refinement has stalled if this many passes have not halved the worst error.
constexpr int patience = 5;

struct Worst {
  double excess = 0;       ///< error over allowed error
  double step_excess = 0;  ///< the same for time steps alone, among the values that fail
  std::string name;
};

Worst worst_of(const std::vector<Estimate>& estimates, const std::vector<double>& allowed) {
  Worst worst;
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const Estimate& estimate = estimates[i];
    const double error = estimate.error + estimate.step_error;
    if (!std::isfinite(std::abs(estimate.reported.value) + error))
      throw std::runtime_error(estimate.reported.name() + " is not a finite number");
    const double excess = error == 0 ? 0 : error / allowed[i];
    if (excess > 1)
      worst.step_excess = std::max(worst.step_excess, estimate.step_error / (step_share * allowed[i]));
    if (excess > worst.excess)
      std::tie(worst.excess, worst.name) = std::pair{excess, estimate.reported.name()};
  }
  return worst;
}

/// An error that changes sign in time looks small at some instants by luck, so each gets a share of the
/// greatest.
void spread_over_time(std::vector<Estimate>& estimates) {
  constexpr double share = 0.3;
  const std::size_t each = estimates.empty() ? 0 : estimates.size() / (estimates.back().instant + 1);
  for (std::size_t first = 0; first < each; ++first) {
    for (double Estimate::*part : {&Estimate::error, &Estimate::step_error}) {
      double greatest = 0;
      for (std::size_t i = first; i < estimates.size(); i += each)
        greatest = std::max(greatest, estimates[i].*part);
      for (std::size_t i = first; i < estimates.size(); i += each)
        estimates[i].*part = std::max(estimates[i].*part, share * greatest);
    }
  }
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
    if (!estimate.cells) continue;
    const double size = std::max(std::abs(estimate.reported.value), estimate.yardstick.natural_size);
    estimate.error = std::max(estimate.error, unresolved_skin * size);
  }
}

}  // namespace

Grid with_lower_order(Grid grid) {
  for (Cell& cell : grid.cells) --cell.order;
  return grid;
}

void add_comparison(Attempt& attempt, const Attempt& lower) {
  attempt.failure = lower.failure;
  if (!attempt.failure.empty()) return;
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i) {
    Estimate& estimate = attempt.estimates[i];
    const Complex value = estimate.reported.value;
    const double natural_size = estimate.cells ? estimate.yardstick.natural_size : 0;
    estimate.change = std::abs(value - lower.estimates.at(i).reported.value);
    estimate.error =
        std::max({estimate.error, comparison_margin * estimate.change, least_relative_error * std::abs(value),
                  rounding_of_natural_size * natural_size,
                  std::abs(value) < negligible_share * natural_size ? std::abs(value) : 0});
    estimate.step_error = lower.estimates[i].step_error;
  }
  spread_over_time(attempt.estimates);
}

void report_errors(Attempt& attempt, double tolerance) {
  const std::vector<double> allowed = allowed_errors(attempt.estimates, tolerance);
  for (std::size_t i = 0; i < allowed.size(); ++i) {
    Estimate& estimate = attempt.estimates[i];
    // The bar of a value that is taken for zero reaches zero.
    const double size = std::abs(estimate.reported.value);
    estimate.reported.error =
        std::max(estimate.error + estimate.step_error, size <= 0.01 * allowed[i] ? size : 0);
    estimate.reported.meets_tolerance = estimate.reported.error <= allowed[i];
    estimate.reported.is_finite = allowed[i] < infinity;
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
  const auto solve_as_given = [&](int order) {
    return analysis.solve(std::make_shared<const Space>(grid_as_given(mesh, order)), Purpose::values, {});
  };
  if (!accuracy.adapt) {
    log.note("adapt = false: the mesh is solved as given, and no error is estimated");
    const Attempt attempt = solve_as_given(accuracy.order);
    log.progress(size_text(attempt));
    return without_estimates(attempt, attempt.failure);
  }

  const std::string at_limit =
      fmt::format("refining further would pass max_unknowns = {}", accuracy.max_unknowns);
  const std::vector<double> exponents = corner_exponents(formulation);
  const bool starts_warm = kept.grid && regrade(formulation, *kept.grid);
  FirstGrid first =
      starts_warm ? FirstGrid{std::move(kept.grid), 0} : make_first_grid(formulation, exponents);
  kept = {};
  AdaptiveGrid& adaptive = *first.grid;
  if (adaptive.grid().node_count() > accuracy.max_unknowns) {
    return without_estimates(solve_as_given(1), at_limit + ", which is too few even to estimate an error");
  }

  Outcome outcome;
  double milestone = infinity;
  for (int pass = 1, milestone_pass = 1;; ++pass) {
    const auto space = std::make_shared<const Space>(adaptive.grid());
    Attempt& attempt = outcome.best = {};
    attempt = analysis.solve(space, Purpose::estimates, exponents);
    if (!attempt.failure.empty()) break;
    const auto compare = [&] {
      add_comparison(attempt, analysis.solve(std::make_shared<const Space>(with_lower_order(space->grid())),
                                             Purpose::comparison, exponents));
    };
    if (first.unresolved_skin > 0) distrust(attempt, first.unresolved_skin);
    std::vector<double> allowed = allowed_errors(attempt.estimates, tolerance);
    const bool compared = worst_of(attempt.estimates, allowed).excess <= 1;
    if (compared) {
      compare();
      if (!attempt.failure.empty()) break;
      allowed = allowed_errors(attempt.estimates, tolerance);
    }
    const Worst worst = worst_of(attempt.estimates, allowed);
    log.progress(fmt::format("pass {}: {}, largest error {:.1e}{}", pass, size_text(attempt),
                             worst.excess * tolerance, worst.name.empty() ? "" : " in " + worst.name));
    if (worst.excess <= 1) break;

    if (worst.excess < milestone / 2) std::tie(milestone, milestone_pass) = std::pair{worst.excess, pass};
    const bool tightened = worst.step_excess > 1 && analysis.tighten(0.7 / worst.step_excess);
    const bool refined = refine_where_needed(adaptive, attempt.estimates, allowed, exponents);
    if (pass - milestone_pass >= patience || !(refined || tightened)) {
      outcome.shortfall = fmt::format(
          "refining no longer improves {}; the field may be singular there, or the value "
          "lost in rounding",
          worst.name);
    } else if (first.unresolved_skin > 0 || adaptive.grid().node_count() > accuracy.max_unknowns) {
      // A grid that served other cases may be large in the wrong places.
      if (starts_warm) return solve_to_tolerance(formulation, analysis, tolerance, kept, log);
      outcome.shortfall = at_limit;
    } else {
      continue;
    }
    if (!compared) compare();
    break;
  }
  if (!outcome.best.failure.empty()) return without_estimates(outcome.best, outcome.best.failure);
  if (outcome.shortfall.empty()) kept.grid = std::move(first.grid);
  report_errors(outcome.best, tolerance);
  return outcome;
}

}  // namespace eddy2d
