// Means by Simpson's rule on each stride.

#include "analyses/periodic/period_means.h"

#include "base/names.h"

#include <utility>

namespace eddy2d {
namespace {

/// Of the tolerance: a loss may depend on parts of the field that are far smaller than its swing.
constexpr double waveform_share = 1e-3;
/// Heat is a sum of positive terms, so it counts as zero only this far below the energy handled. Empirical.
constexpr double faint_heat = 1e-8;

struct RegionLosses {
  double mean = 0;
  WaveformLosses apart{};
  double core = 0;
  bool has_power_law = false;
  bool has_loss_angle = false;
  bool is_core = false;
  bool has_heat = false;  ///< at each instant, whose errors the mean then has

  void operator+=(const RegionLosses& other) {
    *this = {mean + other.mean,
             {apart.hysteresis + other.apart.hysteresis, apart.of_loss_angle + other.apart.of_loss_angle, 0,
              apart.tail + other.apart.tail},
             core + other.core,
             has_power_law || other.has_power_law,
             has_loss_angle || other.has_loss_angle,
             is_core || other.is_core,
             has_heat || other.has_heat};
  }
};

void add_result(Quantities::Label label, double value, ErrorScale scale, double error,
                std::vector<Estimate>& results) {
  Quantities one(false);
  one.add_real(std::move(label), constant(value), std::move(scale));
  results.push_back({one.list[0].reported, one.list[0].error_scale});
  results.back().step_error = error;
}

void add_losses_of(const std::string& owner, const RegionLosses& losses, double faint,
                   std::vector<Estimate>& results) {
  const ErrorScale of_energy{"", faint, "", {"energy", true}};
  add_result({owner, "mean_loss", "W"}, losses.mean,
             {"", faint, "", {losses.has_heat ? "loss" : "energy", true}},
             losses.has_loss_angle && owner != "total" ? 0 : losses.apart.tail, results);
  if (losses.has_power_law)
    add_result({owner, "hysteresis_loss", "W"}, losses.apart.hysteresis, of_energy, 0, results);
  if (losses.has_loss_angle)
    add_result({owner, "loss_angle_loss", "W"}, losses.apart.of_loss_angle, of_energy, losses.apart.tail,
               results);
  if (losses.is_core)
    add_result({owner, "core_loss", "W"}, losses.core, of_energy,
               losses.has_loss_angle ? losses.apart.tail : 0, results);
}

}  // namespace

PeriodMeans::PeriodMeans(const Formulation& formulation, const Discretisation& discretisation,
                         const ImplicitSolver& solver)
    : formulation_(formulation), discretisation_(discretisation), solver_(solver) {
  const Case& description = formulation.model().description();
  if (std::ranges::any_of(description.regions, has_waveform_losses))
    recorder_.emplace(solver, waveform_share * description.accuracy.tolerance);
}

void PeriodMeans::take(const Solution& solution) {
  sums_.signals = formulation_.signals(*solver_.meter(solution, Reading::signals)).list;
}

void PeriodMeans::integrate(double length) {
  sums_.integrals.resize(sums_.signals.size());
  sums_.squares.resize(sums_.signals.size());
  for (std::size_t i = 0; i < sums_.signals.size(); ++i) {
    sums_.integrals[i] += length * sums_.signals[i].reported.value.real();
    sums_.squares[i] += length * std::norm(sums_.signals[i].reported.value);
  }
}

void PeriodMeans::add(const Passage& passage) {
  if (recorder_) recorder_->add(passage);
  if (passage.is_jump) {
    unsampled_ += passage.length;
    return;
  }
  const double unsampled = std::exchange(unsampled_, 0);
  if (unsampled == 0) integrate(passage.length / 6);
  take(passage.middle);
  integrate(2 * passage.length / 3);
  std::vector<Quantity> start = sums_.signals;
  take(passage.end);
  integrate(passage.length / 6);
  if (unsampled == 0) return;
  // Just after a jump a voltage is mostly rounding and the fastest modes, so the start is extrapolated.
  for (std::size_t i = 0; i < start.size(); ++i)
    start[i].reported.value = 2.0 * start[i].reported.value - sums_.signals[i].reported.value;
  std::swap(start, sums_.signals);
  integrate(unsampled + passage.length / 6);
  sums_.signals = std::move(start);
}

std::vector<Estimate> PeriodMeans::report(const EnergyLedger& ledger, const Solution& end) const {
  const std::vector<Region>& regions = formulation_.model().description().regions;
  Sums sums = sums_;
  sums.energies = ledger.totals(end);
  sums.greatest_energy = ledger.scale();
  const Waveforms waveforms = recorder_ ? recorder_->finish() : Waveforms();
  const Quantities at_end =
      end.memory ? formulation_.measure(*solver_.meter(end, Reading::results)) : Quantities(false);
  for (int index = 0; index < count_of(regions); ++index) {
    sums.by_region.push_back(has_waveform_losses(regions[index])
                                 ? waveform_losses(formulation_, discretisation_, waveforms, index)
                                 : WaveformLosses());
    const auto lost = std::ranges::find(at_end.list, regions[index].name + ".hysteresis_energy",
                                        [](const Quantity& q) { return q.reported.name(); });
    sums.of_plays.push_back(lost == at_end.list.end() ? 0 : lost->reported.value.real());
  }
  return results_of(formulation_.model(), sums);
}

std::vector<Estimate> PeriodMeans::blank(const Formulation& formulation) {
  Meter blank;
  Sums sums{formulation.power_flows(blank), 0, formulation.signals(blank).list};
  sums.integrals = sums.squares = std::vector<double>(sums.signals.size());
  sums.by_region.resize(formulation.model().description().regions.size());
  sums.of_plays.resize(sums.by_region.size());
  return results_of(formulation.model(), sums);
}

std::vector<Estimate> PeriodMeans::results_of(const Model& model, const Sums& sums) {
  const double frequency = model.problem().frequency;
  const std::vector<Region>& regions = model.description().regions;
  const std::vector<NamedLoss>& heats = sums.energies.losses;
  std::vector<std::pair<std::string, RegionLosses>> parts;
  for (std::size_t index = 0; index < regions.size(); ++index) {
    const Material& material = regions[index].material;
    const auto heat = std::ranges::find(heats, regions[index].name, &NamedLoss::name);
    RegionLosses losses{frequency * sums.of_plays[index] + sums.by_region[index].in_wire,
                        sums.by_region[index]};
    losses.has_heat = heat != heats.end();
    if (losses.has_heat) losses.mean += frequency * heat->power;
    losses.has_power_law = material.waveform_loss.has_value();
    losses.has_loss_angle = material.loss_angle > 0;
    losses.is_core =
        material.is_laminated || losses.has_power_law || losses.has_loss_angle || !material.plays.empty();
    if (losses.is_core) losses.core = losses.mean + losses.apart.hysteresis + losses.apart.of_loss_angle;
    if (losses.has_heat || losses.is_core) parts.emplace_back(regions[index].name, losses);
  }
  for (const auto& [name, energy] : heats) {
    if (std::ranges::count(regions, name, &Region::name) > 0) continue;
    parts.emplace_back(name, RegionLosses{frequency * energy}).second.has_heat = true;
  }
  RegionLosses total;
  for (const auto& part : parts) total += part.second;

  std::vector<Estimate> results;
  const double power = frequency * sums.greatest_energy;
  add_losses_of("total", total, faint_heat * power, results);
  add_result({"total", "mean_mechanical_power", "W"}, frequency * sums.energies.mechanical,
             {"", power, "", {"loss", true}}, 0, results);
  for (const auto& [name, losses] : parts) add_losses_of(name, losses, faint_heat * power, results);
  const std::vector<std::string> windings = names_of(model.description().windings);
  for (std::size_t i = 0; i < sums.signals.size(); ++i) {
    const Value& signal = sums.signals[i].reported;
    const double rms = std::sqrt(frequency * sums.squares[i]);
    const bool is_electric = signal.unit == "A" || signal.unit == "V";
    if (is_electric)
      add_result({signal.owner, "rms_" + signal.quantity, signal.unit}, rms,
                 {"", 0, "", {signal.quantity, true}}, 0, results);
    // A winding's mean voltage is only its resistance's, and a tiny part of the whole.
    if (signal.unit == "V" && std::ranges::count(windings, signal.owner) > 0) continue;
    add_result({signal.owner, "mean_" + signal.quantity, signal.unit}, frequency * sums.integrals[i],
               {"mean_" + sums.signals[i].error_scale.vector,
                rms,
                "",
                {signal.quantity, is_electric || signal.unit == "W"}},
               0, results);
  }
  return results;
}

}  // namespace eddy2d
