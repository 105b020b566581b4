#include "analyses/heating/heated_field.h"

#include <utility>

#include "formulations/warmth.h"
#include "input/case/heating.h"
#include "linear/dense/real_times_complex.h"
#include "system/threads.h"

namespace eddy2d {

std::shared_ptr<Memory> blank_memory(const SubSpace& heated, int size, Numbering numbering) {
  const bool is_of_whole = numbering == Numbering::of_whole;
  auto memory = std::make_shared<Memory>(is_of_whole ? heated.whole().cell_count() : heated.cell_count());
  for (int index = 0; index < heated.cell_count(); ++index) {
    const Cell& cell = heated.grid().cells[index];
    (*memory)[is_of_whole ? heated.whole_cell(index) : index].setZero(
        size, count_of(element(cell.kind, cell.order).cell_rule.points));
  }
  return memory;
}

HeatedField::HeatedField(const Formulation& formulation, std::shared_ptr<const Space> space,
                         const SubSpace& heated)
    : formulation_(formulation),
      heated_(heated),
      s_(0, formulation.model().problem().omega()),
      saturates_(std::ranges::any_of(formulation.model().description().regions,
                                     [](const Region& region) { return region.material.curve != nullptr; })),
      warmth_(blank_memory(heated, Warmth::size, Numbering::of_whole)),
      discretisation_([&] {
        warm(Vector::Zero(heated.node_count()));
        return std::make_shared<const Discretisation>(std::move(space), formulation, warmth_);
      }()),
      solver_(make_newton_solver(*discretisation_,
                                 {formulation.model().problem().has_phasors(), nullptr, &doubt_})) {}

void HeatedField::warm(const Vector& rise) {
  const Model& model = formulation_.model();
  const double initial = model.description().heating->initial_temperature;
  threads::for_items(heated_.cell_count(), blocks_per_thread, [&](int cell) {
    thread_local Patch scratch;
    thread_local Vector local;
    thread_local Vector at_sites;
    const Patch& patch = heated_.cell_patch(cell, scratch);
    heated_.nodes(cell).gather(rise.data(), local);
    multiply_into(patch.basis->topRows(count_of(patch.sites)), Transpose::no, local, at_sites);
    const Region& region = model.region(patch.sites.front().coarse_cell);
    Eigen::MatrixXd& memory = (*warmth_)[heated_.whole_cell(cell)];
    for (int q = 0; q < at_sites.size(); ++q)
      warmth_at(region, model.problem(), initial + at_sites[q].real()).write({&memory(0, q), Warmth::size});
  });
}

bool HeatedField::has_sources(double time) const {
  Vector u = Vector::Zero(discretisation_->size());
  const Linearisation terms = discretisation_->linearise(u, time, Terms::sources);
  discretisation_->impose(u, time);
  return !u.isZero(0) || !terms.flow.isZero(0) || !terms.storage.isZero(0);
}

bool HeatedField::solve(Vector& u, double time, double accuracy) {
  const Vector zero = Vector::Zero(u.size());
  // No iteration would get all the way to a field of zero.
  const bool is_off = !has_sources(time);
  if (is_off) u = doubt_ = zero;
  if (std::exchange(is_factorised_, true)) {
    factorise(u, time);
    if (is_off) return true;
  }
  Vector storage;
  return solver_->solve({s_, zero, time, accuracy, {}}, u, storage) || is_off;
}

Vector HeatedField::residual(const Vector& u, double time) {
  if (!terms_)
    terms_.emplace(*discretisation_, formulation_.model().problem().has_phasors(), Vector::Zero(u.size()), 0);
  const Loads terms = terms_->values(u, time, nullptr, Limiting::release);
  return terms.flow + s_ * terms.storage;
}

std::span<const LocalFields> HeatedField::fields_in(int cell, const Solution& field) const {
  thread_local Patch scratch;
  thread_local std::vector<State> states;
  thread_local std::vector<LocalFields> fields;
  const Patch& patch = heated_.whole().cell_patch(heated_.whole_cell(cell), scratch);
  discretisation_->evaluate(patch, field, states);
  fields.clear();
  for (int q = 0; q < count_of(states); ++q) fields.push_back(formulation_.fields(patch.sites[q], states[q]));
  return fields;
}

void HeatedField::deposit(const Vector& u, double time, std::span<const int> cells, Memory& loss) const {
  if (cells.empty()) return;
  const Solution field{u, {}, time, true, nullptr, s_};
  threads::for_items(count_of(cells), blocks_per_thread, [&](int index) {
    const int cell = cells[index];
    const std::optional<PowerLawLoss>& law =
        formulation_.model().region(heated_.grid().cells[cell].coarse_cell).material.hysteresis_loss;
    double* density = loss[cell].data();
    for (const LocalFields& local : fields_in(cell, field)) {
      const double squared_b = std::norm(local.b[0]) + std::norm(local.b[1]) + std::norm(local.b[2]);
      *density++ = local.loss_density + (law ? law->coefficient * std::pow(squared_b, law->exponent / 2) : 0);
    }
  });
}

// A front may cut a cell, with a reluctivity hundreds of times higher on one side. The potential's highest
// order then comes from the steep side, where it costs little energy, and the plain mean of the coefficient
// would weigh it far too heavily. So it is weighed by the harmonic mean, as layers in series are.
std::vector<CellMetric> HeatedField::metrics(const Vector& u, double time) const {
  std::vector<CellMetric> metrics = solver_->metrics();
  if (!formulation_.model().problem().has_potential()) return metrics;
  const Solution field{u, {}, time, true, nullptr, s_};
  threads::for_items(heated_.cell_count(), blocks_per_thread, [&](int cell) {
    double count = 0;
    double plain = 0;
    double inverse = 0;
    for (const LocalFields& local : fields_in(cell, field)) {
      const double reluctivity = std::sqrt((std::norm(local.h[0]) + std::norm(local.h[1])) /
                                           (std::norm(local.b[0]) + std::norm(local.b[1])));
      if (!std::isnormal(reluctivity)) continue;
      ++count;
      plain += reluctivity;
      inverse += 1 / reluctivity;
    }
    if (count == 0) return;
    const double share = square(count) / (inverse * plain);
    CellMetric& metric = metrics[heated_.whole_cell(cell)];
    metric = {share * metric.xi, share * metric.eta, share * metric.value, metric.mass};
  });
  return metrics;
}

Solution HeatedField::solution(Vector u, double time, bool keeps_temperature) const {
  Solution made = Solution::exponential(std::move(u), s_);
  made.time = time;
  if (keeps_temperature) made.memory = std::make_shared<const Memory>(*warmth_);
  return made;
}

}  // namespace eddy2d
