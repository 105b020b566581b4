#include "formulations/vector_potential/edge_conditions.h"

#include <fmt/core.h>

#include "formulations/vector_potential/kinematics.h"

namespace eddy2d {

EdgeConditions::EdgeConditions(const Model& model, Log& log)
    : model_(model), is_axis_(model.mesh().edges.size(), false) {
  const CoarseMesh& mesh = model.mesh();
  const double slack = axis_tolerance * mesh.bounds.diagonal();
  const bool axisymmetric = model.problem().formulation == FormulationKind::axisymmetric;
  if (axisymmetric && mesh.bounds.low.x < -slack) {
    throw InputError(
        model.description().mesh.where,
        fmt::format("the mesh has cells at a negative radius, down to x = {:g} m; an axisymmetric model is "
                    "the half section x >= 0, with y along its axis",
                    mesh.bounds.low.x));
  }
  std::vector<int> by_default;
  for (int index = 0; index < count_of(mesh.edges); ++index) {
    const CoarseEdge& edge = mesh.edges[index];
    if (!edge.is_outer() || model.slides(index)) continue;
    is_axis_[index] = axisymmetric && std::max({mesh.point_on(edge, 0).x, mesh.point_on(edge, 0.5).x,
                                                mesh.point_on(edge, 1).x}) < slack;
    if (is_axis_[index] && model.is(index, BoundaryType::open)) {
      throw InputError(model.boundary(index)->where,
                       "the open boundary includes the axis; leave the axis out of its physical curve");
    }
    if (!is_axis_[index] && model.boundary(index) == nullptr) by_default.push_back(index);
  }
  if (axisymmetric) check_potentials_on_axis();
  if (!by_default.empty())
    log.note(
        fmt::format("no entry for {}: flux_parallel (A = 0) by default", model.describe_edges(by_default)));
  open_ = OpenBoundary::find(model, log);
}

bool EdgeConditions::is_prescribed(int edge) const {
  if (is_axis_[edge] || model_.slides(edge)) return false;
  if (model_.boundary(edge) == nullptr) return model_.mesh().edges[edge].is_outer();
  return model_.is(edge, BoundaryType::flux_parallel) || model_.is(edge, BoundaryType::uniform_field) ||
         model_.is(edge, BoundaryType::potential);
}

void EdgeConditions::check_potentials_on_axis() const {
  const CoarseMesh& mesh = model_.mesh();
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    if (!model_.is(edge, BoundaryType::potential)) continue;
    const Boundary& boundary = *model_.boundary(edge);
    for (const int vertex : mesh.edges[edge].vertices) {
      const Vec2 end = mesh.vertices[vertex];
      if (end.x > axis_tolerance * mesh.bounds.diagonal()) continue;
      for (const double time : model_.problem().times_to_check()) {
        if (std::abs(boundary.strength({0, end.y}, time)) >
            axis_tolerance * std::abs(boundary.strength({mesh.bounds.high.x, end.y}, time)))
          throw InputError(boundary.where,
                           "A is zero on the axis, but this 'a' is not, at " + position_text(end));
      }
    }
  }
}

Complex EdgeConditions::unknown_of_potential(const Boundary& boundary, Vec2 position, double time) const {
  if (model_.problem().formulation != FormulationKind::axisymmetric) return boundary.strength(position, time);
  const double least_radius = axis_tolerance * model_.mesh().bounds.diagonal();
  if (position.x > least_radius) return boundary.strength(position, time) / position.x;
  return (boundary.strength({least_radius, position.y}, time) - boundary.strength({0, position.y}, time)) /
         least_radius;
}

bool EdgeConditions::has_sheet(int edge) const {
  if (model_.is(edge, BoundaryType::surface_current) || model_.is(edge, BoundaryType::mixed)) return true;
  return model_.is(edge, BoundaryType::open) &&
         !(model_.boundary(edge)->b[0].is_zero() && model_.boundary(edge)->b[1].is_zero());
}

Complex EdgeConditions::sheet(int edge, Vec2 position, double time) const {
  if (open_ && model_.is(edge, BoundaryType::open)) return open_->equivalent_sheet(position, time);
  return share_of_side(edge) * model_.boundary(edge)->strength(position, time);
}

Complex EdgeConditions::mixed_coefficient(int edge) const {
  return model_.is(edge, BoundaryType::mixed) ? share_of_side(edge) * model_.boundary(edge)->c0 : 0;
}

}  // namespace eddy2d
