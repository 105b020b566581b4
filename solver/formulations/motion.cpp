#include "formulations/motion.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

/// The sine of the angle at which the motion leaves a cell through an edge: its greatest size, and its mean.
struct Crossing {
  double greatest = 0;
  double mean = 0;
};

Crossing crossing_of(const CoarseMesh& mesh, const CoarseEdge& edge, int cell, const Motion& motion) {
  Crossing crossing;
  const std::array<double, 4> places{0.02, 0.3, 0.7, 0.98};
  for (const double along : places) {
    const Vec2 velocity = motion.at(mesh.point_on(edge, along));
    const double sine =
        (edge.left.cell == cell ? 1 : -1) * cross(unit(velocity), unit(mesh.tangent_on(edge, along)));
    crossing.greatest = std::max(crossing.greatest, std::abs(sine));
    crossing.mean += sine / places.size();
  }
  return crossing;
}

/// A long body may be cut off by an edge on which the user has said what the field does.
bool may_pass(const Model& model, int edge, const Motion& motion, const Crossing& crossing) {
  using enum BoundaryType;
  if (!model.mesh().edges[edge].is_outer() || motion.angular_velocity != 0) return false;
  return model.is(edge, flux_parallel) || model.is(edge, uniform_field) ||
         (model.is(edge, flux_normal) && crossing.mean > 0);
}

}  // namespace

void check_motion(const Model& model, Log& log) {
  const CoarseMesh& mesh = model.mesh();
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    const Region& region = model.region(cell);
    if (!region.motion.moves() || (!region.material.conducts() && !region.material.is_magnetic())) continue;
    for (int side = 0; side < mesh.cells[cell].corners(); ++side) {
      const int index = mesh.cells[cell].edges[side];
      const CoarseEdge& edge = mesh.edges[index];
      const int across = edge.across_from(cell);
      if (model.is_periodic(index)) continue;
      if (across != none && model.region(across).material.behaves_like(region.material) &&
          model.region(across).motion.is_same_as(region.motion)) {
        continue;
      }
      const Crossing crossing = crossing_of(mesh, edge, cell, region.motion);
      if (crossing.greatest < 1e-6) continue;
      if (!model.has_exact_curves() && crossing.greatest < 0.3 && std::abs(crossing.mean) < 1e-3) {
        if (crossing.greatest < 1e-3) continue;
        log.warning(
            fmt::format("the edge of the turning region '{}' is a polygon, not a circle; the errors do not "
                        "cover that, so prefer a .geo or a second-order mesh",
                        region.name));
      } else if (may_pass(model, index, region.motion, crossing)) {
        log.note(fmt::format("region '{}' moves through boundary '{}', and is taken to go on beyond it",
                             region.name, model.boundary(index)->name));
      } else {
        throw InputError(
            region.where,
            fmt::format(
                "the motion of region '{}' would change the geometry: it crosses the region's edge at "
                "{}. A region may move only along its edges, or through a periodic boundary; a "
                "rotation is about the origin",
                region.name, position_text(mesh.point_on(edge, 0.5))));
      }
    }
  }
}

double motional_frequency(const Motion& motion, const CoarseMesh& mesh) {
  const double speed = length(motion.velocity);
  const Vec2 extent = mesh.bounds.high - mesh.bounds.low;
  const double path = std::abs(motion.velocity.x) * extent.x + std::abs(motion.velocity.y) * extent.y;
  return std::abs(motion.angular_velocity) + (speed > 0 ? 2 * pi * square(speed) / path : 0);
}

}  // namespace eddy2d
