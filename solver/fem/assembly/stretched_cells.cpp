// Under a deformation with the gradient F and its determinant J, a flux density b of the drawing becomes F b
// / J (Piola's transform). The energy for each volume of the drawing is then |F b|^2 / (2 mu0 J). Its
// derivative by b gives the weak form, and that by a position the force, by virtual work (Coulomb, IEEE
// Trans. Magn. 19, 1983).

#include "fem/assembly/stretched_cells.h"

#include "fem/assembly/discretisation.h"
#include "linear/dense/real_times_complex.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

constexpr int most_local_nodes = (highest_order + 1) * (highest_order + 1);
constexpr int most_site_values = lumped_slot * (highest_order + 2) * (highest_order + 2);

/// The real and the imaginary part of a vector.
using Phasor2 = std::array<Vec2, 2>;

}  // namespace

/// The deformation at one site. Its freedoms are counted among those of the cell.
class StretchedCells::Strain {
 public:
  Strain(const Member& member, int site, const std::vector<Vec2>& directions, const Pose& pose)
      : freedoms_(member.freedoms),
        directions_(directions),
        gradients_(&member.gradients[site * freedoms_.size()]) {
    for (int i = 0; i < count_of(freedoms_); ++i) {
      x_ += pose[freedoms_[i]] * gradients_[i].x * direction(i);
      y_ += pose[freedoms_[i]] * gradients_[i].y * direction(i);
    }
    inverse_ = cross(x_, y_) > 0 ? 1 / cross(x_, y_) : std::nan("");
  }

  /// The derivative of the energy by b, and that by a position too.
  [[nodiscard]] Vec2 field(Vec2 b) const { return inverse_ * pull(push(b)); }
  [[nodiscard]] Vec2 field_slope(Vec2 b, int i) const {
    const Vec2 pushed = push(b);
    return inverse_ * (dot(direction(i), pushed) * gradients_[i] +
                       dot(gradients_[i], b) * pull(direction(i)) - growth(i) * pull(pushed));
  }

  [[nodiscard]] double curvature(Vec2 b, int i, int k) const {
    const Vec2 pushed = push(b);
    const Vec2 first = dot(gradients_[i], b) * direction(i);
    const Vec2 second = dot(gradients_[k], b) * direction(k);
    const double twist = inverse_ * cross(direction(i), direction(k)) * cross(gradients_[i], gradients_[k]);
    return inverse_ * (dot(first, second) - growth(k) * dot(pushed, first) - growth(i) * dot(pushed, second) +
                       dot(pushed, pushed) * (growth(i) * growth(k) - twist / 2));
  }

 private:
  [[nodiscard]] Vec2 direction(int i) const { return directions_[freedoms_[i]]; }
  [[nodiscard]] Vec2 push(Vec2 b) const { return b.x * x_ + b.y * y_; }
  [[nodiscard]] Vec2 pull(Vec2 b) const { return {dot(x_, b), dot(y_, b)}; }
  /// The derivative of log J.
  [[nodiscard]] double growth(int i) const {
    return inverse_ * (gradients_[i].x * cross(direction(i), y_) + gradients_[i].y * cross(x_, direction(i)));
  }

  const std::vector<int>& freedoms_;
  const std::vector<Vec2>& directions_;
  const Vec2* gradients_;
  Vec2 x_{1, 0};  ///< the columns of F
  Vec2 y_{0, 1};
  double inverse_ = 1;
};

