#include "formulations/moving/lanes.h"

#include <fmt/core.h>

#include "formulations/model/periodicity.h"

namespace eddy2d {
namespace {

/// Edges make a whole circle, or one period, if their lengths miss it by less than this share. Empirical.
constexpr double closing_slack = 1e-4;
/// A seam moves along a track if the rest of its motion is below this share. Empirical.
constexpr double seam_slack = 1e-3;

/// Of zero length if the model does not repeat along it.
Repeat repeat_along(const Model& model, const Track& track) {
  for (const Seam& seam : find_seams(model)) {
    if (stays_in_place(seam) || seam.image_scale != 0) continue;
    if (track.turns() && seam.angle != 0 && length(seam.shift) <= seam_slack * model.mesh().bounds.diagonal())
      return {std::abs(seam.angle), seam.sign};
    if (!track.turns() && seam.angle == 0 &&
        std::abs(track.across(seam.shift)) <= seam_slack * length(seam.shift))
      return {length(seam.shift), seam.sign};
  }
  return {track.turns() ? 2 * pi : 0, 1};
}

class LaneFinder {
 public:
  LaneFinder(const Walls& walls, int body, Lane lane)
      : walls_(walls), model_(walls.model()), body_(body), lane_(lane) {
    for (const Wall& wall : walls.all()) {
      if (wall.body != body) continue;
      own_.include(wall.across(lane.track));
      const bool is_fixed = model_.boundary(wall.edge) != nullptr && !walls.is_plain_outer(wall.edge) &&
                            !model_.is_periodic(wall.edge) && !model_.is(wall.edge, BoundaryType::impedance);
      if (is_fixed)
        walls.refuse(body,
                     "lies on boundary '" + model_.boundary(wall.edge)->name + "', which does not move");
    }
  }

  Lane find() {
    std::array<double, 2> nearest{-infinity, infinity};
    for (const Wall& wall : walls_.all()) {
      if (!is_obstacle(wall)) continue;
      const Interval range = wall.across(lane_.track);
      if (range.overlaps(own_)) {
        walls_.refuse(
            body_,
            fmt::format(
                "would hit {} near {}: {}", wall.name, position_text(wall.points.front()),
                lane_.track.turns()
                    ? "a circle of air about the origin must part it from all that does not turn with it"
                    : "a straight strip of air must part it from all that does not move with it"));
      }
      if (range.low > own_.high) nearest[1] = std::min(nearest[1], range.low);
      if (range.high < own_.low) nearest[0] = std::max(nearest[0], range.high);
    }
    for (const int side : {0, 1})
      lane_.borders[side] =
          border_of(side, side == 0 ? Interval{nearest[0], own_.low} : Interval{own_.high, nearest[1]});
    return lane_;
  }

 private:
  [[nodiscard]] bool is_obstacle(const Wall& wall) const {
    if (wall.body == body_) return false;
    return wall.is_solid || !(model_.is_periodic(wall.edge) ||
                              (walls_.is_plain_outer(wall.edge) && walls_.is_level(wall.edge, lane_.track)));
  }

  [[nodiscard]] bool is_closed(double level, MeshSide side) const {
    double way = 0;
    for (const int index : edges_on_level(walls_, lane_.track, level, side)) {
      const CoarseEdge& edge = model_.mesh().edges[index];
      way += std::abs(lane_.track.advance(model_.mesh().point_on(edge, 0), model_.mesh().point_on(edge, 1)));
    }
    return std::abs(way / lane_.repeat.length - 1) < closing_slack;
  }

  /// The levels on which edges close, from the body outwards, that lie beyond `from` by at least `least`.
  [[nodiscard]] std::vector<double> closed_levels(int side, MeshSide mesh_side, double from,
                                                  double least) const {
    const double outward = side == 0 ? -1 : 1;
    std::set<double> distances;
    for (int edge = 0; edge < count_of(model_.mesh().edges); ++edge) {
      if (model_.mesh().edges[edge].is_outer() == (mesh_side == MeshSide::both) ||
          !walls_.is_level(edge, lane_.track))
        continue;
      distances.insert(outward * (walls_.level_of(edge, lane_.track) - from));
    }
    std::vector<double> levels;
    double last = -infinity;
    for (const double distance : distances) {
      if (distance < least || distance - last <= 2 * walls_.slack()) continue;
      last = distance;
      if (is_closed(from + outward * distance, mesh_side)) levels.push_back(from + outward * distance);
    }
    return levels;
  }

