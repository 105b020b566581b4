#include "analyses/transient.h"

#include <fmt/core.h>

#include <chrono>

#include "accuracy/goal_errors.h"
#include "analyses/solved_fields.h"

namespace eddy2d {
namespace {

/// Adjoint solutions are costly, so only so many output times get them. The others share the next one's.
constexpr int most_weighed_instants = 5;
constexpr double tightest_step_tolerance = 1e-13;

/// Halving the steps cuts the error to 0.4 or less. Hysteresis in a turning field is only of first order, and
/// there it is trusted to cut it to two thirds.
double step_margin(const Model& model) {
  const std::vector<Region>& regions = model.description().regions;
  const auto remembers = [](const Region& region) { return !region.material.plays.empty(); };
  return std::any_of(regions.begin(), regions.end(), remembers) ? 2 : 0.7;
}

double gradient_energy(const std::vector<Tail>& tails) {
  double sum = 0;
  for (const Tail& tail : tails) sum += tail.gradient_energy;
  return sum;
}

}  // namespace

class TransientAnalysis::Pass {
 public:
  Pass(TransientAnalysis& owner, const std::shared_ptr<const Space>& space,
       const std::vector<double>& exponents)
      : owner_(owner),
        timeline_(owner.formulation_.model().problem().timeline),
        exponents_(exponents),
        discretisation_(std::make_shared<const Discretisation>(space, owner.formulation_)),
        solver_((owner.formulation_.has_constant_matrices() ? make_linear_solver
                                                            : make_newton_solver)(*discretisation_)),
        recent_(space->cell_count()),
        overall_(space->cell_count()) {}

  Attempt run(Pace pace, Purpose purpose) {
    Attempt attempt;
    attempt.unknowns = discretisation_->unknowns().count();
    TimeMarch march(owner_.formulation_, *discretisation_, *solver_, owner_.step_tolerance_);
    const auto at_output = [&](int instant, const Solution& solution) {
      add_instant(instant, solution, march.ledger(), purpose, attempt);
    };
    const auto after_stride = [&](const Solution& solution, double length) {
      if (purpose == Purpose::estimates) add_history(solution, length);
      if (discretisation_->nodal_size(solution.u) > 2 * strongest_size_) {
        strongest_size_ = discretisation_->nodal_size(solution.u);
        strongest_ = solution;
      }
      report_progress(solution.time);
    };
    try {
      march.run(pace, owner_.plan_, {at_output, after_stride});
    } catch (const MarchFailure& failure) {
      attempt.failure = fmt::format("Newton's method did not converge at t = {:g} s", failure.time);
    }
    return attempt;
  }

 private:
  [[nodiscard]] std::vector<Tail> tails(const Vector& values, double rate) const {
    return tails_of(discretisation_->space(), solver_->metrics(), values.data(), rate);
  }

  /// What a cell failed to resolve earlier is still in the solution, although the cell may be smooth by now.
  void add_history(const Solution& solution, double length) {
    const std::vector<Tail> now = tails(solution.u, 1 / timeline_.end());
    for (std::size_t cell = 0; cell < now.size(); ++cell) {
      recent_[cell].add(now[cell], length);
      overall_[cell].add(now[cell], length);
    }
  }

  /// The rate at which the unresolved part of the solution changes.
  [[nodiscard]] double rate_of_tails(const Solution& solution) const {
    const double ratio =
        std::sqrt(gradient_energy(tails(solution.rate, 0)) / gradient_energy(tails(solution.u, 0)));
    return std::clamp(std::isnan(ratio) ? 0 : ratio, 1 / timeline_.end(), 10 / timeline_.shortest_time);
  }

  /// Outputs may all fall where a source passes through zero, so the field between them sets the scales too.
  void raise_natural_sizes(Quantities& quantities) {
    if (strongest_) {
      Meter meter(*discretisation_, *strongest_, {});
      at_strongest_ = owner_.formulation_.measure(meter).list;
      strongest_.reset();
    }
    for (std::size_t i = 0; i < at_strongest_.size(); ++i) {
      double& size = quantities.list[i].yardstick.natural_size;
      size = std::max(size, at_strongest_[i].yardstick.natural_size);
    }
  }

