#include "quantities/meter.h"

#include <utility>

#include "fem/discretisation.h"
#include "fem/tails.h"
#include "linear/real_times_complex.h"

namespace eddy2d {

void Integrands::add_slope(Sum& sum, Complex factor, const Field& a) const {
  for (int slot = 0; slot < slot_count; ++slot) sum.slope[slot] += factor * a.slope[slot];
}

Complex Integrands::tail_of(const Field& a) const {
  Complex tail;
  for (int slot = 0; slot < slot_count; ++slot) tail += a.slope[slot] * tail_[slot];
  return tail;
}

void Integrands::add_product_slopes(Sum& sum, double scale, const Field& a, const Field& b) const {
  const auto partner = [&](Complex z) { return sum.is_mean ? std::conj(z) : z; };
  add_slope(sum, scale * partner(b.value), a);
  add_slope(sum, scale * partner(a.value), b);
  const Complex product = scale * times(tail_of(a), partner(tail_of(b)));
  sum.of_tail += sum.is_mean ? product.real() : product;
}

double Meter::time() const { return solution_.time; }

bool Meter::sources_are_on() const { return solution_.sources_are_on; }

std::vector<Measure> Meter::start(int count) {
  std::vector<Measure> measures(count);
  if (!settings_.with_sensitivities) return measures;
  for (Measure& measure : measures) {
    measure.terms.push_back({count_of(sensitivities_), 1});
    sensitivities_.emplace_back();
  }
  return measures;
}

// An integral that nothing was added to must not make a sum of real parts look complex.
std::vector<Measure> Meter::finish(std::vector<Measure> measures) const {
  for (Measure& measure : measures) {
    std::erase_if(measure.terms, [&](const Measure::Term& term) {
      const Sensitivity& sensitivity = sensitivities_[term.integral];
      return sensitivity.gradient.empty() && sensitivity.second_order.empty();
    });
  }
  return measures;
}

void Meter::add_patch(const Patch& patch, const Density& density, std::vector<Measure>& measures) {
  const int sites = count_of(patch.sites);
  const int count = count_of(measures);
  const Complex s = settings_.rate_per_value;
  const CellNodes& nodes = discretisation_.space().nodes(patch.cell);
  discretisation_.evaluate(patch, solution_, states_);

  Integrands integrands;
  integrands.sums_.resize(count);
  integrands.mean_factor_ = settings_.mean_factor;
  integrands.with_slopes_ = settings_.with_sensitivities;
  Vector local;
  Vector tail;
  Vectors slopes;
  if (settings_.with_sensitivities) {
    nodes.gather(solution_.u.data(), local);
    multiply_into(*patch.basis, Transpose::no,
                  highest_order_part(local, discretisation_.space().grid().cells[patch.cell].order), tail);
    slopes.resize(3 * sites, count);
  }
  for (int q = 0; q < sites; ++q) {
    integrands.weight_ = patch.sites[q].weight;
    if (settings_.with_sensitivities)
      integrands.tail_ = {tail[q], tail[sites + q], tail[2 * sites + q], 0, s * tail[q]};
    density(patch.sites[q], states_[q], integrands);
    for (int i = 0; i < count && settings_.with_sensitivities; ++i) {
      auto& slope = integrands.sums_[i].slope;
      slope[value_slot] += s * std::exchange(slope[rate_slot], 0);
      for (int slot = 0; slot < lumped_slot; ++slot)
        slopes(slot * sites + q, i) = std::exchange(slope[slot], 0);
    }
  }

  for (int i = 0; i < count; ++i) {
    const Integrands::Sum& sum = integrands.sums_[i];
    measures[i].value += sum.value;
    measures[i].is_real_part = measures[i].is_real_part || sum.is_mean;
    if (!settings_.with_sensitivities) continue;
    Sensitivity& sensitivity = sensitivities_[measures[i].terms.front().integral];
    if (sum.of_tail != 0.0) sensitivity.second_order.emplace_back(patch.cell, std::abs(sum.of_tail));
    if (sum.slope[lumped_slot] != 0.0)
      sensitivity.gradient.emplace_back(discretisation_.lumped_entry(patch), sum.slope[lumped_slot]);
    if ((slopes.col(i).array() == Complex()).all()) continue;
    multiply_into(*patch.basis, Transpose::yes, slopes.col(i), local);
    for (int k = 0; k < nodes.local_count && nodes.weights.empty(); ++k)
      sensitivity.gradient.emplace_back(nodes.nodes[k], local[k]);
    for (const auto& w : nodes.weights)
      sensitivity.gradient.emplace_back(nodes.nodes[w.column], w.weight * local[w.local]);
  }
}

std::vector<Measure> Meter::over_cells(int count, const std::function<bool(int)>& wanted,
                                       const Density& density) {
  std::vector<Measure> measures = start(count);
  const Space& space = discretisation_.space();
  Patch scratch;
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    if (wanted(space.grid().cells[cell].coarse_cell))
      add_patch(space.cell_patch(cell, scratch), density, measures);
  }
  return finish(std::move(measures));
}

std::vector<Measure> Meter::over_sides(int count, const std::function<bool(int, int)>& wanted,
                                       const Density& density) {
  std::vector<Measure> measures = start(count);
  const Space& space = discretisation_.space();
  for (const auto& [cell, side] : space.sides_where(wanted))
    add_patch(space.side_patch(cell, side), density, measures);
  return finish(std::move(measures));
}

std::vector<Measure> Meter::at(int count, const CoarsePoint& point, const Density& density) {
  std::vector<Measure> measures = start(count);
  const Space& space = discretisation_.space();
  const GridPoint found = space.grid().locate(point);
  add_patch(space.point_patch(found.cell, {&found.reference, 1}), density, measures);
  return finish(std::move(measures));
}

Measure Meter::lumped(int index) {
  const int entry = discretisation_.lumped_entry(index);
  Measure measure = start(1).front();
  measure.value = solution_.u[entry];
  if (settings_.with_sensitivities) sensitivities_.back().gradient.emplace_back(entry, 1);
  return measure;
}

Measure Meter::lumped_rate(int index) {
  Measure measure = settings_.rate_per_value * lumped(index);
  measure.value = solution_.rate.size() > 0 ? solution_.rate[discretisation_.lumped_entry(index)] : 0;
  return measure;
}

}  // namespace eddy2d
