// The method of lines, on one grid for both fields and all times. The grid's error and that of the steps are
// estimated apart, each from a repeated march of the coupled problem, and added. The scheme is our own, and
// its shares are empirical.

#include "analyses/heating/heating.h"

#include <fmt/core.h>

#include <utility>

#include "accuracy/comparison.h"
#include "accuracy/judge.h"
#include "analyses/heartbeat.h"
#include "analyses/solved_fields.h"
#include "fem/spaces/mixed_order_space.h"
#include "formulations/heat/range_watch.h"
#include "formulations/model/source_timeline.h"

namespace eddy2d {
namespace {

/// The embedded error of a step can be thirty times too small where a front passes within it. The tighter the
/// tolerance, the better such a front is resolved, so the goal for that error is a power of the tolerance,
/// and at most a share of it.
constexpr double step_factor = 2e-3;
constexpr double step_power = 0.6;
constexpr double greatest_step_share = 0.3;
/// Where saturated steel passes its Curie point it is at most this share, since a step's error grows
/// afterwards. Short steps there cost little more than long ones, as each takes fewer rounds.
constexpr double front_step_share = 1.2e-2;
/// A further march costs more there than a finer grid, and estimates scatter from one to the next. So all
/// errors aim at this share of their allowance.
constexpr double front_aim = 0.25;
/// Where no error is estimated, nothing would show what the steps leave.
constexpr double blind_step_share = 0.2;
/// A grid that is unlikely to be the last is marched with longer steps and looser iterations: the first one
/// by this factor, and any other by this share of the excess of the temperature's errors before it.
constexpr double greatest_loosening = 20;
constexpr double loosening_per_excess = 0.05;
/// With so great an excess by the estimates alone, a march at the lower order would only confirm it.
constexpr double hopeless_heating_excess = 3;
constexpr double tightest_heating_step = 1e-11;
/// What an iteration may leave, over the tolerance: at a stage, and in a steady state.
constexpr double stage_share = 0.05;
constexpr double steady_share = 5e-4;
/// A looser tolerance does not loosen the steps and iterations, which must stay where they converge steadily.
constexpr double loosest_heating_tolerance = 5e-3;
/// A temperature is kept once its errors leave this share of their allowance to the steps, which is more than
/// the loop gives those.
constexpr double room_for_steps = 0.36;
/// So many passes may keep it, since what the field's results lack may be the temperature's fault after all.
constexpr int most_revisits = 4;
/// That which is left in a steady state enters its bars this many times, since near a runaway a small
/// residual hides a larger error.
constexpr double steady_margin = 20;
/// Halving the steps is trusted to cut their error to q, and the iterations are tightened to match. The
/// margin is q / (1 - q), for 0.63, or for a half where the steps are as short as a saturated front makes
/// them.
constexpr double halving_margin = 1.7;
constexpr double front_halving_margin = 1;
constexpr double halved_accuracy = 0.25;
/// One tightening is enough to be worth another march, and not more than an estimate can foresee.
constexpr double mildest_heating_cut = 0.4;
constexpr double deepest_heating_cut = 0.02;
/// A field below this share of the strongest so far is that of a switch's leak.
constexpr double least_field_share = 1e-6;
/// An iteration fails where a property falls to zero, which may be this share of a region's range short of
/// it.
constexpr double slack_at_failure = 0.05;

bool has_saturated_front(const Formulation& formulation) {
  const Model& model = formulation.model();
  return model.problem().has_potential() &&
         std::ranges::any_of(model.description().regions, [](const Region& region) {
           return region.material.curve && region.material.thermal && region.material.thermal->fading;
         });
}

bool is_ratio(const Value& value) { return value.unit == "ohm" || value.unit == "H" || value.unit == "A/Wb"; }

}  // namespace

/// One march, one search for the steady state, or one visit to the output times of an earlier march.
class HeatingAnalysis::Run {
 public:
  /// With `is_heard` its results may be the final ones.
  Run(HeatingAnalysis& owner, History& history, bool is_heard)
      : owner_(owner),
        history_(history),
        solver_(*history.solver),
        is_heard_(is_heard),
        watch_(solver_.parts(), solver_.heated()) {
    history.attempt.unknowns =
        solver_.field().discretisation()->whole_unknown_count() + solver_.heat()->whole_unknown_count();
  }