  [[nodiscard]] LaneBorder border_of(int side, Interval air) const {
    using enum LaneBorder::Kind;
    const double from = side == 0 ? air.high : air.low;
    const auto is_within = [&](double level) {
      return std::abs(level - from) < air.width() - walls_.slack();
    };
    // A polygon's vertices lie beyond its sides.
    const double sag =
        model_.has_exact_curves() || !lane_.track.turns() ? walls_.slack() : closing_slack * from;
    const std::vector<double> near =
        closed_levels(side, side == 0 ? MeshSide::above : MeshSide::below, from, -sag);
    if (!near.empty() && is_within(near.front())) {
      const std::vector<double> far =
          closed_levels(side, side == 0 ? MeshSide::below : MeshSide::above, near.front(), -walls_.slack());
      if (far.empty()) return {};
      // The slide of an earlier body is a gap with no width.
      if (model_.problem().formulation != FormulationKind::planar &&
          std::abs(far.front() - near.front()) > walls_.slack())
        walls_.refuse(body_,
                      "lies beside a strip that is not meshed; in an axisymmetric model, mesh it as air");
      return {LaneBorder::Kind::gap, near.front(), far.front()};
    }
    if (air.width() == infinity) return {};
    if (model_.has_exact_curves() || !model_.description().accuracy.adapt) {
      std::vector<double> drawn = closed_levels(side, MeshSide::both, from, 2 * sag);
      std::erase_if(drawn, std::not_fn(is_within));
      const auto from_middle = [&](double level) {
        return std::abs(level - std::midpoint(air.low, air.high));
      };
      if (const auto best = std::ranges::min_element(drawn, {}, from_middle); best != drawn.end())
        return {edges, *best, *best};
    }
    if (!model_.description().accuracy.adapt) {
      walls_.refuse(body_,
                    "needs a curve to slide on, and adapt = false keeps the mesh as it is. Draw one in the "
                    "air beside it, or leave a ring of that air unmeshed");
    }
    // In open air the lane ends near the body.
    if (side == 1 && lane_.track.turns()) air.high = std::min(air.high, 2 * own_.high);
    const double level = walls_.clear_level(lane_.track, air);
    return {new_curve, level, level};
  }

  const Walls& walls_;
  const Model& model_;
  int body_;
  Lane lane_;
  Interval own_;
};

}  // namespace

std::vector<int> edges_on_level(const Walls& walls, const Track& track, double level, MeshSide side) {
  const CoarseMesh& mesh = walls.model().mesh();
  std::vector<int> edges;
  for (int index = 0; index < count_of(mesh.edges); ++index) {
    const CoarseEdge& edge = mesh.edges[index];
    if (edge.is_outer() == (side == MeshSide::both) || walls.model().boundary(index) != nullptr ||
        std::abs(walls.level_of(index, track) - level) > 2 * walls.slack() || !walls.is_level(index, track))
      continue;
    // The mesh lies to the left of an outer edge.
    const bool runs_forward = track.advance(mesh.point_on(edge, 0), mesh.point_on(edge, 1)) > 0;
    const bool is_below = runs_forward != (track.axis == Axis::x);
    if (side == MeshSide::both || is_below == (side == MeshSide::below)) edges.push_back(index);
  }
  return edges;
}

std::optional<Lane> lane_of(const Walls& walls, int body) {
  const std::vector<Travel>& travels = walls.model().description().bodies[body].travels;
  const Track track{travels.front().axis};
  const Repeat repeat = repeat_along(walls.model(), track);
  if (repeat.length == 0 || travels.size() > 1) return std::nullopt;
  return LaneFinder(walls, body, {track, repeat, {}}).find();
}

}  // namespace eddy2d
