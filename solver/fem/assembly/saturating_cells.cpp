#include "fem/assembly/saturating_cells.h"

#include "constitutive/isotropic.h"
#include "linear/dense/small_product.h"
#include "system/ranks.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

constexpr int most_nodes = (highest_order + 1) * (highest_order + 1);
constexpr int most_rows = lumped_slot * (highest_order + 2) * (highest_order + 2);

/// A site is limited if its H passes the one that was foretold by this factor. It then moves to that times
/// the one foretold, a little beyond, since it is on its way up. Both values are empirical.
constexpr double overshoot = 1.5;
constexpr double leap = 1.2;

/// Real and imaginary parts apart, for products with a real matrix.
template <class Scalar, int capacity>
struct Parts {
  static constexpr int count = std::is_same_v<Scalar, Complex> ? 2 : 1;
  std::array<std::array<double, capacity>, count> parts;

  Scalar operator[](int index) const {
    if constexpr (count == 1)
      return parts[0][index];
    else
      return {parts[0][index], parts[1][index]};
  }
  void set(int index, Complex value) {
    parts[0][index] = value.real();
    if constexpr (count == 2) parts[1][index] = value.imag();
  }
};

}  // namespace

inline Tangent SaturatingCells::SiteTerm::reluctivity(const ReluctivityTable& table, double size) const {
  return is_limited && size > b ? Tangent{(h + slope * (size - b)) / size, slope} : table(size);
}

inline void SaturatingCells::SiteTerm::move_to(const ReluctivityTable& table, double size, Tangent& found,
                                               Limiting limiting) {
  const double foretold = h + slope * (size - b);
  found = table(size);
  is_limited = limiting == Limiting::advance && size > b && found.value * size > overshoot * foretold;
  if (is_limited) {
    h = leap * foretold;
    const Tangent on_curve = table.curve().flux_density(h);
    b = on_curve.value;
    slope = 1 / on_curve.slope;
    found = reluctivity(table, size);
  } else {
    b = size;
    h = found.value * size;
    slope = found.slope;
  }
}

SaturatingCells::SaturatingCells(const Discretisation& discretisation, bool has_phasors)
    : space_(discretisation.space()), has_phasors_(has_phasors) {
  const Equation& equation = discretisation.equation();
  for (int cell = 0; cell < space_.cell_count(); ++cell) {
    if (equation.law(space_.grid().cells[cell].coarse_cell) == CellLaw::saturating)
      cells_.emplace_back().cell = cell;
  }
  std::vector<const BhCurve*> curves(count());
  const Solution zero{Vector::Zero(discretisation.size()), {}};
  threads::for_items(count(), blocks_per_thread, [&](int index) {
    thread_local Patch scratch;
    thread_local std::vector<State> states;
    Member& member = cells_[index];
    const Patch& patch = space_.cell_patch(member.cell, scratch);
    discretisation.evaluate(patch, zero, states);
    member.basis = patch.basis;
    member.first_slot = xi_slot;
    member.sites.reserve(states.size());
    for (std::size_t q = 0; q < states.size(); ++q) {
      const auto [argument, curve, weight] = equation.saturating_term(patch.sites[q], states[q]);
      const Slopes& x = argument.x.slope;
      const Slopes& y = argument.y.slope;
      curves[index] = curve;
      member.sites.push_back({{x[0], x[1], x[2]}, {y[0], y[1], y[2]}, weight * patch.sites[q].weight});
      if (x[value_slot] != 0 || y[value_slot] != 0) member.first_slot = value_slot;
    }
  });
  for (int index = 0; index < count(); ++index)
    cells_[index].table = &tables_.try_emplace(curves[index], *curves[index]).first->second;
}

/// Calls `visit(q, x, y, size)` with the curve's argument at each site.
template <class Scalar, class Visit>
void SaturatingCells::visit_sites(const Member& member, const Vector& u, const Visit& visit) const {
  const CellNodes& nodes = space_.nodes(member.cell);
  const int count = count_of(member.sites);
  const int first = member.first_slot * count;
  thread_local std::array<Complex, most_nodes> gathered;
  nodes.gather(u.data(), gathered.data());
  // Without its offset, a nearly uniform field keeps its small gradient.
  Parts<Scalar, 1> offset;
  offset.set(0, gathered[0]);
  Parts<Scalar, most_nodes> local;
  for (int i = 0; i < nodes.local_count; ++i) local.set(i, gathered[i] - gathered[0]);
  Parts<Scalar, most_rows> at_sites;
  for (int part = 0; part < local.count; ++part) {
    std::fill_n(at_sites.parts[part].begin(), lumped_slot * count, 0.0);
    add_product(member.rows(), Transpose::no, local.parts[part].data(), at_sites.parts[part].data() + first);
  }
  for (int q = 0; q < count; ++q) {
    const SiteTerm& site = member.sites[q];
    const Scalar value = offset[0] + at_sites[q];
    const Scalar x =
        site.x[0] * value + site.x[1] * at_sites[count + q] + site.x[2] * at_sites[2 * count + q];
    const Scalar y =
        site.y[0] * value + site.y[1] * at_sites[count + q] + site.y[2] * at_sites[2 * count + q];
    visit(q, x, y, std::sqrt(std::norm(x) + std::norm(y)));
  }
}

