#include "analyses/heating/heat_terms.h"

#include "linear/dense/small_product.h"
#include "system/threads.h"

namespace eddy2d {

std::vector<int> HeatTerms::plain_cells(const HeatedParts& parts, const Space& space) {
  return space.cells_where([&](int coarse_cell) { return parts.faces_of(coarse_cell) == none; });
}

HeatTerms::HeatTerms(const HeatConduction& conduction, const Discretisation& heat, const Memory& loss)
    : loss_(loss),
      initial_temperature_(conduction.parts().heating().initial_temperature),
      cells_(plain_cells(conduction.parts(), heat.space())),
      rest_(heat.without(cells_)) {
  Patch scratch;
  for (const int cell : cells_) {
    const Patch& patch = heat.space().cell_patch(cell, scratch);
    const Region& region = conduction.parts().model().region(patch.sites.front().coarse_cell);
    members_.push_back({cell, &*region.material.thermal, filled_share(region), patch.basis, {}});
    for (const Site& site : patch.sites) {
      const double volume = site.weight * conduction.parts().thickness(site);
      members_.back().sites.push_back({volume, volume * dot(site.grad_xi, site.grad_xi),
                                       volume * dot(site.grad_xi, site.grad_eta),
                                       volume * dot(site.grad_eta, site.grad_eta)});
    }
  }
}

// The flow goes into the real part of the sum, and the storage into the imaginary one.
void HeatTerms::add_cell(const Member& member, const Vector& rise, Vector& sum) const {
  const CellNodes& nodes = rest_.space().nodes(member.cell);
  const int count = count_of(member.sites);
  const int size = nodes.local_count;
  const RealMatrix basis{member.basis->data(), lumped_slot * count, size, lumped_slot * count};
  thread_local std::vector<Complex> local;
  thread_local std::vector<double> scratch;
  local.resize(std::max(count_of(local), size));
  scratch.assign(basis.rows + count + 3 * size, 0);
  double* const at_sites = scratch.data();
  double* const stored = at_sites + basis.rows;
  double* const at_nodes = stored + count;
  double* const flow = at_nodes + size;
  double* const storage = flow + size;

  nodes.gather(rise.data(), local.data());
  // Without its offset, a nearly uniform temperature keeps its small gradient.
  const double offset = local[0].real();
  for (int i = 0; i < size; ++i) at_nodes[i] = local[i].real() - offset;
  add_product(basis, Transpose::no, at_nodes, at_sites);
  const double* const loss = loss_[member.cell].data();
  for (int q = 0; q < count; ++q) {
    const SiteTerm& site = member.sites[q];
    const double temperature = initial_temperature_ + (offset + at_sites[q]);
    const double conduction = member.material->conduction(temperature);
    const double by_xi = conduction * at_sites[count + q];
    const double by_eta = conduction * at_sites[2 * count + q];
    stored[q] = site.volume * member.filled_share * member.material->capacity.integral(temperature).value;
    at_sites[q] = -site.volume * loss[q];
    at_sites[count + q] = site.xi_xi * by_xi + site.xi_eta * by_eta;
    at_sites[2 * count + q] = site.xi_eta * by_xi + site.eta_eta * by_eta;
  }
  add_product(basis, Transpose::yes, at_sites, flow);
  add_product({basis.data, count, size, basis.stride}, Transpose::yes, stored, storage);
  for (int i = 0; i < size; ++i) local[i] = {flow[i], storage[i]};
  nodes.scatter_add(local.data(), sum.data());
}

Loads HeatTerms::values(const Vector& rise, double time) const {
  const Vector both =
      threads::sum_items(count_of(members_), blocks_per_thread, Vector(Vector::Zero(rise.size())),
                         [&](int index, Vector& sum) { add_cell(members_[index], rise, sum); });
  Linearisation rest = rest_.linearise(rise, time, Terms::values);
  rest.flow.real() += both.real();
  rest.storage.real() += both.imag();
  return {std::move(rest.flow), std::move(rest.storage)};
}

}  // namespace eddy2d
