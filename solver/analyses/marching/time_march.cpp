// Step control for d/dt m(u) + k(u, t) = 0, by the error estimates of strider.cpp. The
// controller is our own: it only halves and doubles, between the breaks of the sources and the output times,
// and a later march can repeat its strides. It limits local errors; the bars come from such repeats. Numbers
// for which no derivation is given are empirical.

#include "analyses/marching/time_march.h"

#include <fmt/core.h>

#include <bit>
#include <numeric>
#include <utility>

#include "analyses/marching/guards.h"
#include "base/invariant.h"
#include "formulations/moving/collisions.h"

namespace eddy2d {
namespace {

/// The shortest stride is 2^-28, or 4e-9, of its interval, so that a difference over it keeps some digits.
constexpr int deepest_level = 28;
/// A difference over that stride has about this much rounding, which may take only a share of the tolerance.
constexpr double rounding_of_shortest = 1e-7;
constexpr double rounding_share = 0.1;
/// That share has room for a solution so many times its change in an interval. Beyond that the steps across
/// a break grow, up to the second share of the tolerance times the interval.
constexpr double least_ripple_ratio = 10;
constexpr double longest_jump = 0.1;
/// The roughness of the energy is that of a second-order rule, and Simpson's is far better.
constexpr double roughness_share = 0.2;
/// The rounding of a solid conductor's voltage grows as its stride shrinks, so cutting a short one for a
/// rough input would never end. Below the first share of its interval, or the second over the tolerance, such
/// a stride takes its input from the balance of energy.
constexpr double short_for_input = 6e-5;
constexpr double rounding_of_input = 3e-10;
/// With hysteresis the rates jump wherever a play starts to slide, and a step across a jump gets them wrong.
/// So the way to an output ends in two pieces of this share: the first takes up what error Newton's method
/// has left, and the second gives the rates.
constexpr double last_share = 1.0 / 1024;
/// The first strides on the way to an output have at least this level, so that backward ones end it.
constexpr int starting_level = 3;
/// The steps across a break are of first order, so they may take only this share of a pulse that follows it.
constexpr double share_of_pulse = 1e-5;
/// Those steps last at least this many times the half width of the break, so that they end well beyond it.
constexpr double break_clearance = 4;

/// The time at which a diode switches is found by halving, to this share of the tolerance times the interval.
/// The steps across it leave the square of that.
constexpr double switching_share = 0.01;
/// Of that span, for the step that finds the derivatives after it.
constexpr double after_switching = 1.0 / 8;

/// A static start takes steps of this many times the run, so that all that the run could show dies out in
/// one.
constexpr double static_step = 1e6;
/// It has settled at this relative change. A field that still grows after so many steps has no limit.
constexpr double static_change = 1e-7;
constexpr int most_static_steps = 40;

/// Where Newton's method fails on a planned stride, that is halved so many times at most, to bound the cost.
constexpr int most_halvings = 12;
/// A stride over a peak of a source is at most this many of its widths, so that some stages lie on it.
constexpr double widths_per_stride = 2;
/// Two intervals are the same if they differ by less than these shares of the run and of themselves.
constexpr double slack_of_run = 1e-11;
constexpr double slack_of_interval = 1e-3;
/// This only keeps the search among them short.
constexpr std::size_t most_intervals = 64;
/// A look ahead goes to the golden section, where no periodic source is likely to vanish. Only its size
/// counts.
constexpr double look_ahead_share = 0.618;
constexpr double look_ahead_accuracy = 1e-2;
/// An interval's first stride may pass the last one by this share of a level, so that rounding halves none.
constexpr double level_slack = 0.1;
/// A refused stride is cut as if its error went as this power of its length, by so many levels at most.
constexpr double error_order = 3;
constexpr double most_levels_at_once = 4.0;
/// A stride doubles if its error would then still be this far below the tolerance.
constexpr double room_to_grow = 1.5;

/// An event is found by so many further strides at most. Each gains digits faster than the secant method
/// does.
constexpr int most_event_trials = 8;
/// It stays so many of the steps across it clear of the next stop.
constexpr double event_clearance = 64;
/// After an event that came a little earlier or later, a stride may pass the planned ones by this factor.
constexpr double plan_slack = 1.5;

Strider::Settings settings_of(const Case& description, double tolerance, Pace pace) {
  return {.tolerance = tolerance,
          .steps = pace.steps,
          .run = description.problem.timeline.end(),
          .moves = description.has_moving_bodies(),
          .has_windings = !description.windings.empty(),
          .is_smooth = has_smooth_solution(description)};
}

MarchFailure newton_failure(double time) {
  return {fmt::format("Newton's method did not converge at t = {:g} s", time)};
}

}  // namespace

double rounding_after_break(double tolerance) {
  return std::min(rounding_of_shortest, rounding_share * tolerance);
}

bool has_smooth_solution(const Case& description) {
  return description.problem.is_periodic() || description.has_moving_bodies();
}

TimeMarch::TimeMarch(const Formulation& formulation, ImplicitSolver& solver, double tolerance, Pace pace,
                     StridePlan& plan, Hooks hooks)
    : formulation_(formulation),
      problem_(formulation.model().problem()),
      solver_(solver),
      stepper_(solver),
      strider_(solver, settings_of(formulation.model().description(), tolerance, pace)),
      ledger_(formulation, solver),
      tolerance_(tolerance),
      pace_(pace),
      plan_(plan),
      hooks_(std::move(hooks)),
      switching_share_(switching_share * formulation.model().description().accuracy.tolerance),
      restart_share_(std::ldexp(
          rounding_of_shortest / rounding_after_break(formulation.model().description().accuracy.tolerance),
          -deepest_level)),
      has_events_(std::ranges::any_of(formulation.model().description().travels(),
                                      [](const Travel& travel) { return travel.mechanics.has_value(); })) {
  EDDY2D_ASSERT((pace.steps == 1 || pace.steps == 2) && pace.parts >= 1, "a stride has one step or two");
  EDDY2D_ASSERT(!pace.chooses || pace.parts == 1, "strides are chosen whole");
}

LumpedState TimeMarch::lumped_of(Moment& moment) const {
  const int first = solver_.layout().first_lumped;
  return {std::span(moment.solution.u.data(), solver_.size()).subspan(first),
          std::span(moment.storage.data(), solver_.size()).subspan(first)};
}

// Very long steps reach the static solution even where the static equations alone leave the potential's level
// open.
Moment TimeMarch::first_moment() const {
  const Vector zero = Vector::Zero(solver_.size());
  Moment now{{zero, zero, 0}, zero, zero};
  if (has_events_) formulation_.motions()->place(lumped_of(now));
  // Before time zero the sources are off, and only magnets have a field.
  const double time = problem_.start == Start::magnets ? -std::numeric_limits<double>::min() : 0;
  double size = 0;
  for (int step = 0; problem_.start != Start::zero; ++step) {
    std::optional<Moment> next = stepper_.euler_step(now, time, static_step * problem_.timeline.end());
    if (!next) throw newton_failure(0);
    const double change = solver_.size_of(next->solution.u - now.solution.u, zero).values;
    now = {{std::move(next->solution.u), zero, time, true, next->solution.memory},
           std::move(next->storage),
           zero};
    size = std::max(size, solver_.size_of(now.solution.u, zero).values);
    if (change <= static_change * size) break;
    if (step == most_static_steps) {
      throw InputError(problem_.where,
                       "the sources at t = 0 have no static solution to start from: does a voltage "
                       "drive a winding that has no resistance?");
    }
  }
  if (has_events_) formulation_.motions()->release(lumped_of(now));
  // Before a start from zero, the sources are off too.
  now.solution.sources_are_on = problem_.start != Start::zero;
  return now;
}

// A very short step takes the jump, and a second one finds the derivatives after it. They and the break's own
// width count as time, or a short pulse would lose some of its area.
void TimeMarch::restart(const Break& at, double interval) {
  const double time = at.before == 0 ? 0 : std::midpoint(at.before, at.after);
  double shortest = restart_share_ * interval;
  // A periodic state may change by only a ripple, and a difference then needs longer to keep its digits.
  if (problem_.timeline.period > 0) {
    const double size = solver_.size_of(now_.solution.u, now_.storage).values;
    const double change = interval * solver_.size_of(now_.solution.rate, now_.storage_rate).values;
    if (size > least_ripple_ratio * change)
      shortest =
          std::max(shortest,
                   std::min(shortest * size / change,
                            longest_jump * formulation_.model().description().accuracy.tolerance * interval));
  }
  const std::vector<Peak>& peaks = problem_.timeline.peaks;
  const auto peak =
      std::partition_point(peaks.begin(), peaks.end(), [&](const Peak& p) { return p.time <= time; });
  if (peak != peaks.end())
    shortest = std::min(shortest, share_of_pulse * std::max(peak->width, peak->time - time));
  // They are halved with the other steps, so that their error shows too.
  jump_length_ = std::exp2(std::ceil(std::log2(std::max(shortest, break_clearance * (at.after - time))))) /
                 (pace_.steps * pace_.parts);
  // A periodic state starts with the end of the period before.
  const double since = at.before == 0 ? 0 : now_.solution.time;
  Moment from = now_;
  from.storage += (time - since) * now_.storage_rate;
  land_on(
      euler_step(euler_step(from, time + jump_length_, jump_length_), time + 2 * jump_length_, jump_length_),
      since);
  obey_guards();
  next_length_ = length_after_break_;
  follows_break_ = true;
}

// So short a step magnifies rounding in the level of an open conductor's potential, beyond full accuracy.
Moment TimeMarch::euler_step(const Moment& from, double time, double length) const {
  std::optional<Moment> next = stepper_.euler_step(from, time, length);
  if (!next) next = stepper_.euler_step(from, time, length, strider_.stage_accuracy());
  if (next) return std::move(*next);
  // A field that grows from nothing may be all rounding so far. It is then judged by what it will become.
  const double reach = look_ahead_share * std::min(problem_.timeline.shortest_time, problem_.timeline.end());
  if (const std::optional<Moment> ahead = stepper_.euler_step(from, time + reach, reach, look_ahead_accuracy))
    next = stepper_.euler_step(from, time, length, strider_.stage_accuracy(), size_with(*ahead));
  if (!next) throw newton_failure(time);
  return std::move(*next);
}

void TimeMarch::land_on(Moment after_jump, double since) {
  const double length = after_jump.solution.time - since;
  ledger_.add_jump(now_.solution, after_jump.solution, length);
  hooks_.after_passage(
      {now_.solution, after_jump.solution, after_jump.solution, after_jump.storage, length, true});
  now_ = std::move(after_jump);
  strider_.forget();
  flows_ = ledger_.flows(now_.solution);
  size_ = size_with(now_);
}

double TimeMarch::event_resolution() const {
  return intervals_.back() *
         std::max(switching_share_ / (pace_.steps * pace_.parts), restart_share_ / after_switching);
}

bool TimeMarch::pins_switching(double length) const {
  return !flows_.conducting_diodes.empty() && length <= event_resolution();
}

void TimeMarch::cross_switching(double length) {
  const double end = now_.solution.time + length;
  const double last = after_switching * length;
  land_on(euler_step(euler_step(now_, end - last, length - last), end, last), now_.solution.time);
}

void TimeMarch::pass_guard(int guard) {
  const double time = now_.solution.time;
  Moment from = now_;
  if (guard + 1 == count_of(flows_.guards)) {
    const Pose pose = formulation_.pose(lumped_of(from).values, time);
    throw MarchFailure{
        fmt::format("at t = {:g} s, {}", time, describe_collision(formulation_.model(), pose))};
  }
  formulation_.motions()->pass_guard(guard, lumped_of(from));
  land_on(
      euler_step(euler_step(from, time + jump_length_, jump_length_), time + 2 * jump_length_, jump_length_),
      time);
}

// A body may leave a stop as soon as it has landed, or as a source jumps.
void TimeMarch::obey_guards() {
  for (int guard = 0; guard < count_of(flows_.guards); ++guard) {
    if (flows_.guards[guard] < 0) pass_guard(guard);
  }
}

Strider::Outset TimeMarch::outset() const { return {now_, size_, follows_break_, !ledger_.has_lost()}; }

std::optional<TimeMarch::Stride> TimeMarch::try_stride(double length, bool with_error) const {
  using enum Strider::Estimating;
  const bool may_be_cut = !pins_switching(length) && length > std::ldexp(intervals_.back(), -deepest_level);
  std::optional<Advance> advance = strider_.advance(outset(), length,
                                                    !with_error  ? no
                                                    : may_be_cut ? and_giving_up
                                                                 : yes);
  if (!advance) return std::nullopt;
  Stride stride{std::move(*advance)};
  if (!stride.advance.is_whole()) return stride;
  EnergyLedger::Samples& samples = stride.samples;
  samples = {flows_, ledger_.flows(stride.advance.middle), ledger_.flows(stride.advance.end.solution)};
  // Just after a break the voltage of a solid conductor is mostly rounding, which would only make the strides
  // short. The means then take a straight line for that stride, which has the error of the midpoint rule.
  if (follows_break_ && problem_.is_periodic()) {
    samples[0].input = 2 * samples[1].input - samples[2].input;
    stride.energy_error = std::pow(length / problem_.timeline.period, 3) / 24;
  }
  if (!has_smooth_solution(formulation_.model().description()) &&
      length < std::max(short_for_input, rounding_of_input / tolerance_) * intervals_.back() &&
      room_to_grow * std::exp2(error_order) * roughness_share * ledger_.roughness(samples, length, false) >
          tolerance_)
    ledger_.balance_input(samples, now_.solution, stride.advance.end.solution, length);
  stride.energy_error = std::max(
      {stride.energy_error, roughness_share * ledger_.roughness(samples, length, stride.advance.order > 0),
       follows_break_ ? ledger_.unseen_decay(samples, length) : 0});
  stride.has_switched = std::ranges::any_of(
      samples, [&](const PowerFlows& flows) { return flows.conducting_diodes != flows_.conducting_diodes; });
  return stride;
}

void TimeMarch::accept(Stride stride, double length) {
  Advance& advance = stride.advance;
  ledger_.add(stride.samples, length);
  hooks_.after_passage({now_.solution, advance.middle, advance.end.solution, advance.end.storage, length});
  flows_ = std::move(stride.samples.back());
  now_ = std::move(advance.end);
  size_ = size_with(now_);
  strider_.accept(std::move(advance.trail));
}

// A guard that starts at zero may rise before it falls, so an event is sought only in the second half of a
// stride.
bool TimeMarch::has_early_event(const Stride& stride, double length) const {
  return length > event_resolution() &&
         std::ranges::any_of(stride.samples[1].guards, [](double guard) { return guard < 0; });
}

bool TimeMarch::take(Stride stride, double length) {
  const int guard = broken_guard(stride.samples);
  const double longest = std::max(stop_ - now_.solution.time - event_clearance * jump_length_, length / 2);
  for (int trial = 0; guard != none && trial < most_event_trials; ++trial) {
    const double wanted = std::min(root_of(stride.samples, guard) * length, longest);
    if (std::abs(wanted - length) <= event_resolution() && length <= longest) break;
    std::optional<Stride> nearer = try_stride(wanted, false);
    if (!nearer) break;
    stride = std::move(*nearer);
    length = wanted;
  }
  accept(std::move(stride), length);
  if (guard == none) return false;
  pass_guard(guard);
  obey_guards();
  return true;
}

bool TimeMarch::follow_stride(double length, int depth) {
  std::optional<Stride> stride = try_stride(length, false);
  if (stride && !stride->has_switched && !has_early_event(*stride, length))
    return take(std::move(*stride), length);
  if (pins_switching(length)) {
    cross_switching(length);
    return false;
  }
  if (!stride && depth == most_halvings) throw newton_failure(now_.solution.time);
  for (int half = 0; half < 2; ++half) {
    if (follow_stride(length / 2, stride ? depth : depth + 1)) return true;
  }
  return false;
}

TimeMarch::Taken TimeMarch::choose_stride(double interval, int level) {
  Taken best{.level = level, .error = infinity, .may_grow = true};
  for (;;) {
    const double length = std::ldexp(interval, -level);
    const bool is_shortest = level == deepest_level;
    std::optional<Stride> stride =
        !is_shortest && would_skip_a_peak(length) ? std::nullopt : try_stride(length, true);
    if (!stride && is_shortest) throw newton_failure(now_.solution.time);
    if (stride && stride->has_switched && pins_switching(length)) {
      cross_switching(length);
      return {.level = level, .may_grow = true};
    }
    const bool is_smooth = stride && !stride->has_switched;
    if (is_smooth && stride->error() < best.error)
      std::tie(best.level, best.error) = std::pair{level, stride->error()};
    // An error that no cut has cured is rounding, which only longer strides get away from.
    if (is_smooth && is_shortest && best.error > tolerance_ &&
        !has_smooth_solution(formulation_.model().description())) {
      best.met_event = follow_stride(std::ldexp(interval, -best.level), 0);
      return best;
    }
    if (is_smooth && (is_shortest || (stride->error() <= tolerance_ && !has_early_event(*stride, length)))) {
      const double if_doubled = std::max(strider_.choose_order(outset(), stride->advance, length),
                                         std::exp2(error_order) * stride->energy_error);
      Taken taken{level, stride->advance.order, stride->error(), room_to_grow * if_doubled < tolerance_};
      taken.met_event = take(std::move(*stride), length);
      return taken;
    }
    const double levels = !is_smooth ? 1
                                     : std::ceil(std::log2(stride->error() / tolerance_) /
                                                 std::max(error_order, stride->advance.order + 1.0));
    level = std::min(level + static_cast<int>(std::clamp(levels, 1.0, most_levels_at_once)), deepest_level);
  }
}

// An event comes at a slightly different time in each march, so the plan can then only be a guide.
int TimeMarch::planned_level(double interval, long done) {
  if (!has_events_) {
    const StridePlan::Stride& planned = plan_.strides.at(next_stride_++);
    strider_.follow_order(planned.order);
    return planned.level;
  }
  int level = done == 0 ? 0 : deepest_level - std::countr_zero(static_cast<unsigned long>(done));
  for (; level < deepest_level; ++level) {
    const double length = std::ldexp(interval, -level);
    if (length <= plan_slack * plan_.shortest_between(now_.solution.time + length / 4,
                                                      now_.solution.time + 3 * length / 4))
      break;
  }
  strider_.follow_order(plan_.order_at(now_.solution.time + std::ldexp(interval, -level - 1)));
  return level;
}

bool TimeMarch::would_skip_a_peak(double length) const {
  const std::vector<Peak>& peaks = problem_.timeline.peaks;
  const double start = now_.solution.time;
  auto peak = std::partition_point(peaks.begin(), peaks.end(), [&](const Peak& p) { return p.time < start; });
  for (; peak != peaks.end() && peak->time <= start + length; ++peak) {
    if (length > widths_per_stride * peak->width) return true;
  }
  return false;
}

/// Intervals that differ only by rounding get the very same steps.
double TimeMarch::remembered(double interval) {
  const double slack = std::min(slack_of_run * problem_.timeline.end(), slack_of_interval * interval);
  const auto found = std::find_if(intervals_.begin(), intervals_.end(),
                                  [&](double known) { return std::abs(known - interval) < slack; });
  if (found != intervals_.end()) {
    interval = *found;
    intervals_.erase(found);
  } else if (intervals_.size() > most_intervals) {
    intervals_.erase(intervals_.begin());
  }
  intervals_.push_back(interval);
  return interval;
}

// Relative errors mean nothing while the field grows from zero, so look ahead for its size: to the first peak
// of a source, since the foot of a pulse or of a ramp is no measure.
void TimeMarch::look_ahead(double interval) {
  const std::vector<Peak>& peaks = problem_.timeline.peaks;
  const double start = now_.solution.time;
  const auto peak =
      std::partition_point(peaks.begin(), peaks.end(), [&](const Peak& p) { return p.time <= start; });
  const bool has_peak = peak != peaks.end() && peak->time <= start + interval;
  const double reach = has_peak ? peak->time - start : look_ahead_share * interval;
  Moment from = now_;
  if (has_events_) formulation_.motions()->clamp(lumped_of(from));
  const std::optional<Moment> ahead = stepper_.euler_step(
      from, start + reach, has_peak ? std::min(reach, peak->width) : reach, look_ahead_accuracy);
  if (!ahead) return;
  size_ = size_with(*ahead);
  ledger_.note_scale(ahead->solution);
  knows_size_ = size_.values > 0 && (has_peak || peak == peaks.end());
}

void TimeMarch::cross(double stop) {
  stop_ = stop;
  const double origin = now_.solution.time;
  const double interval = remembered(stop - origin);
  if (!knows_size_) look_ahead(interval);
  const bool chooses = pace_.chooses && next_stride_ == plan_.strides.size();
  constexpr long whole = 1L << deepest_level;
  Taken taken{static_cast<int>(
      std::clamp<double>(std::ceil(std::log2(interval / next_length_) - level_slack), 0, deepest_level))};
  for (long done = 0; done < whole;) {
    const double start = now_.solution.time;
    if (stop == output_ && strider_.is_starting() && !now_.solution.memory)
      taken.level = std::max(taken.level, starting_level);
    taken = chooses ? choose_stride(interval, taken.level)
                    : Taken{.level = planned_level(interval, done), .may_grow = true};
    const double length = std::ldexp(interval, -taken.level);
    if (chooses) {
      plan_.strides.push_back(
          {start, length, static_cast<std::uint8_t>(taken.level), static_cast<std::uint8_t>(taken.order)});
      plan_.greatest_error = std::max(plan_.greatest_error, taken.error);
      ++next_stride_;
    }
    for (int part = 0; !chooses && part < pace_.parts && !taken.met_event; ++part)
      taken.met_event = follow_stride(length / pace_.parts, 0);
    next_length_ = taken.may_grow ? 2 * length : length;
    if (std::exchange(follows_break_, false)) length_after_break_ = next_length_;
    follows_break_ = taken.met_event;
    if (taken.met_event) return;
    done += whole >> taken.level;
    EDDY2D_ASSERT(done <= whole, "no stride passes the end of its interval");
    now_.solution.time = done == whole ? stop : std::lerp(origin, stop, static_cast<double>(done) / whole);
    if (taken.may_grow && taken.level > 0 && done % (whole >> (taken.level - 1)) == 0) --taken.level;
  }
}

void TimeMarch::reach(double stop) {
  while (stop > now_.solution.time) cross(stop);
}

void TimeMarch::run(Moment start, std::span<const double> stops) {
  now_ = std::move(start);
  size_ = size_with(now_);
  ledger_.start(now_.solution);
  const std::vector<Break>& breaks = problem_.timeline.breaks;
  auto next_break = breaks.begin();
  for (int index = 0; index < count_of(stops); ++index) {
    const double output = output_ = stops[index];
    while (true) {
      const bool break_is_first = next_break != breaks.end() && next_break->before < output;
      const double stop = break_is_first ? next_break->before : output;
      const bool is_last = !break_is_first || output <= next_break->after;
      // There is nothing to cross before the first break, which is at zero.
      const bool is_ahead = next_break != breaks.begin() && stop > now_.solution.time;
      if (is_ahead && is_last && now_.solution.memory) {
        const double piece = last_share * (stop - now_.solution.time);
        reach(stop - 2 * piece);
        const double usual_length = next_length_;
        for (const double end : {stop - piece, stop}) reach(end);
        next_length_ = usual_length;
      }
      if (is_ahead) reach(stop);
      if (is_last) break;
      const Break& at = *next_break++;
      restart(at, (next_break != breaks.end() ? std::min(next_break->before, output) : output) - at.after);
    }
    hooks_.at_stop(index, now_);
  }
}

}  // namespace eddy2d
