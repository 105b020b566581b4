#include "analyses/heating/steel_cell.h"

#include "linear/dense/real_times_complex.h"

namespace eddy2d {
namespace {

/// For a cell's nodal values, and for the rows of its basis. They last until this thread's next call.
std::array<Complex*, 2> scratch_for(RealMatrix basis) {
  thread_local std::vector<Complex> scratch;
  if (count_of(scratch) < basis.columns + basis.rows) scratch.resize(basis.columns + basis.rows);
  return {scratch.data(), scratch.data() + basis.columns};
}

}  // namespace

SteelCell::SteelCell(const Formulation& formulation, const Discretisation& discretisation, int cell)
    : space_(discretisation.space()), cell_(cell) {
  Patch scratch;
  const Patch& patch = space_.cell_patch(cell, scratch);
  basis_ = patch.basis;
  lumped_entry_ = discretisation.lumped_entry(patch);
  for (const Site& site : patch.sites) {
    State state;
    state.u = {0, {1}};
    state.gradient = site.grad_xi * Field{0, {0, 1}} + site.grad_eta * Field{0, {0, 0, 1}};
    state.lumped = {0, {0, 0, 0, 1}};
    const auto [b, curve, weight] = formulation.saturating_term(site, state);
    const ConductingTerm current = formulation.conducting_term(site, state);
    conductivity_ = current.conductivity;
    sites_.push_back({{b.x.slope[value_slot], b.x.slope[xi_slot], b.x.slope[eta_slot]},
                      {b.y.slope[value_slot], b.y.slope[xi_slot], b.y.slope[eta_slot]},
                      current.potential.slope[value_slot],
                      lumped_entry_ == none ? 0 : current.applied.slope[lumped_slot],
                      weight * site.weight});
  }
}

RealMatrix SteelCell::basis() const {
  const int rows = lumped_slot * site_count();
  return {basis_->data(), rows, static_cast<int>(basis_->cols()), rows};
}

void SteelCell::evaluate(const Vector& u, Complex s, std::span<SteelFields> fields) const {
  const int count = site_count();
  const auto [local, at_sites] = scratch_for(basis());
  space_.nodes(cell_).gather(u.data(), local);
  // Without its offset, a nearly uniform field keeps its small gradient.
  const Complex offset = local[0];
  for (int i = 0; i < basis().columns; ++i) local[i] -= offset;
  multiply_into(basis(), Transpose::no, local, at_sites);
  const Complex lumped = lumped_entry_ == none ? 0 : u[lumped_entry_];
  for (int q = 0; q < count; ++q) {
    const SiteTerm& site = sites_[q];
    const Complex value = offset + at_sites[q];
    const Complex by_xi = at_sites[count + q];
    const Complex by_eta = at_sites[2 * count + q];
    fields[q] = {site.x[0] * value + site.x[1] * by_xi + site.x[2] * by_eta,
                 site.y[0] * value + site.y[1] * by_xi + site.y[2] * by_eta,
                 site.applied * lumped - site.potential * times(s, value)};
  }
}

void SteelCell::add_residual(std::span<const SteelFields> answers, Vector& sum) const {
  const int count = site_count();
  const auto [local, at_sites] = scratch_for(basis());
  Complex of_lumped;
  for (int q = 0; q < count; ++q) {
    const SiteTerm& site = sites_[q];
    const Complex x = site.volume * answers[q].x;
    const Complex y = site.volume * answers[q].y;
    const Complex current = site.volume * answers[q].along;
    at_sites[q] = site.x[0] * x + site.y[0] * y - site.potential * current;
    at_sites[count + q] = site.x[1] * x + site.y[1] * y;
    at_sites[2 * count + q] = site.x[2] * x + site.y[2] * y;
    of_lumped += site.applied * current;
  }
  multiply_into(basis(), Transpose::yes, at_sites, local);
  space_.nodes(cell_).scatter_add(local, sum.data());
  if (lumped_entry_ != none) sum[lumped_entry_] += of_lumped;
}

void SteelCell::linearise(std::span<const SteelSlopes> slopes, Block& block) const {
  thread_local Coefficients flow;
  thread_local Coefficients storage;
  flow.reset(site_count());
  storage.reset(site_count());
  const auto fill = [&](Coefficients& part, int test, int slot, const auto& coefficient) {
    double* const values = part.add(test, slot);
    for (int q = 0; q < site_count(); ++q) values[q] = sites_[q].volume * coefficient(sites_[q], slopes[q]);
  };
  for (int test = 0; test < lumped_slot; ++test) {
    for (int slot = 0; slot < lumped_slot; ++slot) {
      fill(flow, test, slot, [=](const SiteTerm& site, SteelSlopes slope) {
        return slope.reluctivity * (site.x[test] * site.x[slot] + site.y[test] * site.y[slot]);
      });
    }
  }
  const bool has_lumped = lumped_entry_ != none;
  for (const int test : {value_slot, lumped_slot}) {
    if (conductivity_ == 0 || (test == lumped_slot && !has_lumped)) continue;
    const auto tested = [=](const SiteTerm& site, SteelSlopes slope) {
      return slope.conductivity * (test == value_slot ? -site.potential : site.applied);
    };
    fill(storage, test, value_slot,
         [=](const SiteTerm& site, SteelSlopes slope) { return -tested(site, slope) * site.potential; });
    if (!has_lumped) continue;
    fill(flow, test, lumped_slot,
         [=](const SiteTerm& site, SteelSlopes slope) { return tested(site, slope) * site.applied; });
  }
  thread_local Patch scratch;
  const Patch& patch = space_.cell_patch(cell_, scratch);
  integrate(space_, patch, flow, has_lumped, block.stiffness);
  integrate(space_, patch, storage, has_lumped, block.mass);
  if (block.place) return;
  block.entries = space_.nodes(cell_).nodes;
  block.symmetric_part = count_of(block.entries);
  if (has_lumped) block.entries.push_back(lumped_entry_);
  block.varies = true;
  block.place = space_.centre_of(cell_);
}

}  // namespace eddy2d
