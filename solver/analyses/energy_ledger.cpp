#include "analyses/energy_ledger.h"

#include <numeric>

namespace eddy2d {
namespace {

double total_loss(const PowerFlows& flows) {
  return std::accumulate(flows.losses.begin(), flows.losses.end(), 0.0,
                         [](double sum, const NamedLoss& loss) { return sum + loss.power; });
}

}  // namespace

EnergyLedger::EnergyLedger(const Formulation& formulation, const Discretisation& discretisation)
    : formulation_(formulation), discretisation_(discretisation) {}

PowerFlows EnergyLedger::flows(const Solution& solution) const {
  Meter meter(discretisation_, solution, {});
  return formulation_.power_flows(meter);
}

StoredEnergy EnergyLedger::stored(const Solution& solution) const {
  Meter meter(discretisation_, solution, {});
  return formulation_.stored_energy(meter);
}

void EnergyLedger::start(const Solution& initial) {
  totals_ = {flows(initial).losses, stored(initial).offset, 0};
  for (NamedLoss& loss : totals_.losses) loss.power = 0;
  note_scale(initial);
}

void EnergyLedger::note_scale(const Solution& solution) {
  scale_ = std::max(scale_, std::abs(stored(solution).energy));
}

void EnergyLedger::add(const Samples& samples, double length) {
  for (int i = 0; i < 3; ++i) {
    const double weight = length * (i == 1 ? 4 : 1) / 6;
    totals_.input += weight * samples[i].input;
    totals_.mechanical += weight * samples[i].mechanical;
    for (std::size_t k = 0; k < totals_.losses.size(); ++k)
      totals_.losses[k].power += weight * samples[i].losses[k].power;
  }
  scale_ = std::max({scale_, total_loss(totals_), std::abs(totals_.input)});
}

double EnergyLedger::roughness(const Samples& samples, double length) const {
  const auto bend = [&](const auto& part) {
    return length * std::abs(part(samples[0]) - 2 * part(samples[1]) + part(samples[2])) / 12;
  };
  const double greatest =
      std::max(bend(total_loss), bend([](const PowerFlows& flows) { return flows.input; }));
  return greatest == 0
             ? 0
             : greatest / std::max(scale_, length * (total_loss(samples[2]) + std::abs(samples[2].input)));
}

void EnergyLedger::add_jump(const Solution& before, const Solution& after) {
  const StoredEnergy from = stored(before);
  const StoredEnergy to = stored(after);
  totals_.input += to.energy + to.offset + to.hysteresis - from.energy - from.offset - from.hysteresis;
  scale_ = std::max(scale_, std::abs(to.energy));
  PowerFlows meanwhile = flows(after);
  meanwhile.input = total_loss(meanwhile) + meanwhile.mechanical;
  add({meanwhile, meanwhile, meanwhile}, after.time - before.time);
}

Quantities EnergyLedger::report(const Solution& now) const {
  Quantities quantities(false);
  const double faint = 1e-8 * scale_;
  quantities.add_real({"total", "input_energy", "J"}, constant(totals_.input - stored(now).offset),
                      {"", scale_});
  quantities.add_real({"total", "dissipated_energy", "J"}, constant(total_loss(totals_)), {"", faint});
  quantities.add_real({"total", "mechanical_energy", "J"}, constant(totals_.mechanical), {"", scale_});
  for (const auto& [name, energy] : totals_.losses)
    quantities.add_real({name, "dissipated_energy", "J"}, constant(energy), {"", faint});
  return quantities;
}

}  // namespace eddy2d
