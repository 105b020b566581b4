#include "fem/discretisation.h"

#include "fem/local_terms.h"
#include "linear/real_times_complex.h"
#include "linear/runtime.h"

namespace eddy2d {

Discretisation::Discretisation(std::shared_ptr<const Space> space, const Equation& equation)
    : space_(std::move(space)),
      equation_(&equation),
      couplings_(team::rank() == 0 ? equation.couplings(*space_) : std::vector<Block>()) {
  number_unknowns();
  Memory blank;
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    const int size = equation.memory_size(space_->grid().cells[cell].coarse_cell);
    if (size == 0) continue;
    blank.resize(space_->cell_count());
    const Cell& owner = space_->grid().cells[cell];
    blank[cell].setZero(size, count_of(element(owner.kind, owner.order).cell_rule.points));
  }
  if (!blank.empty()) blank_memory_ = std::make_shared<const Memory>(std::move(blank));
  for (const Seam& seam : equation.seams()) add_seam_patches(*space_, seam, seam_patches_);
  const auto has_terms = [&](int edge, int cell) { return equation.has_side_terms(edge, cell); };
  for (const auto& [cell, side] : space_->sides_where(has_terms))
    side_patches_.push_back(space_->side_patch(cell, side));
}

void Discretisation::number_unknowns() {
  const int nodes = space_->node_count();
  std::vector<Link> links(nodes);
  std::vector<Vec2> positions(nodes);
  const auto link = [&](int node, Link to, Vec2 position) {
    if (links[node].kind == Link::Kind::tied) return;
    links[node] = to;
    positions[node] = position;
  };
  const auto is_linked = [&](int edge, int /*cell*/) {
    return equation_->edge_link(edge).kind != Link::Kind::free;
  };
  for (const auto& [cell, side] : space_->sides_where(is_linked)) {
    const Side& part = space_->grid().cells[cell].sides[side];
    if (!part.is_whole_edge()) continue;
    for (const auto& [node, reference, position] : space_->nodes_on_side(cell, side)) {
      link(node, equation_->edge_link(part.coarse_edge), position);
    }
  }
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    const Link to = equation_->cell_link(space_->grid().cells[cell].coarse_cell);
    if (to.kind == Link::Kind::free) continue;
    for (const int node : space_->nodes(cell).nodes) link(node, to, {});
  }

  const std::vector<Lumped>& lumped = equation_->lumped();
  unknowns_.of_entry.assign(nodes + lumped.size(), none);
  const auto add_unknown = [&](int entry, UnknownKind kind) {
    unknowns_.of_entry[entry] = unknowns_.count();
    unknowns_.kinds.push_back(kind);
  };
  for (int i = 0; i < count_of(lumped); ++i) {
    if (lumped[i].source != none) {
      prescribed_.push_back({nodes + i, lumped[i].source, {}});
    } else {
      add_unknown(nodes + i, lumped[i].is_circuit ? UnknownKind::circuit : UnknownKind::lumped);
    }
  }
  for (int node = 0; node < nodes; ++node) {
    const auto [kind, index] = links[node];
    if (kind == Link::Kind::free) {
      add_unknown(node, UnknownKind::nodal);
    } else if (kind == Link::Kind::tied && lumped[index].source == none) {
      unknowns_.of_entry[node] = unknowns_.of_entry[nodes + index];
    } else {
      prescribed_.push_back({node, kind == Link::Kind::tied ? lumped[index].source : index, positions[node]});
    }
  }
}

int Discretisation::lumped_entry(const Patch& patch) const {
  const int lumped = equation_->lumped_at(patch.sites.front());
  return lumped == none ? none : lumped_entry(lumped);
}

Vec2 Discretisation::place_of(int cell) const {
  const Cell& owner = space_->grid().cells[cell];
  return space_->grid().map(owner, reference_centre(owner.kind)).position;
}

void Discretisation::impose(Vector& u, double time) const {
  for (const auto& [entry, source, position] : prescribed_)
    u[entry] = equation_->prescribed(source, position, time);
}

