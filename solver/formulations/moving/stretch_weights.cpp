// At the position q, a weight with the gradient g stretches a cell by t = q g_along, and shears it by s = q
// g_across. Winslow's distortion |F|^2 / det F - 2 is then d = (t^2 + s^2) / (1 + t) (J. Comput. Phys. 1,
// 1966). It is convex in the weights, and infinite where a cell folds. Newton's method minimises the sum of d
// + d^2 over the cells, at both ends of a stroke that grows until it is whole. Cells count alike, so large
// ones take most of the strain.

#include "formulations/moving/stretch_weights.h"

#include "linear/solvers/factoriser.h"

namespace eddy2d {
namespace {

/// Each round may squeeze the worst cell to this share of what it was. The counts are empirical.
constexpr double squeeze_per_round = 0.5;
constexpr int most_rounds = 40;
constexpr int steps_per_round = 10;
constexpr int last_steps = 30;
constexpr int most_step_halvings = 30;
/// A step that gains less than this share of the distortion ends a round.
constexpr double least_gain = 1e-2;
/// The force is the derivative of the energy, whose error sits at the body's corners. Cells there that hardly
/// deform keep that error out of it.
constexpr double stiffness_beside_body = 1000;
/// A weight this near to 0 or 1 is made so, and its cells need not be integrated anew.
constexpr double rigid_slack = 1e-7;

class Distortion {
 public:
  Distortion(const CoarseMesh& mesh, const Track& track, const std::vector<double>& given) : mesh_(mesh) {
    unknowns_.of_entry.assign(given.size(), none);
    for (int index = 0; index < count_of(mesh.cells); ++index) {
      const CoarseCell& cell = mesh.cells[index];
      const std::span corners(cell.vertices.data(), cell.corners());
      if (std::ranges::all_of(corners, [&](int vertex) { return given[vertex] == given[corners[0]]; }))
        continue;
      Member& member = cells_.emplace_back(Member{
          index,
          std::ranges::any_of(corners, [&](int vertex) { return given[vertex] == 1; }) ? stiffness_beside_body
                                                                                       : 1,
          {}});
      for (const Vec2 reference : stretch_samples(cell)) {
        std::array<Vec2, 4>& gradients = member.samples.emplace_back();
        for (int corner = 0; corner < cell.corners(); ++corner) {
          std::array<double, 4> one{};
          one[corner] = 1;
          const Vec2 gradient = weight_in(cell, one, reference).gradient;
          gradients[corner] = {track.along(gradient), track.across(gradient)};
        }
      }
      for (const int vertex : corners) {
        if (!std::isnan(given[vertex]) || unknowns_.of_entry[vertex] != none) continue;
        unknowns_.of_entry[vertex] = unknowns_.count();
        unknowns_.kinds.push_back(UnknownKind::nodal);
      }
    }
  }

  /// The most by which the whole stroke would squeeze any cell.
  [[nodiscard]] double greatest_squeeze(const std::vector<double>& weights, Interval stroke) const {
    double greatest = 0;
    for (const Member& member : cells_) {
      for (const auto& sample : member.samples) {
        const double along = gradient_at(member, sample, weights).x;
        greatest = std::max({greatest, -stroke.low * along, -stroke.high * along});
      }
    }
    return greatest;
  }

  /// One damped step. Returns false if it gained little.
  bool improve(std::vector<double>& weights, Interval stroke) {
    if (unknowns_.count() == 0) return false;
    std::vector<Block> blocks;
    Vector slopes = Vector::Zero(count_of(weights));
    const double before = total(weights, stroke, &blocks, &slopes);
    const Vector step = factorise_(blocks, unknowns_, 0)->solve(slopes, Transpose::no);
    for (int halvings = 0; halvings < most_step_halvings; ++halvings) {
      std::vector<double> next = weights;
      for (int vertex = 0; vertex < count_of(next); ++vertex)
        next[vertex] -= std::ldexp(step[vertex].real(), -halvings);
      const double after = total(next, stroke, nullptr, nullptr);
      if (!(after < before)) continue;
      weights = std::move(next);
      return after < (1 - least_gain) * before;
    }
    return false;
  }

 private:
  struct Member {
    int cell = 0;
    double stiffness = 1;
    std::vector<std::array<Vec2, 4>> samples;  ///< the gradient of each corner's function, along and across
  };

  [[nodiscard]] Vec2 gradient_at(const Member& member, const std::array<Vec2, 4>& sample,
                                 const std::vector<double>& weights) const {
    const CoarseCell& cell = mesh_.cells[member.cell];
    Vec2 gradient;
    for (int corner = 0; corner < cell.corners(); ++corner)
      gradient += weights[cell.vertices[corner]] * sample[corner];
    return gradient;
  }

  double total(const std::vector<double>& weights, Interval stroke, std::vector<Block>* blocks,
               Vector* slopes) const {
    double sum = 0;
    for (const Member& member : cells_) {
      const CoarseCell& cell = mesh_.cells[member.cell];
      const int corners = cell.corners();
      const double share = member.stiffness / count_of(member.samples);
      Eigen::MatrixXd second = Eigen::MatrixXd::Zero(corners, corners);
      for (const auto& sample : member.samples) {
        for (const double q : {stroke.low, stroke.high}) {
          const auto [t, s] = q * gradient_at(member, sample, weights);
          if (!(1 + t > 0)) return infinity;
          const double d = (t * t + s * s) / (1 + t);
          sum += share * (d + d * d);
          if (blocks == nullptr) continue;
          const Vec2 slope{(2 * t - d) / (1 + t), 2 * s / (1 + t)};
          for (int i = 0; i < corners; ++i) {
            const Vec2 a = q * sample[i];
            (*slopes)[cell.vertices[i]] += share * (1 + 2 * d) * dot(slope, a);
            for (int j = 0; j < corners; ++j) {
              const Vec2 b = q * sample[j];
              const double bend = (2 * dot(a, b) - a.x * dot(slope, b) - b.x * dot(slope, a)) / (1 + t);
              second(i, j) += share * ((1 + 2 * d) * bend + 2 * dot(slope, a) * dot(slope, b));
            }
          }
        }
      }
      if (blocks == nullptr) continue;
      blocks->push_back({{cell.vertices.begin(), cell.vertices.begin() + corners},
                         second,
                         {},
                         cell.shape.at(reference_centre(cell.kind)).position,
                         corners});
    }
    return sum;
  }

  const CoarseMesh& mesh_;
  std::vector<Member> cells_;
  Unknowns unknowns_;
  Factoriser factorise_;
};

}  // namespace

std::vector<double> stretch_weights(const CoarseMesh& mesh, const Track& track, Interval stroke,
                                    std::vector<double> given) {
  Distortion distortion(mesh, track, given);
  std::vector<double> weights = std::move(given);
  std::ranges::replace_if(
      weights, [](double weight) { return std::isnan(weight); }, 0);
  double share = 0;
  for (int round = 0; round < most_rounds && share < 1; ++round) {
    const double squeeze = distortion.greatest_squeeze(weights, stroke);
    share = std::min(1.0, (1 - squeeze_per_round * (1 - share * squeeze)) / squeeze);
    for (int step = 0; step < (share < 1 ? steps_per_round : last_steps); ++step) {
      if (!distortion.improve(weights, {share * stroke.low, share * stroke.high})) break;
    }
  }
  for (double& weight : weights) {
    if (std::abs(weight - std::round(weight)) < rigid_slack) weight = std::round(weight);
  }
  return weights;
}

}  // namespace eddy2d
