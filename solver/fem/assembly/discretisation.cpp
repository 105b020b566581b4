#include "fem/assembly/discretisation.h"

#include "base/invariant.h"
#include "fem/assembly/moving_terms.h"
#include "fem/spaces/transfer.h"
#include "linear/dense/real_times_complex.h"
#include "system/ranks.h"
#include "system/threads.h"

namespace eddy2d {

Discretisation::Discretisation(std::shared_ptr<const Space> space, const Equation& equation,
                               std::shared_ptr<const Memory> memory)
    : space_(std::move(space)),
      equation_(&equation),
      couplings_(equation.couplings(*space_)),
      nonlocal_(equation.nonlocal_terms(*space_)) {
  const auto is_lumped = [&](int entry) { return entry >= space_->node_count(); };
  std::erase_if(couplings_, [&](const Block& block) {
    return block.entries.empty() || (team::rank() > 0 && std::ranges::all_of(block.entries, is_lumped));
  });
  if (space_->grid().coarse->movement)
    moving_ = std::make_shared<const MovingTerms>(*this, lumped_entry(count_of(equation.lumped())));
  number_unknowns();
  Memory blank;
  for (int cell = 0; cell < space_->cell_count(); ++cell) {
    laws_.push_back(equation.law(space_->grid().cells[cell].coarse_cell));
    const int size = equation.memory_size(space_->grid().cells[cell].coarse_cell);
    if (size == 0) continue;
    blank.resize(space_->cell_count());
    const Cell& owner = space_->grid().cells[cell];
    blank[cell].setZero(size, count_of(element(owner.kind, owner.order).cell_rule.points));
  }
  // A march takes other steps where there is any memory, so all ranks must have some or none.
  if (team::any(!blank.empty())) {
    blank.resize(space_->cell_count());
    blank_memory_ = memory ? std::move(memory) : std::make_shared<const Memory>(std::move(blank));
  }
  for (const Seam& seam : equation.seams()) add_seam_patches(*space_, seam, seam_patches_);
  const auto has_terms = [&](int edge, int cell) { return equation.has_side_terms(edge, cell); };
  for (const auto& [cell, side] : space_->sides_where(has_terms))
    side_patches_.push_back(space_->side_patch(cell, side));
}

Discretisation Discretisation::without(std::span<const int> cells) const {
  EDDY2D_ASSERT(!moving_, "moving terms belong to one discretisation");
  Discretisation rest = *this;
  for (const int cell : cells) rest.laws_[cell] = CellLaw::left_out;
  return rest;
}

void Discretisation::number_unknowns() {
  const int nodes = space_->node_count();
  unknowns_.distribution = space_->distribution();
  const std::vector<Lumped>& lumped = equation_->lumped();
  unknowns_.of_entry.assign(nodes + lumped.size() + (moving_ ? moving_->multiplier_count() : 0), none);
  const auto add_unknown = [&](int entry, UnknownKind kind) {
    unknowns_.of_entry[entry] = unknowns_.count();
    unknowns_.kinds.push_back(kind);
    if (unknowns_.distribution.counts(entry)) ++whole_unknown_count_;
  };
  for (int i = 0; i < count_of(lumped); ++i) {
    if (lumped[i].source != none) {
      prescribed_.push_back({nodes + i, lumped[i].source, {}});
    } else {
      add_unknown(nodes + i, lumped[i].is_circuit ? UnknownKind::circuit : UnknownKind::lumped);
    }
  }
  for (int entry = nodes + count_of(lumped); entry < size(); ++entry)
    add_unknown(entry, moving_->is_local(entry) ? UnknownKind::nodal : UnknownKind::lumped);
  const std::vector<LinkedNode> linked = space_->linked_nodes(*equation_);
  auto next = linked.begin();
  for (int node = 0; node < nodes; ++node) {
    if (next == linked.end() || next->node != node) {
      add_unknown(node, UnknownKind::nodal);
      continue;
    }
    const auto [kind, index] = next->link;
    const Vec2 position = next++->position;
    if (kind == Link::Kind::tied && lumped[index].source == none) {
      unknowns_.of_entry[node] = unknowns_.of_entry[nodes + index];
    } else {
      prescribed_.push_back({node, kind == Link::Kind::tied ? lumped[index].source : index, position});
    }
  }
  EDDY2D_ASSERT(next == linked.end(), "linked nodes come once each, in their order");
  whole_unknown_count_ = team::total(whole_unknown_count_);
  whole_node_count_ = team::total(long{own_node_count()});
}

double Discretisation::nodal_size(const Vector& u) const {
  return std::sqrt(team::total(u.head(own_node_count()).squaredNorm()) /
                   static_cast<double>(whole_node_count_));
}

Vector Discretisation::multiply(std::span<const Block> blocks, Complex a, Complex b, const Vector& u) const {
  Vector product = eddy2d::multiply(blocks, a, b, u);
  distribution().add_up(product);
  return product;
}

int Discretisation::lumped_entry(const Patch& patch) const {
  const int lumped = equation_->lumped_at(patch.sites.front());
  return lumped == none ? none : lumped_entry(lumped);
}

Vector Discretisation::guess_from(const Space& other, const Vector& u) const {
  Vector guess = transfer(other, u.head(other.node_count() + count_of(equation_->lumped())), *space_);
  guess.conservativeResizeLike(Vector::Zero(size()));
  return guess;
}

void Discretisation::impose(Vector& u, double time) const {
  EDDY2D_ASSERT(u.size() == size(), "a solution has a value for each entry");
  for (const auto& [entry, source, position] : prescribed_)
    u[entry] = equation_->prescribed(source, position, time);
}

void Discretisation::evaluate(const Patch& patch, const Solution& solution,
                              std::vector<State>& states) const {
  const int count = count_of(patch.sites);
  const CellNodes& nodes = space_->nodes(patch.cell);
  thread_local std::vector<Complex> scratch;
  scratch.resize(std::max(count_of(scratch), 6 * count + nodes.local_count));
  Complex* const values = scratch.data();
  Complex* const rates = values + 3 * count;
  Complex* const local = rates + 3 * count;
  const auto interpolate = [&](int rows, Complex* at_sites) {
    multiply_into({patch.basis->data(), rows, nodes.local_count, 3 * count}, Transpose::no, local, at_sites);
  };
  nodes.gather(solution.u.data(), local);
  // Without its offset, a nearly uniform field keeps its small gradient, and a uniform one has none.
  const Complex offset = local[0];
  for (int i = 0; i < nodes.local_count; ++i) local[i] -= offset;
  interpolate(3 * count, values);
  for (int q = 0; q < count; ++q) values[q] += offset;
  const bool needs_gradient = equation_->needs_rate_gradient(patch.sites.front().coarse_cell);
  const int rate_count = (needs_gradient ? 3 : 1) * count;
  if (solution.growth) {
    for (int row = 0; row < rate_count; ++row) rates[row] = times(*solution.growth, values[row]);
  } else if (solution.rate.size() > 0) {
    nodes.gather(solution.rate.data(), local);
    interpolate(rate_count, rates);
  } else {
    std::fill_n(rates, rate_count, Complex());
  }
  const int lumped = lumped_entry(patch);

  const Eigen::MatrixXd* memory =
      blank_memory_ ? &(solution.memory ? *solution.memory : *blank_memory_)[patch.cell] : nullptr;
  if (memory != nullptr && memory->size() > 0 && !patch.is_whole_cell) {
    thread_local Eigen::MatrixXd interpolated;
    memory = &(interpolated = memory_at(*space_, patch, *memory));
  }
  const std::size_t remembered = memory == nullptr ? 0 : memory->rows();
  thread_local Pose present;
  if (moving_) present = pose(solution.u, solution.time);
  states.resize(count);
  for (int q = 0; q < count; ++q) {
    const Site& site = patch.sites[q];
    const auto derivative = [&](double of_xi, double of_eta) {
      return Field{of_xi * values[count + q] + of_eta * values[2 * count + q], {0, of_xi, of_eta}};
    };
    State& state = states[q];
    state.u = {values[q], {1}};
    state.gradient.x = derivative(site.grad_xi.x, site.grad_eta.x);
    state.gradient.y = derivative(site.grad_xi.y, site.grad_eta.y);
    state.lumped = lumped == none ? Field{} : Field{solution.u[lumped], {0, 0, 0, 1}};
    state.rate = {rates[q], {0, 0, 0, 0, 1}};
    const auto rate_along = [&](double of_xi, double of_eta) {
      return of_xi * rates[count + q] + of_eta * rates[2 * count + q];
    };
    state.rate_gradient = {};
    if (needs_gradient)
      state.rate_gradient = {rate_along(site.grad_xi.x, site.grad_eta.x),
                             rate_along(site.grad_xi.y, site.grad_eta.y)};
    state.time = solution.time;
    state.pose = moving_ ? &present : nullptr;
    state.memory = {remembered == 0 ? nullptr : &(*memory)(0, q), remembered};
    state.has_own_memory = patch.is_whole_cell;
    state.has_exact_rate = solution.growth.has_value();
  }
}

const Patch& Discretisation::as_stretched(const Patch& patch, const Solution& solution,
                                          Patch& scratch) const {
  if (laws_[patch.cell] != CellLaw::stretched) return patch;
  const CoarseMesh& mesh = *space_->grid().coarse;
  const Pose present = pose(solution.u, solution.time);
  scratch = patch;
  for (Site& site : scratch.sites) {
    const Placed placed = mesh.movement->place(mesh, {site.coarse_cell, site.coarse_reference}, present);
    site.grad_xi = placed.gradient(site.grad_xi);
    site.grad_eta = placed.gradient(site.grad_eta);
    if (patch.is_whole_cell) site.weight *= placed.stretch.determinant();
    if (site.coarse_edge == none) continue;
    site.weight *= length(placed.stretch.push(turned_left(site.normal)));
    site.normal = unit(placed.gradient(site.normal));
  }
  return scratch;
}

std::shared_ptr<const Memory> Discretisation::tabulate(
    const Solution& solution, const std::function<int(int)>& size,
    const std::function<void(const Site&, const State&, std::span<double>)>& write) const {
  Memory table(space_->cell_count());
  threads::for_items(space_->cell_count(), blocks_per_thread, [&](int cell) {
    const int rows = size(space_->grid().cells[cell].coarse_cell);
    if (rows == 0) return;
    thread_local std::vector<State> states;
    thread_local Patch scratch;
    const Patch& patch = space_->cell_patch(cell, scratch);
    evaluate(patch, solution, states);
    table[cell].setZero(rows, count_of(states));
    for (int q = 0; q < count_of(states); ++q)
      write(patch.sites[q], states[q], {&table[cell](0, q), static_cast<std::size_t>(rows)});
  });
  return std::make_shared<const Memory>(std::move(table));
}

void Discretisation::remember(Solution& solution) const {
  if (!blank_memory_) return;
  solution.memory = tabulate(solution, std::bind_front(&Equation::memory_size, equation_),
                             std::bind_front(&Equation::remember, equation_));
}

}  // namespace eddy2d