  void march(HeatingPace pace) {
    accuracy_ = pace.accuracy;
    guarded([&] {
      HeatingMarch(solver_, owner_.timeline_, pace, owner_.plan_,
                   {std::bind_front(&Run::add_output, this), std::bind_front(&Run::add_step, this)})
          .run();
    });
  }

  void settle(const Vector& guess) {
    accuracy_ = steady_share / stage_share * owner_.accuracy_;
    guarded([&] {
      const Moment steady = find_steady_state(solver_, guess, accuracy_);
      add_step(steady, 1, true);
      add_output(0, steady);
      for (Estimate& estimate : history_.attempt.estimates)
        estimate.step_error = steady_margin * accuracy_ * std::abs(estimate.reported.value);
    });
  }

  /// The results of the heat stay those of `earlier`, with their errors.
  void revisit(const History& earlier) {
    accuracy_ = owner_.accuracy_;
    history_.attempt.cautions = earlier.attempt.cautions;
    const std::size_t each = earlier.attempt.estimates.size() / earlier.outputs.size();
    guarded([&] {
      for (int instant = 0; instant < count_of(earlier.outputs); ++instant) {
        const Solution& output = earlier.outputs[instant];
        history_.is_off.push_back(earlier.is_off[instant]);
        HeatingErrors::Instant state =
            solve_field(instant, solver_.guess_from(earlier.solver->heated(), output.u), output.time);
        const std::size_t known = state.of_field.quantities.size();
        add_results(instant, std::move(state),
                    std::span(earlier.attempt.estimates).subspan(instant * each + known, each - known));
      }
    });
  }

 private:
  void guarded(const std::function<void()>& work) {
    try {
      work();
    } catch (const HeatingFailure& failure) {
      if (is_heard_) watch_.require_valid(slack_at_failure);
      history_.attempt.failure = failure.cause;
    }
    history_.attempt.add_cautions(watch_.cautions());
  }

  [[nodiscard]] bool weighs(int instant) const { return history_.errors && history_.errors->weighs(instant); }
  [[nodiscard]] double field_size(const Vector& all) const {
    return solver_.field().discretisation()->nodal_size(solver_.field_of(all));
  }

  void add_step(const Moment& moment, double length, bool is_at_stop) {
    if (strongest_ == 0) history_.first_state = moment.solution.u;
    strongest_ = std::max(strongest_, field_size(moment.solution.u));
    if (is_heard_) {
      watch_.add(solver_.rise_of(moment.solution.u), solver_.loss(), moment.solution.time);
      watch_.require_valid();
    }
    if (history_.errors) history_.errors->add_step(moment, length, is_at_stop);
    if (!solver_.parts().is_steady() && heartbeat_.is_due())
      owner_.log_.progress(
          fmt::format("t = {:.3g} s of {:.3g} s", moment.solution.time, owner_.timeline_.end()));
  }

  /// At the very temperature of a state, and better than a stage needs it.
  HeatingErrors::Instant solve_field(int instant, const Vector& all, double time) {
    HeatedField& field = solver_.field();
    HeatingErrors::Instant state{time, solver_.field_of(all), solver_.rise_of(all), {}, {}, {}};
    field.warm(state.rise);
    if (!field.solve(state.u, time, accuracy_))
      throw HeatingFailure{fmt::format("Newton's method did not converge for the field at t = {:g} s", time)};
    const Solution solution = field.solution(state.u, time);
    Meter meter(*field.discretisation(), solution, field.meter_settings(weighs(instant)));
    Quantities quantities = owner_.formulation_.measure(meter);
    history_.attempt.add_cautions(quantities.cautions);
    for (Quantity& quantity : quantities.list) {
      Value& value = quantity.reported;
      if (!is_ratio(value) || (!history_.is_off[instant] && std::isfinite(std::abs(value.value)))) continue;
      value.value = 0;
      value.is_finite = false;
      quantity.measure = {};
      quantity.error_scale.natural_size = 0;
    }
    state.of_field = {std::move(quantities.list), meter.take_sensitivities()};
    return state;
  }

