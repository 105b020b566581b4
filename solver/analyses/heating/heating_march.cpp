// The steps are those of time_stepper.cpp, and their embedded error chooses their length by the textbook rule
// (Hairer, Norsett and Wanner, Solving Ordinary Differential Equations I, 1993, section II.4). The matrices
// change all the time, so nothing is gained by keeping to a few lengths, as a transient does.

#include "analyses/heating/heating_march.h"

#include <fmt/core.h>

#include <utility>

namespace eddy2d {
namespace {

/// Of the time to the next stop: the two steps across a break, and the first one after it.
constexpr double share_across_break = 1e-9;
constexpr double share_after_break = 0.03;
/// Of the run. A step that fails at this length will fail at any.
constexpr double shortest_step = 1e-13;
constexpr int most_planned_halvings = 10;
/// The next step aims at this share of the length that the error allows, within these factors of the last.
constexpr double step_safety = 0.9;
constexpr double greatest_step_growth = 4;
constexpr double greatest_step_cut = 0.15;
constexpr double cut_after_failure = 0.3;
/// A step with this many times its allowed error is still taken, as the errors of all are measured
/// afterwards.
constexpr double tolerated_excess = 2;
/// Of the step that an earlier march took at the same time. That one has seen what lies ahead.
constexpr double growth_over_plan = 1.5;
/// The embedded error misses most of what a quick Curie front costs. So saturated steel may fade by only this
/// times the fourth root of the tolerance in a step. That counts as so many times the error at most, since a
/// fading may jump.
constexpr double fading_per_root = 4.5;
constexpr double greatest_fading_excess = 100;
/// A step over a peak of a source is at most this many of its widths, so that some stages lie on it.
constexpr double widths_per_step = 2;

/// The search for a steady state starts with this time, in seconds, and lengthens it by this factor.
constexpr double first_pseudo_step = 1e-2;
constexpr double pseudo_step_growth = 8;
/// In kelvin and as a share of the rise. A step that goes further could pass a Curie point or a stable state.
constexpr double greatest_pseudo_change = 200;
constexpr double greatest_pseudo_share = 1;
/// Once a longer step changes the rise by less than this share, the steady state is near.
constexpr double settled_share = 0.05;
constexpr double pseudo_step_accuracy = 1e-3;
constexpr int most_pseudo_steps = 150;

}  // namespace

HeatingMarch::HeatingMarch(CoupledSolver& solver, const Timeline& timeline, HeatingPace pace,
                           HeatingPlan& plan, Hooks hooks)
    : solver_(solver),
      stepper_(solver),
      timeline_(timeline),
      pace_(pace),
      plan_(plan),
      hooks_(std::move(hooks)),
      now_(solver.cold_start()) {
  if (pace.parts == 0) earlier_ends_ = std::exchange(plan.ends, {});
}

void HeatingMarch::run() {
  const std::vector<double>& outputs = timeline_.output_times;
  auto next = timeline_.breaks.begin();
  for (int instant = 0; instant < count_of(outputs); ++instant) {
    const double time = outputs[instant];
    if (time == 0) {
      hooks_.at_output(instant, now_);
      continue;
    }
    // An output at a break gets the state just before it.
    for (; next != timeline_.breaks.end() && (next->after < time || next == timeline_.breaks.begin());
         ++next) {
      advance_to(next->before);
      cross(*next, next + 1 == timeline_.breaks.end() ? time : std::min(time, (next + 1)->before));
    }
    advance_to(next == timeline_.breaks.end() ? time : std::min(time, next->before));
    hooks_.at_output(instant, now_);
  }
}

Size HeatingMarch::size() const {
  return solver_.size_of(now_.solution.u, now_.storage).at_least({plan_.greatest_rise});
}

// The first step takes any jump of a held temperature, and the second finds the flows after it.
void HeatingMarch::cross(const Break& at, double next_stop) {
  const double length = share_across_break * std::max(next_stop - at.after, same_time * timeline_.end());
  for (const int step : {1, 2}) {
    std::optional<Moment> after = stepper_.euler_step(now_, at.after + step * length, length, pace_.accuracy);
    if (!after) fail();
    now_ = std::move(*after);
  }
  // Over so short a step, what the iteration leaves undone would look like a rate.
  now_.solution.rate.setZero();
  next_length_ = 0;
  hooks_.after_step(now_, 0, true);
}

void HeatingMarch::advance_to(double stop) {
  stop_ = stop;
  while (pace_.parts == 0 && now_.solution.time < stop) choose_step();
  while (now_.solution.time < stop) {
    const double start = now_.solution.time;
    const auto planned = std::ranges::upper_bound(plan_.ends, start);
    const double end = planned == plan_.ends.end() ? stop : std::min(*planned, stop);
    for (int part = 1; part <= pace_.parts; ++part)
      follow_step(std::lerp(start, end, 1.0 * part / pace_.parts), 0);
  }
}

double HeatingMarch::longest_step() const {
  const double start = now_.solution.time;
  const auto earlier = std::ranges::upper_bound(earlier_ends_, start);
  double length = next_length_;
  if (earlier == earlier_ends_.end()) {
    if (length == 0) length = share_after_break * (stop_ - start);
  } else if (length == 0) {
    length = *earlier - start;
  } else if (earlier != earlier_ends_.begin()) {
    const double next = earlier + 1 == earlier_ends_.end() ? 0 : *(earlier + 1) - *earlier;
    length = std::min(length, growth_over_plan * std::max(*earlier - *(earlier - 1), next));
  }
  for (auto peak = std::ranges::lower_bound(timeline_.peaks, start, {}, &Peak::time);
       peak != timeline_.peaks.end() && peak->time <= start + length; ++peak)
    length = std::min(length, std::max(widths_per_step * peak->width, (peak->time - start) / 2));
  return length;
}

void HeatingMarch::choose_step() {
  const double start = now_.solution.time;
  double length = longest_step();
  for (bool was_cut = false;; was_cut = true) {
    const double steps_left = std::ceil(step_safety * (stop_ - start) / length);
    const double end = steps_left <= 1 ? stop_ : start + (stop_ - start) / steps_left;
    const double wanted = std::exchange(length, end - start);
    std::optional<Step> step = stepper_.step(now_, length, pace_.accuracy, size(), true);
    const bool is_shortest = length < shortest_step * timeline_.end();
    if (!step) {
      if (is_shortest) fail();
      length *= cut_after_failure;
      continue;
    }
    const double rise = solver_.size_of(step->end.solution.u, step->end.storage).at_least(size()).values;
    // Until a march has shown how hot it gets, the rise is taken to go on growing as the root of the time.
    const double to_come = earlier_ends_.empty() ? std::sqrt(timeline_.end() / end) : 1;
    const double of_error =
        step->error.values / (pace_.step_tolerance * std::max(to_come * rise, CoupledSolver::least_rise));
    const double fading = solver_.fading_between(now_.solution.u, step->end.solution.u);
    const double excess = std::clamp(std::pow(fading / fading_per_root, 4) / pace_.step_tolerance, of_error,
                                     greatest_fading_excess * of_error);
    const double factor = std::clamp(step_safety * std::pow(excess, -0.25), greatest_step_cut,
                                     was_cut ? 1 : greatest_step_growth);
    if (excess > tolerated_excess && !is_shortest) {
      length *= factor;
      continue;
    }
    // A stop may have made the step far shorter than it could be.
    next_length_ = factor == greatest_step_growth ? std::max(factor * length, wanted) : factor * length;
    plan_.ends.push_back(end);
    plan_.greatest_rise = rise;
    return accept(std::move(step->end), end);
  }
}

void HeatingMarch::follow_step(double end, int depth) {
  const double start = now_.solution.time;
  if (end <= start) return;
  if (std::optional<Step> step = stepper_.step(now_, end - start, pace_.accuracy, size(), false))
    return accept(std::move(step->end), end);
  if (depth == most_planned_halvings) fail();
  follow_step((start + end) / 2, depth + 1);
  follow_step(end, depth + 1);
}

void HeatingMarch::accept(Moment end, double time) {
  const double length = time - now_.solution.time;
  now_ = std::move(end);
  now_.solution.time = time;
  hooks_.after_step(now_, length, time >= stop_);
}

void HeatingMarch::fail() const {
  throw HeatingFailure{fmt::format(
      "the iteration for the field and the temperature did not converge at t = {:g} s", now_.solution.time)};
}

// Pseudo-transient continuation (Kelley and Keyes, SIAM J. Numer. Anal. 35, 1998): backward Euler steps that
// grow. It keeps to the stable state, where Newton's method could find one that no device would stay in.
Moment find_steady_state(CoupledSolver& solver, const Vector& guess, double accuracy) {
  Moment now = solver.cold_start();
  const auto settle = [&](Vector all) {
    Moment steady = solver.cold_start();
    Vector storage;
    if (!solver.solve({0, steady.storage, 0, accuracy, {}}, all, storage)) return false;
    steady.solution.u = std::move(all);
    now = std::move(steady);
    return true;
  };
  if ((guess.size() > 0 && settle(guess)) || (!solver.parts().acts_on_field() && settle(now.solution.u)))
    return now;
  double length = first_pseudo_step;
  bool has_grown = false;
  for (int step = 0; step < most_pseudo_steps; ++step) {
    std::optional<Moment> next = TimeStepper(solver).euler_step(now, 0, length, pseudo_step_accuracy);
    const double rise = solver.size_of(now.solution.u, now.storage).values;
    const double change =
        next ? solver.size_of(next->solution.u - now.solution.u, now.storage).values : infinity;
    // The first step also takes the jump of a held temperature, however short it is.
    if (!next || (step > 0 && change > std::max(greatest_pseudo_change, greatest_pseudo_share * rise))) {
      length /= std::sqrt(pseudo_step_growth);
      has_grown = false;
      continue;
    }
    now = std::move(*next);
    if (has_grown && change <= settled_share * rise && settle(now.solution.u)) return now;
    has_grown = true;
    length *= pseudo_step_growth;
  }
  throw HeatingFailure{"no steady temperature was found; give output times to see what it does"};
}

}  // namespace eddy2d