StretchedCells::StretchedCells(const Discretisation& discretisation) : space_(discretisation.space()) {
  const CoarseMesh& mesh = *space_.grid().coarse;
  const Equation& equation = discretisation.equation();
  for (const Freedom& freedom : mesh.movement->freedoms()) {
    const int position = equation.free_travel(count_of(directions_)).position;
    free_entries_.push_back(position == none ? none : discretisation.lumped_entry(position));
    directions_.push_back(freedom.track.direction());
  }
  Patch scratch;
  for (const int cell :
       space_.cells_where([&](int coarse) { return equation.law(coarse) == CellLaw::stretched; })) {
    const Patch& patch = space_.cell_patch(cell, scratch);
    Member& member = cells_.emplace_back(
        Member{cell, patch.basis, {}, mesh.movement->stretching(patch.sites[0].coarse_cell), {}});
    for (const Site& site : patch.sites) {
      State state;
      state.u.slope = {1};
      state.gradient = {{{}, {0, site.grad_xi.x, site.grad_eta.x}},
                        {{}, {0, site.grad_xi.y, site.grad_eta.y}}};
      const SaturatingTerm term = equation.saturating_term(site, state);
      SiteTerm& kept = member.sites.emplace_back(SiteTerm{{}, term.weight * site.weight / mu0});
      for (int slot = 0; slot < lumped_slot; ++slot)
        kept.b[slot] = {term.argument.x.slope[slot], term.argument.y.slope[slot]};
      for (const int k : member.freedoms)
        member.gradients.push_back(
            mesh.movement->weight(mesh, k, {site.coarse_cell, site.coarse_reference}).gradient);
    }
  }
}

/// Calls `visit(q, strain, b)` at each site.
template <class Visit>
void StretchedCells::visit_sites(const Member& member, const Vector& u, const Pose& pose,
                                 const Visit& visit) const {
  const CellNodes& nodes = space_.nodes(member.cell);
  const int count = count_of(member.sites);
  thread_local std::array<Complex, most_local_nodes> local;
  thread_local std::array<Complex, most_site_values> values;
  nodes.gather(u.data(), local.data());
  // Without its offset, a nearly uniform field keeps its small gradient.
  const Complex offset = local[0];
  for (int i = 0; i < nodes.local_count; ++i) local[i] -= offset;
  multiply_into({member.basis->data(), 3 * count, nodes.local_count, 3 * count}, Transpose::no, local.data(),
                values.data());
  for (int q = 0; q < count; ++q) {
    values[q] += offset;
    Phasor2 b{};
    for (int slot = 0; slot < lumped_slot; ++slot) {
      b[0] += values[slot * count + q].real() * member.sites[q].b[slot];
      b[1] += values[slot * count + q].imag() * member.sites[q].b[slot];
    }
    visit(q, Strain(member, q, directions_, pose), b);
  }
}

/// Integrates `field_at(q, strain, b)`, which is linear in b, against the flux density of each shape
/// function.
template <class FieldAt>
void StretchedCells::test(const Member& member, const Vector& u, const Pose& pose, const FieldAt& field_at,
                          Complex* local) const {
  const int count = count_of(member.sites);
  thread_local std::array<Complex, most_site_values> weighted;
  visit_sites(member, u, pose, [&](int q, const Strain& strain, const Phasor2& b) {
    const SiteTerm& site = member.sites[q];
    const bool is_real = b[1].x == 0 && b[1].y == 0;
    const Phasor2 h{field_at(q, strain, b[0]), is_real ? Vec2() : field_at(q, strain, b[1])};
    for (int slot = 0; slot < lumped_slot; ++slot)
      weighted[slot * count + q] = {site.weight * dot(site.b[slot], h[0]),
                                    site.weight * dot(site.b[slot], h[1])};
  });
  multiply_into({member.basis->data(), 3 * count, space_.nodes(member.cell).local_count, 3 * count},
                Transpose::yes, weighted.data(), local);
}

Vector StretchedCells::flow(const Vector& u, const Pose& pose) const {
  return threads::sum_items(
      count(), blocks_per_thread, Vector(Vector::Zero(u.size())), [&](int index, Vector& sum) {
        const Member& member = cells_[index];
        thread_local std::array<Complex, most_local_nodes> local;
        const auto field_at = [&](int q, const Strain& strain, Vec2 b) {
          for (int i = 0; i < count_of(member.freedoms); ++i) {
            const int entry = free_entries_[member.freedoms[i]];
            if (entry != none) sum[entry] += member.sites[q].weight * dot(b, strain.field_slope(b, i)) / 2;
          }
          return strain.field(b);
        };
        test(member, u, pose, field_at, local.data());
        space_.nodes(member.cell).scatter_add(local.data(), sum.data());
      });
}

