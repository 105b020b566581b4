// The time integrals of the input, the losses and the mechanical power, by Simpson's rule on each stride. Its
// distance from the trapezoidal rule enters the step control.

#include "analyses/marching/energy_ledger.h"

#include <numeric>

#include "base/invariant.h"

namespace eddy2d {
namespace {

/// Heat is a sum of positive terms, so it counts as zero only this far below the energy handled. Empirical.
constexpr double faint_share = 1e-8;

/// The energy of magnets says little about a loss, so only this share of it sets the scale of one. Empirical.
constexpr double lasting_share = 1e-4;
/// The error of Simpson's rule counts this many times, since unlike the other rule's it is no overestimate.
constexpr double simpson_margin = 10;

double total_loss(const PowerFlows& flows) {
  return std::accumulate(flows.losses.begin(), flows.losses.end(), 0.0,
                         [](double sum, const NamedLoss& loss) { return sum + loss.power; });
}

double taken_in(const StoredEnergy& from, const StoredEnergy& to) {
  return to.energy + to.offset + to.hysteresis - from.energy - from.offset - from.hysteresis;
}

}  // namespace

EnergyLedger::EnergyLedger(const Formulation& formulation, const ImplicitSolver& solver)
    : formulation_(formulation), solver_(solver) {}

PowerFlows EnergyLedger::flows(const Solution& solution) const {
  if (is_closed_) return {};
  return formulation_.power_flows(*solver_.meter(solution, Reading::power));
}

StoredEnergy EnergyLedger::stored(const Solution& solution) const {
  if (is_closed_) return {};
  return formulation_.stored_energy(*solver_.meter(solution, Reading::energy));
}

void EnergyLedger::start(const Solution& initial) {
  totals_ = {flows(initial).losses, stored(initial).offset, 0};
  for (NamedLoss& loss : totals_.losses) loss.power = 0;
  note_scale(initial);
  if (formulation_.model().problem().start == Start::magnets) lasting_energy_ = scale_;
}

void EnergyLedger::note_scale(const Solution& solution) {
  scale_ = std::max(scale_, std::abs(stored(solution).energy));
  if (formulation_.model().description().circuit.elements.empty()) return;
  circuit_scale_ = std::max(circuit_scale_, solution.time * flows(solution).in_circuit);
}

void EnergyLedger::add(const Samples& samples, double length) {
  for (int i = 0; i < 3; ++i) {
    EDDY2D_ASSERT(samples[i].losses.size() == totals_.losses.size(),
                  "the same losses are listed at all times");
    const double weight = length * (i == 1 ? 4 : 1) / 6;
    totals_.input += weight * samples[i].input;
    totals_.mechanical += weight * samples[i].mechanical;
    totals_.in_circuit += weight * samples[i].in_circuit;
    for (std::size_t k = 0; k < totals_.losses.size(); ++k)
      totals_.losses[k].power += weight * samples[i].losses[k].power;
  }
  scale_ = std::max({scale_, total_loss(totals_), std::abs(totals_.input)});
  circuit_scale_ = std::max(circuit_scale_, totals_.in_circuit);
  std::tie(last_, last_length_) = std::pair{samples, length};
}

double EnergyLedger::roughness(const Samples& samples, double length, bool follows_on) const {
  const auto bend = [&](const auto& part) {
    return length * std::abs(part(samples[0]) - 2 * part(samples[1]) + part(samples[2])) / 12;
  };
  const auto error_in = [&](const auto& part) {
    if (!follows_on) return bend(part);
    const double back = last_length_ / length;
    const std::array times{-back, -back / 2, 0.0, 0.5, 1.0};
    std::array differences{part(last_[0]), part(last_[1]), part(samples[0]), part(samples[1]),
                           part(samples[2])};
    for (int degree = 1; degree < count_of(times); ++degree) {
      for (int i = 0; i + degree < count_of(times); ++i)
        differences[i] = (differences[i + 1] - differences[i]) / (times[i + degree] - times[i]);
    }
    return std::min(bend(part), simpson_margin * length * std::abs(differences[0]) / 120);
  };
  const double greatest =
      std::max(error_in(total_loss), error_in([](const PowerFlows& flows) { return flows.input; }));
  const auto share = [](double part, double whole) { return part == 0 ? 0 : part / whole; };
  // A step's own error is measured in the field, which may not show what happens in a circuit.
  return std::max(
      share(greatest, std::max(scale_, length * (total_loss(samples[2]) + std::abs(samples[2].input)))),
      share(bend([](const PowerFlows& flows) { return flows.in_circuit; }),
            std::max({circuit_scale_, scale_, length * samples[2].in_circuit})));
}

double EnergyLedger::unseen_decay(const Samples& samples, double length) const {
  const double excess = total_loss(samples[0]) - 2 * total_loss(samples[2]);
  const double handled =
      std::max({scale_ - lasting_energy_, lasting_share * lasting_energy_, total_loss(totals_)});
  return excess > 0 ? length * excess / 6 / std::max(handled, length * total_loss(samples[0])) : 0;
}

void EnergyLedger::balance_input(Samples& samples, const Solution& before, const Solution& after,
                                 double length) const {
  const double storing = taken_in(stored(before), stored(after)) / length;
  for (PowerFlows& flows : samples) flows.input = storing + total_loss(flows) + flows.mechanical;
}

void EnergyLedger::add_jump(const Solution& before, const Solution& after, double length) {
  const StoredEnergy from = stored(before);
  const StoredEnergy to = stored(after);
  totals_.input += taken_in(from, to);
  scale_ = std::max(scale_, std::abs(to.energy));
  PowerFlows meanwhile = flows(after);
  meanwhile.input = total_loss(meanwhile) + meanwhile.mechanical;
  add({meanwhile, meanwhile, meanwhile}, length);
}

bool EnergyLedger::has_lost() const { return total_loss(totals_) > 0; }

PowerFlows EnergyLedger::totals(const Solution& now) const {
  PowerFlows totals = totals_;
  totals.input -= stored(now).offset;
  return totals;
}

Quantities EnergyLedger::report(const Solution& now) const { return as_quantities(totals(now), scale_); }

Quantities EnergyLedger::report_difference(const Solution& now, const PowerFlows& other) const {
  PowerFlows totals = flows(now);
  totals.input = now.time * (totals.input - other.input);
  totals.mechanical = now.time * (totals.mechanical - other.mechanical);
  for (std::size_t i = 0; i < totals.losses.size(); ++i)
    totals.losses[i].power = now.time * (totals.losses[i].power - other.losses[i].power);
  return as_quantities(totals, scale_);
}

Quantities EnergyLedger::as_quantities(const PowerFlows& totals, double scale) {
  Quantities quantities(false);
  const double faint = faint_share * scale;
  quantities.add_real({"total", "input_energy", "J"}, constant(totals.input), {"", scale});
  quantities.add_real({"total", "dissipated_energy", "J"}, constant(total_loss(totals)), {"", faint});
  quantities.add_real({"total", "mechanical_energy", "J"}, constant(totals.mechanical), {"", scale});
  for (const auto& [name, energy] : totals.losses)
    quantities.add_real({name, "dissipated_energy", "J"}, constant(energy), {"", faint});
  return quantities;
}

}  // namespace eddy2d