template <class Scalar>
void SaturatingCells::add_flow(Member& member, const Vector& u, Limiting limiting, Vector& sum) const {
  const CellNodes& nodes = space_.nodes(member.cell);
  const int count = count_of(member.sites);
  const int first = member.first_slot * count;
  Parts<Scalar, most_rows> weighted;
  member.limited_count = 0;
  visit_sites<Scalar>(member, u, [&](int q, Scalar x, Scalar y, double size) {
    SiteTerm& site = member.sites[q];
    Tangent reluctivity;
    if (limiting == Limiting::keep) {
      reluctivity = site.reluctivity(*member.table, size);
    } else {
      site.move_to(*member.table, size, reluctivity, limiting);
    }
    member.limited_count += site.is_limited ? 1 : 0;
    const double factor = site.weight * reluctivity.value;
    for (int slot = 0; slot < lumped_slot; ++slot)
      weighted.set(slot * count + q, factor * (site.x[slot] * x + site.y[slot] * y));
  });
  Parts<Scalar, most_nodes> local;
  for (int part = 0; part < local.count; ++part) {
    std::fill_n(local.parts[part].begin(), nodes.local_count, 0.0);
    add_product(member.rows(), Transpose::yes, weighted.parts[part].data() + first, local.parts[part].data());
  }
  thread_local std::array<Complex, most_nodes> tested;
  for (int i = 0; i < nodes.local_count; ++i) tested[i] = local[i];
  nodes.scatter_add(tested.data(), sum.data());
}

Vector SaturatingCells::flow(const Vector& u, Limiting limiting) {
  Vector total = threads::sum_items(count(), blocks_per_thread, Vector(Vector::Zero(u.size())),
                                    [&](int index, Vector& sum) {
                                      has_phasors_ ? add_flow<Complex>(cells_[index], u, limiting, sum)
                                                   : add_flow<double>(cells_[index], u, limiting, sum);
                                    });
  space_.distribution().add_up(total);
  limited_count_ = 0;
  for (const Member& member : cells_) limited_count_ += member.limited_count;
  limited_count_ = static_cast<int>(team::total(long{limited_count_}));
  return total;
}

void SaturatingCells::linearise(const Vector& u, std::span<Block> blocks,
                                std::vector<CellMetric>& metrics) const {
  threads::for_items(count(), blocks_per_thread, [&](int index) {
    const Member& member = cells_[index];
    thread_local Coefficients coefficients;
    coefficients.reset(count_of(member.sites));
    std::array<std::array<double*, lumped_slot>, lumped_slot> slopes{};
    for (int test = member.first_slot; test < lumped_slot; ++test) {
      for (int slot = member.first_slot; slot < lumped_slot; ++slot)
        slopes[test][slot] = coefficients.add(test, slot);
    }
    const auto add_site = [&](int q, Complex x, Complex y, double size) {
      const SiteTerm& site = member.sites[q];
      const auto [secant, slope] = site.reluctivity(*member.table, size);
      const IsotropicResponse h = isotropic_response(x, y, size, {secant * size, slope}, has_phasors_);
      for (int slot = member.first_slot; slot < lumped_slot; ++slot) {
        const double h_x = site.weight * (h.xx * site.x[slot] + h.xy * site.y[slot]);
        const double h_y = site.weight * (h.xy * site.x[slot] + h.yy * site.y[slot]);
        for (int test = slot; test < lumped_slot; ++test)
          slopes[test][slot][q] = slopes[slot][test][q] = site.x[test] * h_x + site.y[test] * h_y;
      }
    };
    has_phasors_ ? visit_sites<Complex>(member, u, add_site) : visit_sites<double>(member, u, add_site);

    Block& block = blocks[index];
    thread_local Patch scratch;
    integrate(space_, space_.cell_patch(member.cell, scratch), coefficients, false, block.stiffness);
    metrics[member.cell].add_flow(coefficients, space_.grid().cells[member.cell].order, false);
    if (block.place) return;
    block.entries = space_.nodes(member.cell).nodes;
    block.symmetric_part = count_of(block.entries);
    block.varies = true;
    block.place = space_.centre_of(member.cell);
  });
}

}  // namespace eddy2d
