// The part of a Discretisation that integrates its equation: Galerkin's method, by Gauss quadrature on each
// cell and side. The matrices stay in blocks, one for each patch, and are never summed into a sparse matrix
// here.

#include "fem/assembly/discretisation.h"
#include "fem/assembly/local_terms.h"
#include "fem/assembly/moving_terms.h"
#include "fem/assembly/nonlocal_terms.h"
#include "system/ranks.h"
#include "system/threads.h"

namespace eddy2d {

class Discretisation::Assembly {
 public:
  Assembly(const Discretisation& owner, const Solution& solution, Terms terms, Part part)
      : owner_(owner),
        space_(*owner.space_),
        equation_(*owner.equation_),
        solution_(solution),
        terms_(terms),
        part_(part) {}

  Linearisation run() {
    if (terms_ == Terms::with_matrices) sum_.metrics.resize(space_.cell_count());
    if (terms_ == Terms::with_matrices && part_ != Part::varying) sum_.blocks = owner_.couplings_;
    Loads loads = add_cells();
    if (part_ != Part::constant) {
      add_sides(loads);
      add_seams(loads);
    }
    std::erase_if(sum_.blocks, [](const Block& block) { return block.entries.empty(); });
    const bool is_coupled = part_ != Part::varying;
    if (is_coupled && terms_ != Terms::sources) loads += eddy2d::multiply(owner_.couplings_, solution_.u);
    owner_.distribution().add_up(loads.flow);
    owner_.distribution().add_up(loads.storage);
    if (is_coupled) add_lumped_sources(loads);
    if (part_ != Part::constant) {
      add_varying_terms(loads);
      add_moving_terms(loads);
    }
    add_nonlocal_terms(loads);
    sum_.flow = std::move(loads.flow);
    sum_.storage = std::move(loads.storage);
    return std::move(sum_);
  }

 private:
  using AddTerms = void (Equation::*)(const Site&, const State&, WeakForm&) const;

  [[nodiscard]] int coarse_cell(int cell) const { return space_.grid().cells[cell].coarse_cell; }
  [[nodiscard]] bool counts(int cell) const {
    return terms_ != Terms::sources || equation_.has_source(coarse_cell(cell));
  }

  /// Makes room for blocks, if any are wanted.
  Block* new_blocks(std::size_t count) {
    if (terms_ != Terms::with_matrices) return nullptr;
    sum_.blocks.resize(sum_.blocks.size() + count);
    return sum_.blocks.data() + sum_.blocks.size() - count;
  }

  void sample(const Patch& patch, AddTerms add_terms, SampledForm& sampled) const {
    owner_.evaluate(patch, solution_, sampled.states);
    sampled.forms.assign(patch.sites.size(), {});
    for (std::size_t q = 0; q < patch.sites.size(); ++q)
      (equation_.*add_terms)(patch.sites[q], sampled.states[q], sampled.forms[q]);
  }

  /// Whether a cell has no terms, as most have none before anything is solved.
  [[nodiscard]] bool is_idle(const Patch& patch) const {
    if (!patch.is_whole_cell || owner_.laws_[patch.cell] == CellLaw::general) return false;
    const std::vector<int>& nodes = space_.nodes(patch.cell).nodes;
    const auto is_zero = [&](int entry) { return entry == none || solution_.u[entry] == 0.0; };
    return std::all_of(nodes.begin(), nodes.end(), is_zero) && is_zero(owner_.lumped_entry(patch)) &&
           !equation_.has_source(coarse_cell(patch.cell));
  }

  void add_patch(const Patch& patch, AddTerms add_terms, Loads& loads, Block* block) {
    if (block == nullptr && is_idle(patch)) return;
    thread_local SampledForm sampled;
    sample(patch, add_terms, sampled);
    const CellNodes& nodes = space_.nodes(patch.cell);
    const int lumped = owner_.lumped_entry(patch);
    const LocalTerms flow(patch, sampled.forms, &WeakForm::flow);
    const LocalTerms storage(patch, sampled.forms, &WeakForm::storage);
    flow.add_values(nodes, lumped, loads.flow);
    storage.add_values(nodes, lumped, loads.storage);
    if (block == nullptr) return;

    block->symmetric_part = count_of(nodes.nodes);
    const auto add_matrix = [&](const Coefficients& coefficients, auto add_to_metric,
                                Eigen::MatrixXd& matrix) {
      integrate(space_, patch, coefficients, lumped != none, matrix);
      if (!coefficients.is_symmetric()) block->symmetric_part = 0;
      (sum_.metrics[patch.cell].*add_to_metric)(coefficients, space_.grid().cells[patch.cell].order,
                                                !patch.is_whole_cell);
    };
    add_matrix(flow.coefficients(), &CellMetric::add_flow, block->stiffness);
    add_matrix(storage.coefficients(), &CellMetric::add_storage, block->mass);
    if (block->stiffness.size() + block->mass.size() == 0) return;
    block->entries.reserve(nodes.nodes.size() + 1);
    block->entries = nodes.nodes;
    if (lumped != none) block->entries.push_back(lumped);
    block->place = space_.centre_of(patch.cell);
  }