  void add_output(int instant, const Moment& moment) {
    history_.outputs.push_back({moment.solution.u, {}, moment.solution.time});
    history_.is_off.push_back(field_size(moment.solution.u) < least_field_share * strongest_);
    HeatingErrors::Instant state = solve_field(instant, moment.solution.u, moment.solution.time);
    HeatAccounts accounts = solver_.accounts(moment);
    const Solution solution{state.rise, {}, state.time};
    Meter meter(*solver_.heat(), solution, {1, 0, weighs(instant)});
    state.of_heat.quantities = measure_heat(owner_.heat_, accounts, meter).list;
    state.of_heat.sensitivities = meter.take_sensitivities();
    state.hot_spots = std::move(accounts.hot_spots);
    if (history_.errors) history_.errors->pass_output();
    const std::vector<Estimate> of_heat = without_errors(state.of_heat.quantities);
    add_results(instant, std::move(state), of_heat);
  }

  void add_results(int instant, HeatingErrors::Instant state, std::span<const Estimate> of_heat) {
    HeatedField& field = solver_.field();
    Attempt& attempt = history_.attempt;
    std::vector<Estimate> estimates = without_errors(state.of_field.quantities);
    estimates.insert(estimates.end(), of_heat.begin(), of_heat.end());
    std::vector<Quantity> quantities;
    for (const Estimate& estimate : estimates) {
      attempt.estimates.emplace_back(estimate).instant = instant;
      quantities.push_back({estimate.reported, {}, estimate.error_scale});
    }
    const auto fields = std::make_shared<const SolvedFields>(owner_.formulation_, field.discretisation(),
                                                             field.solution(state.u, state.time, true));
    if (solver_.parts().is_steady()) {
      attempt.fields.push_back(fields);
    } else if (is_heard_) {
      owner_.listener_(instant, attempt.unknowns, quantities, *fields);
    }
    if (weighs(instant)) history_.errors->weigh(instant, std::move(state));
  }

  HeatingAnalysis& owner_;
  History& history_;
  CoupledSolver& solver_;
  bool is_heard_;
  RangeWatch watch_;
  Heartbeat heartbeat_;
  double accuracy_ = 0;  ///< of the field at an output
  double strongest_ = 0;
};

HeatingAnalysis::HeatingAnalysis(const Formulation& formulation, Listener listener, Log& log)
    : formulation_(formulation), heat_(formulation), listener_(std::move(listener)), log_(log) {
  const Accuracy& accuracy = formulation.model().description().accuracy;
  const double tolerance =
      std::min(accuracy.tolerance, loosest_heating_tolerance) * (accuracy.adapt ? 1 : blind_step_share);
  step_tolerance_ = std::min(step_factor * std::pow(tolerance, step_power), greatest_step_share * tolerance);
  if (has_saturated_front(formulation))
    step_tolerance_ = std::min(step_tolerance_, front_step_share * tolerance);
  accuracy_ = stage_share * tolerance;
  if (!heat_.parts().is_steady()) timeline_ = timeline_on_mesh(formulation.model());
}

HeatingPace HeatingAnalysis::pace(int parts) const {
  double accuracy = loosening_ * accuracy_;
  // What a looser iteration leaves at such a front would pass for the error of a step.
  if (has_saturated_front(formulation_))
    accuracy = std::min(accuracy, stage_share * loosest_heating_tolerance);
  return {loosening_ * step_tolerance_, (parts > 1 ? halved_accuracy : 1) * accuracy, parts};
}

Attempt HeatingAnalysis::solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                               const std::vector<double>& exponents) {
  if (purpose == Purpose::comparison && revisits_ == 0 && !heat_.parts().is_steady() &&
      heat_excess() > hopeless_heating_excess) {
    // The loop refines on without it. Should it stop here after all, `confirm` makes up for it.
    Attempt skipped;
    skipped.failure = "the comparison was left out";
    return skipped;
  }
  Attempt attempt = revisits_ > 0 ? revisit(space, purpose, exponents) : march(space, purpose, exponents);
  if (purpose != Purpose::comparison) {
    judged_.estimates = attempt.estimates;
  } else if (attempt.failure.empty()) {
    add_comparison(judged_, attempt);
  }
  return attempt;
}