Vector StretchedCells::slope(const Vector& u, const Pose& pose, int freedom) const {
  return threads::sum_items(
      count(), blocks_per_thread, Vector(Vector::Zero(u.size())), [&](int index, Vector& sum) {
        const Member& member = cells_[index];
        const int i = static_cast<int>(std::ranges::find(member.freedoms, freedom) - member.freedoms.begin());
        if (i == count_of(member.freedoms)) return;
        thread_local std::array<Complex, most_local_nodes> local;
        test(
            member, u, pose,
            [&](int /*q*/, const Strain& strain, Vec2 b) { return strain.field_slope(b, i); }, local.data());
        space_.nodes(member.cell).scatter_add(local.data(), sum.data());
      });
}

void StretchedCells::add_free_travels(const Member& member, const Vector& u, const Pose& pose,
                                      Block& block) const {
  const CellNodes& nodes = space_.nodes(member.cell);
  std::vector<int> free;
  for (int i = 0; i < count_of(member.freedoms); ++i) {
    if (free_entries_[member.freedoms[i]] == none) continue;
    free.push_back(i);
    block.entries.push_back(free_entries_[member.freedoms[i]]);
  }
  if (free.empty()) return;
  const int first = count_of(nodes.nodes);
  Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(count_of(block.entries), count_of(block.entries));
  whole.topLeftCorner(first, first) = block.stiffness;
  for (int i = 0; i < count_of(free); ++i) {
    const auto field_at = [&](int q, const Strain& strain, Vec2 b) {
      for (int k = 0; k < count_of(free); ++k)
        whole(first + i, first + k) += member.sites[q].weight * strain.curvature(b, free[i], free[k]);
      return strain.field_slope(b, free[i]);
    };
    Vector local(nodes.local_count);
    test(member, u, pose, field_at, local.data());
    whole.row(first + i).head(first) = nodes.columns_to_nodes(local.real().transpose());
    whole.col(first + i).head(first) = whole.row(first + i).head(first).transpose();
  }
  block.stiffness = std::move(whole);
}

void StretchedCells::linearise(const Vector& u, const Pose& pose, std::span<Block> blocks,
                               std::vector<CellMetric>& metrics) const {
  threads::for_items(count(), blocks_per_thread, [&](int index) {
    const Member& member = cells_[index];
    const int first =
        dot(member.sites[0].b[value_slot], member.sites[0].b[value_slot]) == 0 ? xi_slot : value_slot;
    thread_local Coefficients coefficients;
    coefficients.reset(count_of(member.sites));
    std::array<std::array<double*, lumped_slot>, lumped_slot> slopes{};
    for (int row = first; row < lumped_slot; ++row) {
      for (int slot = first; slot < lumped_slot; ++slot) slopes[row][slot] = coefficients.add(row, slot);
    }
    for (int q = 0; q < count_of(member.sites); ++q) {
      const Strain strain(member, q, directions_, pose);
      const SiteTerm& site = member.sites[q];
      for (int slot = first; slot < lumped_slot; ++slot) {
        const Vec2 h = site.weight * strain.field(site.b[slot]);
        for (int row = slot; row < lumped_slot; ++row)
          slopes[row][slot][q] = slopes[slot][row][q] = dot(site.b[row], h);
      }
    }
    Block& block = blocks[index];
    thread_local Patch scratch;
    integrate(space_, space_.cell_patch(member.cell, scratch), coefficients, false, block.stiffness);
    metrics[member.cell].add_flow(coefficients, space_.grid().cells[member.cell].order, false);
    block.entries = space_.nodes(member.cell).nodes;
    add_free_travels(member, u, pose, block);
    block.symmetric_part = count_of(block.entries);
    block.place = space_.centre_of(member.cell);
  });
}

}  // namespace eddy2d
