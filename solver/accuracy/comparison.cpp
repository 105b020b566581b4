// Errors from the change between two solutions. If the better one has at most q times the error of the other
// (the saturation assumption), its own error is at most q / (1 - q) times the change, by the triangle
// inequality. Nothing checks q: each margin stands for a value that is trusted.

#include "accuracy/comparison.h"

#include "accuracy/judge.h"
#include "base/invariant.h"

namespace eddy2d {
namespace {

/// The geometry is true to about this, and sums of many cells round to less.
constexpr double least_relative_error = 2e-11;
/// Terms that cancel leave their rounding errors: some fifty times the machine epsilon.
constexpr double rounding_of_natural_size = 1e-14;
/// An error that changes sign in time looks small at some instants by luck, so each gets this share of the
/// greatest. Empirical.
constexpr double share_of_greatest = 0.3;
/// Of the tolerance. A knee that would cost more has shown in the estimates by its tail. Empirical.
constexpr double hidden_share = 0.03;

void cover_rounding(Estimate& estimate) {
  const double size = std::abs(estimate.reported.value);
  const double natural_size = estimate.depends_on_field ? estimate.error_scale.natural_size : 0;
  estimate.error =
      std::max({estimate.error, least_relative_error * size, rounding_of_natural_size * natural_size,
                size < negligible_share * natural_size ? size : 0});
}

void spread_over_time(std::vector<Estimate>& estimates, double Estimate::*from, double Estimate::*to) {
  const std::size_t each = estimates.empty() ? 0 : estimates.size() / (estimates.back().instant + 1);
  EDDY2D_ASSERT(estimates.empty() || each * (estimates.back().instant + 1) == estimates.size(),
                "every instant has as many values");
  for (std::size_t first = 0; first < each; ++first) {
    double greatest = 0;
    for (std::size_t i = first; i < estimates.size(); i += each)
      greatest = std::max(greatest, estimates[i].*from);
    for (std::size_t i = first; i < estimates.size(); i += each)
      estimates[i].*to = std::max(estimates[i].*to, share_of_greatest * greatest);
  }
}

}  // namespace

Grid with_lower_order(Grid grid) {
  for (Cell& cell : grid.cells) {
    EDDY2D_ASSERT(cell.order >= 2, "a cell has an order to spare");
    --cell.order;
  }
  return grid;
}

void add_comparison(Attempt& attempt, const Attempt& lower) {
  attempt.failure = lower.failure;
  if (!attempt.failure.empty()) return;
  EDDY2D_ASSERT(lower.estimates.size() == attempt.estimates.size(), "both orders list the same values");
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i) {
    Estimate& estimate = attempt.estimates[i];
    estimate.change = std::abs(estimate.reported.value - lower.estimates.at(i).reported.value);
    estimate.error = std::hypot(estimate.error, comparison_margin * estimate.change);
    estimate.step_error = std::max(estimate.step_error, lower.estimates[i].step_error);
    cover_rounding(estimate);
  }
  spread_over_time(attempt.estimates, &Estimate::error, &Estimate::borrowed_error);
}

// An error that falls as 1 / order^2 is less than half the order times its last change.
void cover_singular_lines(Attempt& attempt, const Grid& grid) {
  const double margin = std::ranges::max(grid.cells, {}, &Cell::order).order / 2.0;
  for (Estimate& estimate : attempt.estimates) {
    if (estimate.change < infinity) estimate.error = std::max(estimate.error, margin * estimate.change);
  }
}

void cover_hidden_knees(Attempt& attempt, double tolerance) {
  for (Estimate& estimate : attempt.estimates) {
    if (estimate.depends_on_field)
      estimate.error = std::max(estimate.error, hidden_share * tolerance * std::abs(estimate.reported.value));
  }
}

void add_step_errors(Attempt& attempt, const std::vector<Estimate>& coarser, const Attempt& finer,
                     double margin) {
  attempt.failure = finer.failure;
  if (!attempt.failure.empty()) return;
  EDDY2D_ASSERT(coarser.size() == attempt.estimates.size() && finer.estimates.size() == coarser.size(),
                "all marches list the same values");
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i)
    attempt.estimates[i].step_error +=
        margin * std::abs(coarser.at(i).reported.value - finer.estimates.at(i).reported.value);
  spread_over_time(attempt.estimates, &Estimate::step_error, &Estimate::step_error);
}

void take_finer_steps(Attempt& attempt, const Attempt& finer, double margin) {
  // The finer march has errors of its own that no change shows, as a period's miss of its start.
  for (std::size_t i = 0; i < attempt.estimates.size() && finer.failure.empty(); ++i)
    attempt.estimates[i].step_error =
        std::max(attempt.estimates[i].step_error, finer.estimates.at(i).step_error);
  add_step_errors(attempt, attempt.estimates, finer, margin);
  if (!attempt.failure.empty()) return;
  attempt.cautions = finer.cautions;
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i) {
    attempt.estimates[i].reported.value = finer.estimates[i].reported.value;
    cover_rounding(attempt.estimates[i]);
  }
}

}  // namespace eddy2d