Attempt HeatingAnalysis::march(const std::shared_ptr<const Space>& space, Purpose purpose,
                               const std::vector<double>& exponents) {
  const bool is_comparison = purpose == Purpose::comparison;
  if (purpose == Purpose::estimates && !heat_.parts().is_steady())
    loosening_ =
        is_tightened_ ? 1 : std::clamp(loosening_per_excess * heat_excess(), 1.0, greatest_loosening);
  lower_ = {};
  halved_.reset();
  if (!is_comparison) is_tightened_ = false;
  History history{std::make_shared<CoupledSolver>(formulation_, heat_, space)};
  // The loop may start anew, on a grid that the last one does not lead to. A poor guess then only costs time.
  const Vector guess = latest_.first_state.size() > 0
                           ? history.solver->guess_from(latest_.solver->heated(), latest_.first_state)
                           : Vector();
  if (guess.size() > 0) history.solver->strong_field() = history.solver->field_of(guess);
  History& kept = (is_comparison ? lower_ : latest_) = std::move(history);
  if (purpose == Purpose::estimates)
    kept.errors = std::make_shared<HeatingErrors>(formulation_, kept.solver, exponents);
  Run run(*this, kept, !is_comparison);
  if (heat_.parts().is_steady()) {
    run.settle(guess);
  } else {
    try {
      run.march(pace(is_comparison ? 1 : 0));
    } catch (const InputError&) {
      // Long steps may overshoot to where a property fails, so only short ones can tell.
      if (is_comparison || loosening_ == 1) throw;
      is_tightened_ = true;
      return march(space, purpose, exponents);
    }
    if (!is_comparison) log_.progress(fmt::format("{} time steps", plan_.ends.size()));
  }
  return completed(kept);
}

Attempt HeatingAnalysis::revisit(const std::shared_ptr<const Space>& space, Purpose purpose,
                                 const std::vector<double>& exponents) {
  const bool is_comparison = purpose == Purpose::comparison;
  History visit{std::make_shared<CoupledSolver>(formulation_, heat_, space)};
  if (!is_comparison) {
    visit.errors = std::make_shared<HeatingErrors>(formulation_, visit.solver, exponents);
    visit.errors->take_drifts(*latest_.errors);
    log_.progress("the temperatures are kept");
  }
  Run(*this, visit, !is_comparison).revisit(is_comparison ? lower_ : latest_);
  return completed(visit);
}

Attempt HeatingAnalysis::completed(History& history) {
  if (!history.errors || !history.attempt.failure.empty()) return history.attempt;
  history.errors->finish(history.attempt.estimates);
  Attempt attempt = history.attempt;
  attempt.locate = [this, errors = history.errors](std::span<const Share> shares) {
    if (is_temperature_final(shares, *errors)) {
      // Where the field's own errors ask for nothing, the temperature is at fault after all.
      std::vector<Demand> demands = errors->locate(shares, false);
      ++revisits_;
      if (!demands.empty()) return demands;
    }
    revisits_ = 0;
    return has_saturated_front(formulation_) ? errors->locate(with_reserve(shares), true)
                                             : errors->locate(shares, true);
  };
  return attempt;
}

std::vector<Share> HeatingAnalysis::with_reserve(std::span<const Share> shares) const {
  const Accuracy& accuracy = formulation_.model().description().accuracy;
  const std::vector<Allowance> allowances = allowances_for(judged_.estimates, accuracy, accuracy.tolerance);
  std::vector<Share> stricter(shares.begin(), shares.end());
  for (int i = 0; i < count_of(allowances); ++i) {
    const double goal = front_aim * allowances[i].allowed();
    const double error = judged_.estimates[i].error;
    if (goal > 0 && error > goal) stricter[i] = stricter[i].at_most({goal / error, goal / error});
  }
  return stricter;
}

