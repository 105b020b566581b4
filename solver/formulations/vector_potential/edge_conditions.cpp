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
  if (!by_default.empty())
    log.note(
        fmt::format("no entry for {}: flux_parallel (A = 0) by default", model.describe_edges(by_default)));
  open_ = OpenBoundary::find(model, log);
}

bool EdgeConditions::is_prescribed(int edge) const {
  if (is_axis_[edge] || model_.slides(edge)) return false;
  if (model_.boundary(edge) == nullptr) return model_.mesh().edges[edge].is_outer();
  return model_.is(edge, BoundaryType::flux_parallel) || model_.is(edge, BoundaryType::uniform_field);
}

bool EdgeConditions::has_sheet(int edge) const {
  if (model_.is(edge, BoundaryType::surface_current)) return true;
  return model_.is(edge, BoundaryType::open) &&
         !(model_.boundary(edge)->b[0].is_zero() && model_.boundary(edge)->b[1].is_zero());
}

Complex EdgeConditions::sheet(int edge, Vec2 position, double time) const {
  if (open_ && model_.is(edge, BoundaryType::open)) return open_->equivalent_sheet(position, time);
  return model_.boundary(edge)->strength(position, time);
}

}  // namespace eddy2d
