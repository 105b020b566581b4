#include "fem/assembly/seam_terms.h"

#include "fem/spaces/side_curve.h"
#include "mesh/line_rules.h"

namespace eddy2d {
namespace {

/// Times (order + 1)^2 / thickness, this outweighs the flux terms on any reasonably shaped cell.
constexpr double penalty_factor = 4;
/// A stretch shorter than this share of a side lies between two vertices that coincide but for rounding.
constexpr double shortest_stretch = 1e-11;

/// What one side contributes at one site. Rows run over the cell's own nodes.
struct Trace {
  Eigen::RowVectorXd value;
  Eigen::RowVectorXd flux;  ///< outward
  Complex flux_now;
  double stiffness = 0;
  double penalty = 0;
  double drift = 0;  ///< the outward part of the first-order term's velocity
};

Trace trace_at(const Space& space, const Patch& patch, int q, const FormTerms& terms) {
  const Site& site = patch.sites[q];
  const int count = count_of(patch.sites);
  const double determinant = cross(site.grad_xi, site.grad_eta);
  const std::array<Vec2, 3> axes{Vec2{}, turned_left(site.grad_eta) / -determinant,
                                 turned_left(site.grad_xi) / determinant};
  Trace trace{patch.basis->row(q), Eigen::RowVectorXd::Zero(patch.basis->cols()), {}, 0, 0, 0};
  for (const int i : {xi_slot, eta_slot}) {
    const double outward = dot(axes[i], site.normal);
    trace.flux_now += outward * terms.value[i];
    trace.drift += outward * (terms.slope[value_slot][i] - terms.slope[i][value_slot]);
    for (int j = 0; j < lumped_slot; ++j) {
      trace.flux += outward * terms.slope[i][j] * patch.basis->row(j * count + q);
      trace.stiffness += terms.slope[i][j] * dot(axes[i], axes[j]);
    }
  }
  const double per_thickness =
      std::abs(dot(site.grad_xi, site.normal)) + std::abs(dot(site.grad_eta, site.normal));
  trace.penalty =
      penalty_factor * square(space.grid().cells[patch.cell].order + 1) * trace.stiffness * per_thickness;
  return trace;
}

}  // namespace

void add_seam_patches(const Space& space, const Seam& seam, std::vector<SeamPatch>& patches) {
  const SideCurve own(space.grid(), seam.edges);
  const SideCurve partner(space.grid(), seam.partner_edges);
  std::vector<std::vector<double>> breaks(own.sides().size(), {0, 1});
  for (int index = 0; index < count_of(partner.sides()); ++index) {
    const SideCurve::Place place = own.nearest(seam.from_partner(partner.position(index, 0)));
    breaks[place.index].push_back(place.along);
  }
  for (int index = 0; index < count_of(breaks); ++index) {
    std::sort(breaks[index].begin(), breaks[index].end());
    for (std::size_t k = 0; k + 1 < breaks[index].size(); ++k) {
      const double start = breaks[index][k];
      const double span = breaks[index][k + 1] - start;
      if (span < shortest_stretch) continue;
      const int other = partner.nearest(seam.to_partner(own.position(index, start + span / 2))).index;
      const std::array<CellSide, 2> sides{own.sides()[index], partner.sides()[other]};
      std::array<Rule, 2> rules;
      for (const auto& [along, weight] : gauss_rule(2 + std::max(space.grid().cells[sides[0].cell].order,
                                                                 space.grid().cells[sides[1].cell].order))) {
        const Vec2 image = seam.to_partner(own.position(index, start + span * along));
        rules[0].points.push_back(own.reference(index, start + span * along));
        rules[1].points.push_back(partner.reference(other, partner.nearest_on(other, image).along));
        for (Rule& rule : rules) rule.weights.push_back(span * weight);
      }
      SeamPatch& patch = patches.emplace_back();
      patch.sign = seam.sign * seam.ratio;
      if (seam.image_scale != 0) patch.stretch = seam.image_scale;
      for (const int i : {0, 1}) {
        patch.sides[i] = space.side_patch(sides[i].cell, sides[i].side, rules[i]);
        const std::vector<int>& nodes = space.nodes(sides[i].cell).nodes;
        patch.nodes.insert(patch.nodes.end(), nodes.begin(), nodes.end());
      }
    }
  }
}

Eigen::MatrixXd add_seam_terms(const Space& space, const SeamPatch& seam,
                               const std::array<SampledForm, 2>& sampled, FormTerms WeakForm::*part,
                               Vector& sum) {
  const int size = count_of(seam.nodes);
  const auto joined = [&](const Eigen::RowVectorXd& first, const Eigen::RowVectorXd& second) {
    Eigen::RowVectorXd row(size);
    row << space.nodes(seam.sides[0].cell).columns_to_nodes(first),
        space.nodes(seam.sides[1].cell).columns_to_nodes(second);
    return row;
  };
  const int count = count_of(seam.sides[0].sites);
  Eigen::MatrixXd tests = Eigen::MatrixXd::Zero(2 * count, size);
  Eigen::MatrixXd trials = tests;
  Vector values = Vector::Zero(2 * count);
  for (int q = 0; q < count; ++q) {
    const Trace a = trace_at(space, seam.sides[0], q, sampled[0].forms[q].*part);
    Trace b = trace_at(space, seam.sides[1], q, sampled[1].forms[q].*part);
    b.stiffness /= square(seam.sign);
    b.penalty *= seam.stretch / square(seam.sign);
    if (a.stiffness + b.stiffness == 0) continue;
    // The softer side knows the flux better. A side with no gradient terms does not know it at all.
    const double share =
        (a.stiffness * b.stiffness == 0 ? a.stiffness : b.stiffness) / (a.stiffness + b.stiffness);
    const double other_share = seam.stretch / seam.sign * (1 - share);
    const double penalty = share * a.penalty + (1 - share) * b.penalty;
    const double weight = seam.sides[0].sites[q].weight;

    const Eigen::RowVectorXd jump = joined(a.value, -seam.sign * b.value);
    const Eigen::RowVectorXd flux = joined(share * a.flux, -other_share * b.flux);
    const Eigen::RowVectorXd carried = joined(a.drift / 2 * a.value, -seam.sign * b.drift / 2 * b.value);
    tests.row(2 * q) = -weight * jump;
    trials.row(2 * q) = flux;
    values[2 * q] = share * a.flux_now - other_share * b.flux_now;
    tests.row(2 * q + 1) = weight * (penalty * jump - flux - carried);
    trials.row(2 * q + 1) = jump;
    values[2 * q + 1] = sampled[0].states[q].u.value - seam.sign * sampled[1].states[q].u.value;
  }
  if (tests.isZero(0)) return {};
  const Vector local = tests.transpose() * values;
  for (int i = 0; i < size; ++i) sum[seam.nodes[i]] += local[i];
  return tests.transpose() * trials;
}

}  // namespace eddy2d