double HeatingAnalysis::heat_excess() const {
  if (judged_.estimates.empty() || !latest_.attempt.failure.empty()) return infinity;
  const Accuracy& accuracy = formulation_.model().description().accuracy;
  const std::vector<Allowance> allowances = allowances_for(judged_.estimates, accuracy, accuracy.tolerance);
  double excess = 0;
  for (int i = 0; i < count_of(allowances); ++i) {
    const double error =
        latest_.errors->is_of_field(i) ? latest_.errors->drift_of(i) : judged_.estimates[i].bar();
    if (error > 0) excess = std::max(excess, error / allowances[i].allowed());
  }
  return excess;
}

bool HeatingAnalysis::is_temperature_final(std::span<const Share> shares, const HeatingErrors& errors) const {
  if (heat_.parts().is_steady() || !lower_.solver || !lower_.attempt.failure.empty() ||
      revisits_ == most_revisits || is_tightened_)
    return false;
  const Accuracy& accuracy = formulation_.model().description().accuracy;
  const std::vector<Allowance> allowances = allowances_for(judged_.estimates, accuracy, accuracy.tolerance);
  for (int i = 0; i < count_of(allowances); ++i) {
    const Estimate& estimate = judged_.estimates[i];
    // The first try is cheap beside a march, and is made while there is any hope.
    const double room = revisits_ == 0 ? allowances[i].allowed() : shares[i].least() * estimate.error;
    if (errors.is_of_field(i)
            ? shares[i].least() < 1 && errors.has_drifted(i, room)
            : shares[i].least() < 1 || estimate.bar() > (1 - room_for_steps) * allowances[i].allowed())
      return false;
  }
  return true;
}

// Each value takes the change that halving the steps makes at the lower order: the combination technique
// (Griebel, Schneider and Zenger, 1992). How that change depends on the order is part of the comparison.
void HeatingAnalysis::confirm(Attempt& attempt) {
  if (heat_.parts().is_steady()) return;
  if (!lower_.solver) {
    add_comparison(attempt, march(std::make_shared<const MixedOrderSpace>(
                                      with_lower_order(latest_.solver->heated().whole().grid())),
                                  Purpose::comparison, {}));
    if (!attempt.failure.empty()) return;
  }
  if (!halved_) {
    History finer{lower_.solver};
    Run(*this, finer, false).march(pace(2));
    halved_ = std::move(finer.attempt);
  }
  add_step_errors(attempt, lower_.attempt.estimates, *halved_,
                  has_saturated_front(formulation_) ? front_halving_margin : halving_margin);
  for (std::size_t i = 0; i < attempt.estimates.size() && attempt.failure.empty(); ++i)
    attempt.estimates[i].reported.value +=
        halved_->estimates[i].reported.value - lower_.attempt.estimates[i].reported.value;
}

bool HeatingAnalysis::tighten(double factor) {
  if (step_tolerance_ <= tightest_heating_step) return false;
  const double reached = pace(0).step_tolerance;
  const double cut = std::clamp(factor, deepest_heating_cut, mildest_heating_cut);
  step_tolerance_ = std::clamp(cut * reached, tightest_heating_step, step_tolerance_);
  accuracy_ *= std::min(1.0, cut * loosening_);
  is_tightened_ = true;
  return true;
}

void HeatingAnalysis::hide_undefined(Attempt& attempt) const {
  for (std::size_t i = 0; i < std::min(attempt.estimates.size(), judged_.estimates.size()); ++i)
    attempt.estimates[i].reported.is_finite =
        attempt.estimates[i].reported.is_finite && judged_.estimates[i].reported.is_finite;
}

Quantities blank_heat_results(const Formulation& formulation) {
  Meter blank;
  return measure_heat(HeatConduction(formulation), HeatAccounts(formulation), blank);
}

}  // namespace eddy2d