void Discretisation::evaluate(const Patch& patch, const Solution& solution,
                              std::vector<State>& states) const {
  const int count = count_of(patch.sites);
  thread_local Vector local;
  thread_local Vector values;
  thread_local Vector rates;
  space_->nodes(patch.cell).gather(solution.u.data(), local);
  // Without its offset, a nearly uniform field keeps its small gradient, and a uniform one has none.
  const Complex offset = local[0];
  local.array() -= offset;
  multiply_into(*patch.basis, Transpose::no, local, values);
  const bool needs_gradient = equation_->needs_rate_gradient(patch.sites.front().coarse_cell);
  const int rate_count = (needs_gradient ? 3 : 1) * count;
  if (solution.growth) {
    rates = *solution.growth * values.head(rate_count);
    rates.head(count).array() += *solution.growth * offset;
  } else if (solution.rate.size() > 0) {
    space_->nodes(patch.cell).gather(solution.rate.data(), local);
    multiply_into(patch.basis->topRows(rate_count), Transpose::no, local, rates);
  } else {
    rates.setZero(count);
  }
  const int lumped = lumped_entry(patch);

  const Eigen::MatrixXd* memory =
      blank_memory_ ? &(solution.memory ? *solution.memory : *blank_memory_)[patch.cell] : nullptr;
  if (memory != nullptr && memory->size() > 0 && !patch.is_whole_cell) {
    thread_local Eigen::MatrixXd interpolated;
    memory = &(interpolated = memory_at(*space_, patch, *memory));
  }
  const std::size_t remembered = memory == nullptr ? 0 : memory->rows();
  states.resize(count);
  for (int q = 0; q < count; ++q) {
    const Site& site = patch.sites[q];
    const auto derivative = [&](double of_xi, double of_eta) {
      return Field{of_xi * values[count + q] + of_eta * values[2 * count + q], {0, of_xi, of_eta}};
    };
    State& state = states[q];
    state.u = {offset + values[q], {1}};
    state.gradient.x = derivative(site.grad_xi.x, site.grad_eta.x);
    state.gradient.y = derivative(site.grad_xi.y, site.grad_eta.y);
    state.lumped = lumped == none ? Field{} : Field{solution.u[lumped], {0, 0, 0, 1}};
    state.rate = {rates[q], {0, 0, 0, 0, 1}};
    const auto rate_along = [&](double of_xi, double of_eta) {
      return of_xi * rates[count + q] + of_eta * rates[2 * count + q];
    };
    state.rate_gradient = {};
    if (rates.size() > count)
      state.rate_gradient = {rate_along(site.grad_xi.x, site.grad_eta.x),
                             rate_along(site.grad_xi.y, site.grad_eta.y)};
    state.time = solution.time;
    state.memory = {remembered == 0 ? nullptr : &(*memory)(0, q), remembered};
    state.has_own_memory = patch.is_whole_cell;
  }
}

void Discretisation::remember(Solution& solution) const {
  if (!blank_memory_) return;
  Memory next = *blank_memory_;
  std::vector<State> states;
  Patch scratch;
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    if (next[cell].size() == 0) continue;
    const Patch& patch = space_->cell_patch(cell, scratch);
    evaluate(patch, solution, states);
    for (int q = 0; q < count_of(states); ++q) {
      equation_->remember(patch.sites[q], states[q],
                          {&next[cell](0, q), static_cast<std::size_t>(next[cell].rows())});
    }
  }
  solution.memory = std::make_shared<const Memory>(std::move(next));
}

