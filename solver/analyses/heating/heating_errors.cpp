// A true adjoint of the coupled problem would run backwards in time. This heuristic of our own applies
// goal_errors.h to each field apart, and carries their errors along in one number. The comparison with a
// lower order marches the whole coupled problem again, and so shows what that misses.

#include "analyses/heating/heating_errors.h"

#include <utility>

#include "base/invariant.h"

namespace eddy2d {
namespace {

/// Each costs a few factorisations, and keeps a solution.
constexpr int most_weighed_outputs = 8;
/// The share by which the rise is changed to see what that does to the field, and how well the field is then
/// solved.
constexpr double nudge_of_rise = 2e-3;
constexpr double nudged_accuracy = 1e-4;
/// A cell's indicator is for the order below its own. One order more is trusted to cut it to this share at
/// best.
constexpr double least_decay = 0.05;
/// A front's error changes its sign as it passes the nodes, so only about this share of the loss's errors
/// builds up. Empirical.
constexpr double lasting_share = 0.25;
/// As for other values at a point.
constexpr double pointwise_margin = 2;

/// The estimates of a coarse grid are far too large, and a march on too fine a one costs more than several on
/// the way to it.
constexpr double least_share = 0.05;
/// Beside split curves a march is dear, and the temperature's own errors at an instant lie in few cells. So
/// they are cut further, and by this factor more than they need.
constexpr double least_heat_share = 0.01;
constexpr double heat_reserve = 0.2;

/// The drift may keep this share of what a result is allowed, since it falls only if all cells on a front's
/// way are refined.
constexpr double drift_room = 0.6;

/// Likewise for the results of the field, while the temperature is still to be marched again.
constexpr double least_waiting_share = 0.3;
/// The comparison with the lower order shows about this many times the drift that is estimated. Empirical.
constexpr double drift_in_comparison = 5;

Share scaled(Share share, double factor, double least) {
  if (share.least() == 1) return share;
  return {std::clamp(factor * share.of_sum, least, 1.0), std::clamp(factor * share.of_squares, least, 1.0)};
}

}  // namespace

void HeatingErrors::Drift::add(const std::vector<CellError>& more, double length) {
  cells.resize(more.size());
  for (std::size_t i = 0; i < more.size(); ++i)
    cells[i] += {length * more[i].error, more[i].xi_share, more[i].decay};
}

HeatingErrors::HeatingErrors(const Formulation& formulation, std::shared_ptr<CoupledSolver> solver,
                             std::vector<double> exponents)
    : formulation_(formulation),
      solver_(std::move(solver)),
      field_exponents_(std::move(exponents)),
      heat_exponents_(solver_->parts().corner_exponents()) {}

SolvedSystem HeatingErrors::field_system(const Vector& u, double time) const {
  const HeatedField& field = solver_->field();
  const std::vector<CellMetric> metrics = field.metrics(u, time);
  return {field.discretisation(), metrics,
          surpluses_of(field.discretisation()->space(), metrics, u.data(), field.rate().imag()),
          field.rate()};
}

SolvedSystem HeatingErrors::heat_system(const Vector& rise, double rate) const {
  const std::vector<CellMetric>& metrics = solver_->heat_solver().metrics();
  return {solver_->heat(), metrics, surpluses_of(solver_->heated(), metrics, rise.data(), rate), rate};
}

double HeatingErrors::rate_at(double time) const {
  return solver_->parts().is_steady() ? 0 : 1 / (time - last_break_);
}

std::vector<CellError> HeatingErrors::on_whole_grid(const std::vector<CellError>& heated) const {
  std::vector<CellError> cells(solver_->heated().whole().cell_count());
  for (int cell = 0; cell < count_of(heated); ++cell)
    cells[solver_->heated().whole_cell(cell)] = heated[cell];
  return cells;
}

void HeatingErrors::add_step(const Moment& moment, double length, bool is_at_stop) {
  if (length == 0) {
    last_break_ = moment.solution.time;
    return;
  }
  add_heat_drift(moment, length);
  // A look at the field costs most where the steps cannot share its matrix, and those steps are short.
  if (solver_->splits_curves() && unseen_time_ == 0 && !is_at_stop) {
    unseen_time_ = length;
  } else {
    add_field_drift(moment, std::exchange(unseen_time_, 0) + length);
  }
}

void HeatingErrors::add_field_drift(const Moment& moment, double length) {
  HeatedField& field = solver_->field();
  const Solution solution = field.solution(solver_->field_of(moment.solution.u), moment.solution.time);
  Meter meter(*field.discretisation(), solution, field.meter_settings(true));
  const std::vector<Region>& regions = formulation_.model().description().regions;
  Quantity heat;
  for (const Quantity& quantity : formulation_.measure(meter).list) {
    const auto region = std::ranges::find(regions, quantity.reported.owner, &Region::name);
    if (region != regions.end() && region->material.thermal &&
        (quantity.reported.quantity == "loss" || quantity.reported.quantity == "hysteresis_loss"))
      heat.measure += quantity.measure;
  }
  // The next step starts from this matrix too.
  const Factorisation& factorisation = field.factorise(solution.u, solution.time);
  GoalErrors errors(field_system(solution.u, solution.time), {heat}, meter.take_sensitivities(),
                    field_exponents_);
  field_drift_.error += length * lasting_share * errors.estimate(factorisation, solution.u, {}).front().error;
  field_drift_.whole += length * heat.measure.value.real();
  field_drift_.add(errors.cell_errors(factorisation, {{{0, 1}}}).front(), length);
}

void HeatingErrors::add_heat_drift(const Moment& moment, double length) {
  const Vector rise = solver_->rise_of(moment.solution.u);
  const double rate = rate_at(moment.solution.time);
  const std::vector<CellError> cells =
      cell_errors_of(solver_->heated(), heat_system(rise, rate).surpluses, heat_exponents_);
  for (const CellError& cell : cells)
    heat_drift_.error += length * cell.error * std::max<double>(cell.decay, least_decay);
  heat_drift_.whole +=
      length * rise.dot(solver_->heat()->multiply(solver_->heat_solver().blocks(), 1, rate, rise)).real();
  heat_drift_.add(on_whole_grid(cells), length);
}

bool HeatingErrors::weighs(int instant) const {
  const std::vector<double>& times = formulation_.model().problem().timeline.output_times;
  const int count = count_of(times);
  return count == 0 || (times[instant] > 0 && (instant + 1) * most_weighed_outputs / count >
                                                  instant * most_weighed_outputs / count);
}

void HeatingErrors::weigh(int instant, Instant state) {
  HeatedField& field = solver_->field();
  const double rate = rate_at(state.time);
  const Factorisation& of_field = field.factorise(state.u, state.time);
  const int field_count = count_of(state.of_field.quantities);
  weighed_.push_back({instant, state.time, rate, state.u, state.rise,
                      GoalErrors(field_system(state.u, state.time), std::move(state.of_field.quantities),
                                 std::move(state.of_field.sensitivities), field_exponents_),
                      field_count});
  Weighed& weighed = weighed_.back();
  weighed.estimates = weighed.of_field.estimate(of_field, state.u, field.doubt());
  find_gains(weighed);
  if (state.of_heat.quantities.empty()) return;
  const Factorisation& of_heat = solver_->factorise_heat(state.rise, state.time, rate);
  const SolvedSystem heat = heat_system(state.rise, rate);
  GoalErrors& errors = weighed.of_heat.emplace(heat, std::move(state.of_heat.quantities),
                                               std::move(state.of_heat.sensitivities), heat_exponents_);
  std::ranges::move(errors.estimate(of_heat, state.rise, {}), std::back_inserter(weighed.estimates));
  add_rivals(state.hot_spots, heat, weighed);
  // An energy that no heated region takes in has the relative error of its power.
  for (Estimate& estimate : std::span(weighed.estimates).subspan(field_count)) {
    const int power = power_of(estimate.reported, weighed);
    if (power == none || weighed.estimates[power].reported.value == 0.0) continue;
    estimate.error = weighed.estimates[power].error *
                     std::abs(estimate.reported.value / weighed.estimates[power].reported.value);
  }
}

int HeatingErrors::power_of(const Value& energy, const Weighed& weighed) {
  if (energy.quantity != "input_energy" && energy.quantity != "dissipated_energy") return none;
  const auto power = std::ranges::find_if(weighed.estimates, [&](const Estimate& estimate) {
    return estimate.reported.owner == energy.owner && estimate.reported.quantity == "loss";
  });
  return power == weighed.estimates.end() ? none : static_cast<int>(power - weighed.estimates.begin());
}

void HeatingErrors::add_rivals(const std::vector<std::vector<HotSpot>>& hot_spots, const SolvedSystem& system,
                               Weighed& weighed) const {
  const std::vector<Region>& regions = formulation_.model().description().regions;
  for (int index = weighed.field_count; index < count_of(weighed.estimates); ++index) {
    Estimate& estimate = weighed.estimates[index];
    if (estimate.reported.quantity != max_temperature) continue;
    const double highest = estimate.reported.value.real() - solver_->parts().heating().initial_temperature;
    std::vector<CellError> cells(solver_->heated().cell_count());
    for (int region = 0; region < count_of(regions); ++region) {
      if (estimate.reported.owner != "total" && estimate.reported.owner != regions[region].name) continue;
      for (const HotSpot& spot : hot_spots[region]) {
        const Cell& cell = solver_->heated().grid().cells[spot.cell];
        const Surplus& surplus = system.surpluses[spot.cell];
        const double error =
            pointwise_margin * remainder_of(cell, surplus, heat_exponents_).with_adjoint *
            pointwise_errors(cell.order, system.metrics[spot.cell], surplus, weighed.rate)[value_slot];
        const double beyond = std::max(spot.value + error - highest, 0.0);
        estimate.error = std::max(estimate.error, beyond);
        cells[spot.cell] = {beyond, static_cast<float>(surplus.xi_share),
                            static_cast<float>(std::sqrt(surplus.decay))};
      }
    }
    weighed.rivals.push_back({index, on_whole_grid(cells)});
  }
}

void HeatingErrors::find_gains(Weighed& weighed) {
  weighed.gains.assign(weighed.field_count, 0);
  if (!solver_->parts().acts_on_field()) return;
  HeatedField& field = solver_->field();
  field.warm((1 - nudge_of_rise) * weighed.rise);
  Vector u = weighed.u;
  field.solve(u, weighed.time, nudged_accuracy);
  const Solution solution = field.solution(std::move(u), weighed.time);
  Meter meter(*field.discretisation(), solution, field.meter_settings(false));
  const Quantities nudged = formulation_.measure(meter);
  for (int i = 0; i < weighed.field_count; ++i)
    weighed.gains[i] =
        std::abs(nudged.list[i].reported.value - weighed.estimates[i].reported.value) / nudge_of_rise;
  field.warm(weighed.rise);
}

void HeatingErrors::finish(std::vector<Estimate>& estimates) {
  const int each = count_of(estimates) / count_of(drifts_);
  std::vector<double> built_up(each, 0);
  own_and_drift_.assign(estimates.size(), {});
  auto weighed = weighed_.begin();
  for (int i = 0; i < count_of(estimates); ++i) {
    Estimate& estimate = estimates[i];
    if (estimate.instant > weighed->instant) ++weighed;
    EDDY2D_ASSERT(weighed != weighed_.end(), "the last instant is weighed");
    const int index = i % each;
    if (index >= count_of(weighed->estimates)) continue;
    const Estimate& own = weighed->estimates[index];
    const double start =
        estimate.reported.unit == celsius ? solver_->parts().heating().initial_temperature : 0;
    built_up[index] = std::max(built_up[index], std::abs(estimate.reported.value - start));
    const bool is_of_field = index < weighed->field_count;
    const double drift = drifts_[estimate.instant] * (is_of_field ? weighed->gains[index] : built_up[index]);
    // A ratio has no value while the sources are off.
    if (!estimate.reported.is_finite || !std::isfinite(own.error + own.step_error + drift)) continue;
    own_and_drift_[i] = {own.error, drift};
    estimate.error = std::hypot(own.error, drift);
    estimate.step_error += own.step_error;
    estimate.depends_on_field = own.depends_on_field || !is_of_field;
  }
}

void HeatingErrors::add_demands(Weighed& weighed, std::span<const Share> shares,
                                std::vector<Demand>& demands) {
  const auto fails = [](std::span<const Share> some) {
    return std::ranges::any_of(some, [](Share share) { return share.least() < 1; });
  };
  if (const auto own = shares.first(weighed.field_count); fails(own)) {
    solver_->field().warm(weighed.rise);
    std::ranges::move(weighed.of_field.locate(solver_->field().factorise(weighed.u, weighed.time), own),
                      std::back_inserter(demands));
  }
  if (const auto own = shares.subspan(weighed.field_count); weighed.of_heat && fails(own)) {
    for (const Demand& demand :
         weighed.of_heat->locate(solver_->factorise_heat(weighed.rise, weighed.time, weighed.rate), own))
      demands.push_back({on_whole_grid(demand.cells), demand.share});
  }
  for (const Rivals& rivals : weighed.rivals) {
    if (shares[rivals.index].least() < 1)
      demands.push_back({rivals.cells, {1, shares[rivals.index].least()}});
  }
}

bool HeatingErrors::has_drifted(int index, double room) const {
  return drift_in_comparison * own_and_drift_[index][1] > room;
}

// What may remain of an error is shared between its two parts as their roots are, so a small part is left
// alone.
std::vector<Demand> HeatingErrors::locate(std::span<const Share> shares, bool is_marched_again) {
  const std::size_t each = shares.size() / drifts_.size();
  std::vector<Demand> demands;
  Share of_drift;
  std::size_t next = 0;
  for (Weighed& weighed : weighed_) {
    std::vector<Share> of_own(each);
    for (; next < (weighed.instant + 1) * each; ++next) {
      const auto [own, drift] = own_and_drift_[next];
      if (shares[next].least() == 1 || next % each >= weighed.estimates.size()) continue;
      const auto index = static_cast<int>(next % each);
      const double level = (own + drift) / (std::sqrt(own) + std::sqrt(drift));
      const bool has_reserve = index >= weighed.field_count && solver_->splits_curves();
      const double least = has_reserve                    ? least_heat_share
                           : index >= weighed.field_count ? least_share
                           : is_marched_again             ? least_waiting_share
                                                          : 0;
      const int power = power_of(weighed.estimates[index].reported, weighed);
      Share& of_cause = of_own[power == none ? index : power];
      if (own > 0)
        of_cause = of_cause.at_most(
            scaled(shares[next], (has_reserve ? heat_reserve : 1) * level / std::sqrt(own), least));
      // The estimates of another instant do not show where a front was at this one.
      const bool is_unexplained = own + drift == 0 || next < weighed.instant * each;
      if (is_unexplained || drift > 0)
        of_drift = of_drift.at_most(scaled(
            shares[next],
            is_unexplained ? 1 : std::max(level / std::sqrt(drift), drift_room * (own + drift) / drift),
            least_share));
    }
    add_demands(weighed, of_own, demands);
  }
  if (of_drift.least() == 1 || !is_marched_again) return demands;
  std::vector<CellError> cells(solver_->heated().whole().cell_count());
  for (const Drift* drift : {&field_drift_, &heat_drift_}) {
    double sum = 0;
    for (const CellError& cell : drift->cells) sum += cell.error;
    for (std::size_t i = 0; i < drift->cells.size() && sum > 0; ++i) {
      CellError cell = drift->cells[i];
      cell.error *= drift->share() / sum;
      cells[i] += cell;
    }
  }
  demands.push_back({std::move(cells), of_drift});
  return demands;
}

}  // namespace eddy2d