  Loads add_cells() {
    std::vector<std::pair<int, AddTerms>> cells;
    for (int cell = 0; cell < space_.cell_count(); ++cell) {
      if (owner_.laws_[cell] == CellLaw::stretched || owner_.laws_[cell] == CellLaw::left_out) continue;
      const CellLaw law = part_ == Part::whole ? CellLaw::general : owner_.laws_[cell];
      if ((law == CellLaw::general) == (part_ == Part::constant) || !counts(cell)) continue;
      cells.emplace_back(
          cell, law == CellLaw::saturating ? &Equation::terms_beside_saturation : &Equation::cell_terms);
    }
    sum_.blocks.reserve(terms_ != Terms::with_matrices
                            ? 0
                            : sum_.blocks.size() + cells.size() + owner_.side_patches_.size() +
                                  owner_.seam_patches_.size());
    Block* const blocks = new_blocks(cells.size());
    return threads::sum_items(count_of(cells), blocks_per_thread, Loads::zero(owner_.size()),
                              [&](int index, Loads& loads) {
                                thread_local Patch scratch;
                                add_patch(space_.cell_patch(cells[index].first, scratch), cells[index].second,
                                          loads, blocks == nullptr ? nullptr : blocks + index);
                              });
  }

  void add_sides(Loads& loads) {
    Patch scratch;
    for (const Patch& patch : owner_.side_patches_) {
      add_patch(owner_.as_stretched(patch, solution_, scratch), &Equation::side_terms, loads, new_blocks(1));
    }
  }

  void add_seams(Loads& loads) {
    std::array<SampledForm, 2> sampled;
    for (const SeamPatch& seam : owner_.seam_patches_) {
      if (!counts(seam.sides[0].cell) && !counts(seam.sides[1].cell)) continue;
      for (const int i : {0, 1}) sample(seam.sides[i], &Equation::cell_terms, sampled[i]);
      Block block{seam.nodes, add_seam_terms(space_, seam, sampled, &WeakForm::flow, loads.flow),
                  add_seam_terms(space_, seam, sampled, &WeakForm::storage, loads.storage),
                  space_.centre_of(seam.sides[0].cell)};
      if (terms_ == Terms::with_matrices) sum_.blocks.push_back(std::move(block));
    }
  }

  void add_varying_terms(Loads& loads) {
    for (const VaryingTerm& term : owner_.varying_terms(solution_.u, solution_.time)) {
      const auto value_of = [&](int lumped) { return solution_.u[owner_.lumped_entry(lumped)]; };
      // A switch acts on phasors too, while a device is heated.
      loads.flow[owner_.lumped_entry(term.lumped[0])] +=
          Complex(term.value([&](int lumped) { return value_of(lumped).real(); }),
                  term.value([&](int lumped) { return value_of(lumped).imag(); }) - term.offset);
      if (terms_ != Terms::with_matrices || team::rank() > 0) continue;
      Block& block = sum_.blocks.emplace_back();
      const auto size = count_of(term.lumped) - std::ranges::count(term.lumped, none);
      block.stiffness.setZero(size, size);
      for (int i = 0; i < count_of(term.lumped); ++i) {
        if (term.lumped[i] == none) continue;
        block.stiffness(0, count_of(block.entries)) = term.slopes[i];
        block.entries.push_back(owner_.lumped_entry(term.lumped[i]));
      }
    }
  }

  void add_moving_terms(Loads& loads) {
    if (!owner_.moving_ || terms_ == Terms::sources) return;
    const Pose pose = owner_.pose(solution_.u, solution_.time);
    loads.flow += owner_.moving_->flow(solution_.u, pose);
    if (terms_ != Terms::with_matrices) return;
    owner_.moving_->linearise(solution_.u, pose, sum_.blocks, sum_.metrics);
    if (part_ == Part::whole) owner_.moving_->move_places(sum_.blocks, pose, 1);
  }

  void add_nonlocal_terms(Loads& loads) {
    const NonlocalTerms* const nonlocal = owner_.nonlocal();
    if (nonlocal == nullptr || terms_ == Terms::sources ||
        part_ == (nonlocal->varies() ? Part::constant : Part::varying))
      return;
    Block block;
    block.dense = nonlocal->at(solution_.time);
    if (!solution_.u.isZero(0)) loads += eddy2d::multiply({&block, 1}, solution_.u);
    if (terms_ != Terms::with_matrices) return;
    sum_.blocks.push_back(std::move(block));
    nonlocal->add_metrics(solution_.time, sum_.metrics);
  }

  void add_lumped_sources(Loads& loads) const {
    for (int i = 0; i < count_of(equation_.lumped()); ++i) {
      loads.flow[owner_.lumped_entry(i)] += equation_.lumped_source(i, solution_.time);
      loads.storage[owner_.lumped_entry(i)] += equation_.lumped_storage(i, solution_.time);
    }
  }

  const Discretisation& owner_;
  const Space& space_;
  const Equation& equation_;
  const Solution& solution_;
  Terms terms_;
  Part part_;
  Linearisation sum_;
};

Linearisation Discretisation::linearise(const Vector& u, double time, Terms terms,
                                        const std::shared_ptr<const Memory>& memory, Part part) const {
  return Assembly(*this, {u, {}, time, true, memory}, terms, part).run();
}

Vector Discretisation::harmonic_residual(const Vector& u, Complex s) const {
  const Linearisation terms = Assembly(*this, {u, {}, 0, true, nullptr, s}, Terms::values, Part::whole).run();
  return terms.flow + s * terms.storage;
}

}  // namespace eddy2d