  void add_instant(int instant, const Solution& solution, const EnergyLedger& ledger, Purpose purpose,
                   Attempt& attempt) {
    const int count = count_of(timeline_.output_times);
    const auto band = [&](int index) { return (index * most_weighed_instants + count - 1) / count; };
    const bool is_first = solution.time > 0 && weighed_up_to_ == 0;
    const bool is_weighed = purpose == Purpose::estimates && solution.time > 0 &&
                            (is_first || band(count - 1 - instant) != band(count - instant));
    const double rate = is_weighed ? rate_of_tails(solution) : 0;
    Meter meter(*discretisation_, solution, {1, rate, is_weighed});
    Quantities quantities = owner_.formulation_.measure(meter);
    if (!solution.sources_are_on) quantities.set_to_zero();
    raise_natural_sizes(quantities);
    const std::size_t first_total = quantities.list.size();
    for (Quantity& total : ledger.report(solution).list) quantities.list.push_back(std::move(total));
    attempt.add_cautions(quantities.cautions);
    if (purpose != Purpose::comparison) {
      owner_.listener_(instant, attempt.unknowns, quantities.list,
                       SolvedFields(owner_.formulation_, discretisation_, solution));
    }

    std::vector<Estimate> estimates = without_errors(quantities.list);
    if (is_weighed) {
      const Factorisation& factorisation = solver_->factorisation_at(solution.u, solution.time, rate);
      std::vector<Tail> primal = tails(solution.u, rate);
      for (std::size_t cell = 0; cell < primal.size(); ++cell)
        primal[cell].add(recent_[cell], history_share / (solution.time - weighed_time_));
      estimates = estimate_errors({*discretisation_, solver_->metrics(), factorisation, primal, rate},
                                  quantities.list, meter.sensitivities(), exponents_);
      const auto cells = cell_errors_of(discretisation_->space(), overall_, exponents_).cells;
      for (std::size_t i = first_total; i < estimates.size(); ++i) estimates[i].cells = cells;
      for (std::size_t i = weighed_up_to_; i < attempt.estimates.size(); ++i)
        attempt.estimates[i].cells = estimates[i % estimates.size()].cells;
      weighed_up_to_ = attempt.estimates.size() + estimates.size();
      weighed_time_ = solution.time;
      recent_.assign(recent_.size(), {});
    }
    for (Estimate& estimate : estimates) {
      estimate.instant = instant;
      attempt.estimates.push_back(std::move(estimate));
    }
  }

  void report_progress(double time) {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_report_ < std::chrono::seconds(5)) return;
    last_report_ = now;
    owner_.log_.progress(fmt::format("t = {:.3g} s of {:.3g} s", time, timeline_.end()));
  }

  static constexpr double history_share = 0.25;

  TransientAnalysis& owner_;
  const Timeline& timeline_;
  const std::vector<double>& exponents_;
  std::shared_ptr<const Discretisation> discretisation_;
  std::unique_ptr<ImplicitSolver> solver_;
  std::vector<Tail> recent_;  ///< integrals over time
  std::vector<Tail> overall_;
  double strongest_size_ = 0;
  std::optional<Solution> strongest_;  ///< until it is measured
  std::vector<Quantity> at_strongest_;
  std::size_t weighed_up_to_ = 0;
  double weighed_time_ = 0;
  std::chrono::steady_clock::time_point last_report_ = std::chrono::steady_clock::now();
};

TransientAnalysis::TransientAnalysis(const Formulation& formulation, Listener listener, Log& log)
    : formulation_(formulation),
      listener_(std::move(listener)),
      log_(log),
      step_tolerance_(std::min(0.1 * formulation.model().description().accuracy.tolerance, 1e-3)) {}

Attempt TransientAnalysis::solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                                 const std::vector<double>& exponents) {
  Pass pass(*this, space, exponents);
  if (purpose != Purpose::comparison) {
    plan_ = {};
    Attempt attempt = pass.run(Pace::choose, purpose);
    log_.progress(fmt::format("{} time steps", 2 * plan_.levels.size()));
    return attempt;
  }
  Attempt attempt = pass.run(Pace::follow, purpose);
  const Attempt hurried = attempt.failure.empty() ? pass.run(Pace::hurry, purpose) : attempt;
  attempt.failure = hurried.failure;
  const double margin = step_margin(formulation_.model());
  for (std::size_t i = 0; i < attempt.estimates.size() && attempt.failure.empty(); ++i) {
    attempt.estimates[i].step_error =
        margin * std::abs(attempt.estimates[i].reported.value - hurried.estimates[i].reported.value);
  }
  return attempt;
}

// Rates converge at second order, and the steps' own error estimate at fourth.
bool TransientAnalysis::tighten(double factor) {
  if (step_tolerance_ <= tightest_step_tolerance) return false;
  const double reached =
      plan_.greatest_error > 0 ? std::min(step_tolerance_, plan_.greatest_error) : step_tolerance_;
  step_tolerance_ = std::max(reached * std::clamp(std::pow(factor, 1.5), 1e-3, 0.3), tightest_step_tolerance);
  return true;
}

}  // namespace eddy2d
