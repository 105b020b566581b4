// Newton's method on the period map, with the coarse derivative of period_map.cpp. Far from the solution each
// march chooses its strides and renews that derivative, and a trust region limits the steps. Near it both
// stay, so that the map is smooth, and Anderson's mixing (J. ACM 12, 1965) makes up for the coarseness. The
// numbers are empirical.

#include "analyses/periodic/shooting.h"

#include <fmt/core.h>

#include "formulations/model/repetition.h"
#include "linear/dense/balanced_lu.h"

namespace eddy2d {
namespace {

/// Below this miss, a state is near enough for its strides and its derivative to serve the periodic one.
constexpr double near_miss = 0.02;
/// The miss that is aimed at, and that which is accepted, over the tolerance of a step.
constexpr double aimed_miss = 0.3;
constexpr double accepted_miss = 1;
/// Where marches are cheap, so is this much more.
constexpr double linear_aim = 0.01;
/// A step is taken to cut the miss by this factor, until two have shown better.
constexpr double usual_contraction = 0.1;
constexpr double best_contraction = 0.01;
/// So many marches that do not halve the miss renew the derivative.
constexpr int patience = 4;
constexpr int most_marches = 80;
constexpr std::size_t mixed_steps = 6;
/// It keeps the mixing regular when steps are nearly parallel.
constexpr double mixing_ridge = 1e-9;
/// The first step may be this many times the solution. A later one may grow by that, or is halved if it turns
/// back.
constexpr double first_reach = 10;
constexpr double step_growth = 4;

}  // namespace

PeriodStops::PeriodStops(const Model& model)
    : times(model.problem().timeline.output_times), sign(has_half_wave_symmetry(model) ? -1 : 1) {
  for (int instant = 0; instant < count_of(times); ++instant) instants.push_back(instant);
  const double period = model.problem().timeline.period;
  const auto stop_at = [&](double time) {
    const auto index = std::ranges::lower_bound(times, time - narrowest_feature * period) - times.begin();
    if (index == count_of(times) || times[index] > time + narrowest_feature * period) {
      times.insert(times.begin() + index, time);
      instants.insert(instants.begin() + index, none);
    }
    return static_cast<int>(index);
  };
  closing = stop_at(period);
  if (sign < 0) closing = stop_at(period / 2);
}

Shooting::Shooting(const Formulation& formulation, ImplicitSolver& solver, const PeriodStops& stops,
                   Moment guess)
    : formulation_(formulation),
      solver_(solver),
      stops_(stops),
      map_(formulation, solver, stops.times[stops.closing], stops.sign),
      start_(std::move(guess)) {}

void Shooting::settle(double step_tolerance, Pace pace, StridePlan& plan) {
  const bool is_linear = formulation_.has_constant_matrices();
  const bool has_diodes = std::ranges::count(formulation_.model().description().circuit.elements,
                                             CircuitElement::Kind::diode, &CircuitElement::kind) > 0;
  history_.clear();
  double least = infinity;
  for (int stalls = 0, tries = 0;; ++tries) {
    const bool renews = !map_.is_ready() || miss_ > near_miss || stalls == patience;
    if (renews && pace.chooses) plan = {};
    Moment end;
    TimeMarch march(formulation_, solver_, step_tolerance, pace, plan,
                    {[&](int /*stop*/, const Moment& moment) { end = moment; },
                     [&](const Passage& passage) {
                       map_.weigh(passage.end.u, passage.storage);
                       if (renews) map_.observe(passage);
                     }});
    if (!has_diodes && !(pace.chooses && plan.strides.empty())) march.ledger().close();
    march.run(start_, std::span(stops_.times).first(stops_.closing + 1));
    if (renews) {
      map_.linearise(end);
      history_.clear();
      stalls = 0;
    }
    const double before = tries == 0 ? 0 : miss_;
    correct(end, march.size());
    const double contraction =
        before > 0 ? std::clamp(miss_ / before, best_contraction, 1.0) : usual_contraction;
    if (miss_ <= near_miss &&
        contraction * miss_ <= (is_linear ? linear_aim : 1) * aimed_miss * step_tolerance)
      return;
    stalls = miss_ < least / 2 ? 0 : stalls + 1;
    if (stalls > 1 && miss_ <= accepted_miss * step_tolerance) return;
    least = std::min(least, miss_);
  }
}

bool Shooting::accepts(const Moment& end, Size size, double step_tolerance) {
  correct(end, size);
  return miss_ <= accepted_miss * step_tolerance;
}

void Shooting::correct(const Moment& end, Size size) {
  const double sign = stops_.sign;
  const Change response = map_.response_to(sign * end.storage - start_.storage);
  Change next{sign * (end.solution.u + response.u), sign * (end.storage + response.storage)};
  const Vector step = next.storage - start_.storage;
  miss_ = std::max(solver_.size_of(next.u - start_.solution.u, step).share_of(size), map_.lumped_share(step));
  if (++marches_ > most_marches || std::isnan(miss_)) {
    throw MarchFailure{
        fmt::format("no periodic state was found in {} periods; is there a mean voltage across a winding "
                    "with no resistance, or an oscillation of the device's own?",
                    periods_marched())};
  }
  history_.push_back({next, step});
  if (history_.size() > mixed_steps) history_.pop_front();
  if (const double share = trusted_share(sign * response.storage); share < 1) {
    next = {sign * (end.solution.u + share * response.u), sign * (end.storage + share * response.storage)};
    history_.clear();
  } else {
    next = accelerated();
  }
  start_ = {{std::move(next.u), sign * end.solution.rate, formulation_.model().problem().timeline.period},
            std::move(next.storage),
            sign * end.storage_rate};
  if (!end.solution.memory) return;
  Memory memory = *end.solution.memory;
  for (Eigen::MatrixXd& of_cell : memory) {
    for (auto of_site : of_cell.colwise())
      formulation_.begin_period({of_site.data(), static_cast<std::size_t>(of_site.size())}, sign);
  }
  start_.solution.memory = std::make_shared<const Memory>(std::move(memory));
}

// A diode that stays off for a whole march, or steel that does not saturate in it, makes the step far too
// long.
double Shooting::trusted_share(const Vector& step) {
  if (formulation_.has_constant_matrices() || stops_.sign < 0) return 1;
  const double length = std::sqrt(map_.dot(step, step));
  double reach = first_reach;
  if (last_step_.size() > 0) {
    const double before = std::max(std::sqrt(map_.dot(last_step_, last_step_)), near_miss);
    reach = (map_.dot(step, last_step_) < 0 ? 0.5 : step_growth) * before;
  }
  const double share = length > reach ? reach / length : 1;
  last_step_ = share * step;
  return share;
}

Change Shooting::accelerated() const {
  const Proposal& last = history_.back();
  const int count = count_of(history_) - 1;
  Eigen::MatrixXd products(count, count);
  Eigen::MatrixXd loads(count, 1);
  for (int i = 0; i < count; ++i) {
    const Vector difference = last.step - history_[i].step;
    loads(i) = map_.dot(difference, last.step);
    for (int k = 0; k <= i; ++k)
      products(i, k) = products(k, i) = map_.dot(difference, last.step - history_[k].step);
    products(i, i) *= 1 + mixing_ridge;
  }
  Change mixed = last.state;
  if (count == 0 || !(products.diagonal().minCoeff() > 0)) return mixed;
  const Eigen::MatrixXd weights = BalancedLu<double>(products).solve(loads);
  for (int i = 0; i < count; ++i) {
    mixed.u -= weights(i) * (last.state.u - history_[i].state.u);
    mixed.storage -= weights(i) * (last.state.storage - history_[i].state.storage);
  }
  return mixed;
}

}  // namespace eddy2d