void Discretisation::add_patch(const Patch& patch, const std::vector<WeakForm>& forms, Terms terms,
                               Linearisation& sum) const {
  const CellNodes& nodes = space_->nodes(patch.cell);
  const int lumped = lumped_entry(patch);
  const LocalTerms flow(patch, forms, &WeakForm::flow);
  const LocalTerms storage(patch, forms, &WeakForm::storage);
  flow.add_values(nodes, lumped, sum.flow);
  storage.add_values(nodes, lumped, sum.storage);
  if (terms != Terms::with_matrices) return;

  Block block{nodes.nodes, flow.matrix(nodes, lumped != none), storage.matrix(nodes, lumped != none),
              place_of(patch.cell)};
  if (lumped != none) block.entries.push_back(lumped);
  if (block.stiffness.size() + block.mass.size() > 0) sum.blocks.push_back(std::move(block));

  // A polynomial of order p varies about p times faster than its cell, and is about p times larger on a side.
  const double order = space_->grid().cells[patch.cell].order;
  const double trace = patch.sites.front().coarse_edge == none ? 1 : order;
  CellMetric& metric = sum.metrics[patch.cell];
  metric.xi += flow.size(xi_slot, xi_slot);
  metric.eta += flow.size(eta_slot, eta_slot);
  metric.value += trace * (flow.size(value_slot, value_slot) +
                           order * (flow.size(value_slot, xi_slot) + flow.size(value_slot, eta_slot)));
  metric.mass +=
      trace * (storage.size(value_slot, value_slot) +
               square(order) * (storage.size(xi_slot, xi_slot) + storage.size(eta_slot, eta_slot)));
}

Linearisation Discretisation::linearise(const Vector& u, double time, Terms terms,
                                        const std::shared_ptr<const Memory>& memory) const {
  Linearisation sum{Vector::Zero(size()), Vector::Zero(size()), {}, {}};
  if (terms == Terms::with_matrices) {
    sum.blocks = couplings_;
    sum.blocks.reserve(couplings_.size() + space_->cell_count() / team::size() + side_patches_.size() +
                       seam_patches_.size() + 1);
    sum.metrics.resize(space_->cell_count());
  }
  const Solution solution{u, {}, time, true, memory};
  const auto sample = [&](const Patch& patch, auto add_terms, SampledForm& sampled) {
    evaluate(patch, solution, sampled.states);
    sampled.forms.assign(patch.sites.size(), {});
    for (std::size_t q = 0; q < patch.sites.size(); ++q) {
      (equation_->*add_terms)(patch.sites[q], sampled.states[q], sampled.forms[q]);
    }
  };
  std::array<SampledForm, 2> sampled;
  const auto counts = [&](int cell) {
    return terms != Terms::sources || equation_->has_source(space_->grid().cells[cell].coarse_cell);
  };
  const auto is_own = [&](int cell) { return team::owns(cell, space_->cell_count()); };
  Patch scratch;
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    if (!counts(cell) || !is_own(cell)) continue;
    const Patch& patch = space_->cell_patch(cell, scratch);
    sample(patch, &Equation::cell_terms, sampled[0]);
    add_patch(patch, sampled[0].forms, terms, sum);
  }
  for (const Patch& patch : side_patches_) {
    if (!is_own(patch.cell)) continue;
    sample(patch, &Equation::side_terms, sampled[0]);
    add_patch(patch, sampled[0].forms, terms, sum);
  }
  for (const SeamPatch& seam : seam_patches_) {
    if (!is_own(seam.sides[0].cell) || (!counts(seam.sides[0].cell) && !counts(seam.sides[1].cell))) continue;
    for (const int i : {0, 1}) sample(seam.sides[i], &Equation::cell_terms, sampled[i]);
    Block block{seam.nodes, add_seam_terms(*space_, seam, sampled, &WeakForm::flow, sum.flow),
                add_seam_terms(*space_, seam, sampled, &WeakForm::storage, sum.storage),
                place_of(seam.sides[0].cell)};
    if (terms == Terms::with_matrices) sum.blocks.push_back(std::move(block));
  }
  team::sum_entries(sum.flow);
  team::sum_entries(sum.storage);
  team::sum({reinterpret_cast<double*>(sum.metrics.data()),
             sum.metrics.size() * sizeof(CellMetric) / sizeof(double)});
  if (terms != Terms::sources) {
    sum.flow += multiply(couplings_, 1, 0, u);
    sum.storage += multiply(couplings_, 0, 1, u);
  }
  for (int i = 0; i < count_of(equation_->lumped()); ++i) {
    sum.flow[lumped_entry(i)] += equation_->lumped_source(i, time);
    sum.storage[lumped_entry(i)] += equation_->lumped_storage(i, time);
  }
  return sum;
}

}  // namespace eddy2d
