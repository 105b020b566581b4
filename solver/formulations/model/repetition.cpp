#include "formulations/model/repetition.h"

#include <fmt/core.h>

#include "mesh/movement.h"

namespace eddy2d {
namespace {

/// A function is compared with itself at so many times, and at so many places if it depends on those.
constexpr int compared_times = 200;
constexpr int compared_places = 40;
/// A slow drift shows only later, so the next period and a far one are both tried.
constexpr std::array later_periods{1, 13};
/// A function repeats if it misses itself by less than this share of the tolerance, times its size.
constexpr double repeat_share = 0.1;
/// A symmetry must hold but for rounding: a slight mean voltage can drive a large current.
constexpr double symmetry_slack = 1e-11;

struct Signal {
  const Entry* owner = nullptr;
  Expression value;
  bool is_source = true;  ///< otherwise it is a coefficient, or a position
  double modulus = 0;     ///< a change that makes no difference
  std::vector<Vec2> places{{}};
};

std::vector<Vec2> some_of(const std::vector<Vec2>& places) {
  std::vector<Vec2> some;
  for (int i = 0; i < std::min(count_of(places), compared_places); ++i)
    some.push_back(places[i * places.size() / std::min<std::size_t>(places.size(), compared_places)]);
  return some;
}

void add_regions(const Model& model, std::vector<Signal>& signals) {
  const Case& description = model.description();
  constexpr Vec2 inside_any_cell{0.31, 0.27};
  for (int index = 0; index < count_of(description.regions); ++index) {
    const Region& region = description.regions[index];
    std::vector<Vec2> places;
    for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
      if (model.region_index(cell) == index)
        places.push_back(model.mesh().cells[cell].shape.at(inside_any_cell).position);
    }
    for (const Source& source : {region.current_density.value_or(Source()), region.applied_field})
      signals.push_back({&region, source.signal(), true, 0, some_of(places)});
  }
  for (const std::vector<Region>* regions : {&description.regions, &description.surfaces}) {
    for (const Region& region : *regions) {
      for (const Expression& speed : {region.motion.x, region.motion.y, region.motion.angular})
        signals.push_back({&region, speed, false});
    }
  }
}

std::vector<Signal> signals_of(const Model& model) {
  const Case& description = model.description();
  std::vector<Signal> signals;
  add_regions(model, signals);
  for (const Boundary& boundary : description.boundaries) {
    std::vector<Vec2> places;
    for (int edge = 0; edge < count_of(model.mesh().edges); ++edge) {
      if (model.boundary(edge) == &boundary)
        places.push_back(model.mesh().point_on(model.mesh().edges[edge], 1 / std::numbers::e));
    }
    for (const Source& source : {boundary.strength, boundary.b[0], boundary.b[1]})
      signals.push_back({&boundary, source.signal(), true, 0, some_of(places)});
  }
  for (const Winding& winding : description.windings) signals.push_back({&winding, winding.source.signal()});
  for (const CircuitElement& element : description.circuit.elements)
    signals.insert(signals.end(), {{&element, element.source.signal()},
                                   {&element, element.value, false},
                                   {&element, element.closed, false}});
  int k = 0;
  for (const Body& body : description.bodies) {
    for (const Travel& travel : body.travels) {
      const Repeat repeat = model.mesh().movement->freedoms()[k++].repeat;
      signals.push_back(
          {&body, travel.given, false, (repeat.sign < 0 ? 2 : 1) * repeat.length * travel.shown_per_unit()});
    }
  }
  std::erase_if(signals, [](const Signal& signal) { return signal.value.is_zero(); });
  return signals;
}

/// The greatest miss of f(t + delay) from sign f(t), over the size of f.
double misfit_of(const Signal& signal, const Problem& problem, double delay, double sign) {
  std::vector<double> times = problem.times_to_check();
  times.erase(times.begin());
  const std::vector<Break>& breaks = problem.timeline.breaks;
  for (int i = 1; i <= compared_times; ++i)
    times.push_back(std::fmod(i * std::numbers::phi, 1) * problem.timeline.period);
  for (std::size_t i = 1; i < breaks.size(); ++i)
    times.push_back(std::lerp(breaks[i - 1].after, breaks[i].before, 1 / std::numbers::e));
  double size = signal.modulus;
  double miss = 0;
  for (const Vec2 place : signal.value.variables().position ? signal.places : std::vector<Vec2>(1)) {
    for (const double time : times) {
      const double now = signal.value(place, time);
      const double change = signal.value(place, time + delay) - sign * now;
      size = std::max(size, std::abs(now));
      miss = std::max(miss, std::abs(signal.modulus > 0 ? std::remainder(change, signal.modulus) : change));
    }
  }
  return miss == 0 ? 0 : miss / size;
}

}  // namespace

void check_period(const Model& model) {
  const Problem& problem = model.problem();
  for (const Signal& signal : signals_of(model)) {
    for (const int periods : later_periods) {
      const double misfit = misfit_of(signal, problem, periods * problem.timeline.period, 1);
      if (misfit <= periods * repeat_share * model.description().accuracy.tolerance) continue;
      throw InputError(signal.owner->where,
                       fmt::format("'{}' does not repeat at the frequency of {:.9g} Hz: {} later it differs "
                                   "by {:.2g} of its size{}",
                                   signal.owner->name, problem.frequency,
                                   periods == 1 ? "one period" : fmt::format("{} periods", periods), misfit,
                                   signal.modulus > 0
                                       ? fmt::format(". In a period the body must move by a multiple of {:g}",
                                                     signal.modulus)
                                       : ""));
    }
  }
}

bool has_half_wave_symmetry(const Model& model) {
  const Case& description = model.description();
  const auto is_diode = [](const CircuitElement& element) {
    return element.kind == CircuitElement::Kind::diode;
  };
  const auto is_magnet = [](const Region& region) { return region.material.is_magnet; };
  if (std::ranges::any_of(description.circuit.elements, is_diode) ||
      std::ranges::any_of(description.regions, is_magnet))
    return false;
  return std::ranges::all_of(signals_of(model), [&](const Signal& signal) {
    return misfit_of(signal, model.problem(), model.problem().timeline.period / 2,
                     signal.is_source ? -1 : 1) <= symmetry_slack;
  });
}

}  // namespace eddy2d
