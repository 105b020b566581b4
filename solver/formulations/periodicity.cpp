#include "formulations/periodicity.h"

#include <fmt/core.h>

#include "fem/side_curve.h"
#include "mesh/line_rules.h"

namespace eddy2d {
namespace {

struct Extent {
  Vec2 centroid;
  Vec2 span;  ///< from start to end, with the mesh on the left
  double length = 0;
};

Extent extent_of(const CoarseMesh& mesh, const std::vector<int>& edges) {
  Extent extent;
  for (const int index : edges) {
    const CoarseEdge& edge = mesh.edges[index];
    extent.span += mesh.vertices[edge.vertices[1]] - mesh.vertices[edge.vertices[0]];
    for (const auto& [along, weight] : gauss_rule(12)) {
      const double step = weight * length(mesh.tangent_on(edge, along));
      extent.centroid += step * mesh.point_on(edge, along);
      extent.length += step;
    }
  }
  extent.centroid = extent.centroid / extent.length;
  return extent;
}

Seam seam_of(const Model& model, const Boundary& boundary, const Grid& grid) {
  const CoarseMesh& mesh = model.mesh();
  Seam seam{model.edges_named(boundary.name, boundary.where),
            model.edges_named(boundary.partner, boundary.where),
            boundary.type == BoundaryType::periodic ? 1.0 : -1.0,
            0,
            {}};
  const Extent own = extent_of(mesh, seam.edges);
  const Extent partner = extent_of(mesh, seam.partner_edges);
  // The mesh lies on the other side of the partner, so that runs the other way.
  seam.angle = angle_between(own.span, -1 * partner.span);
  if (std::abs(seam.angle) < 1e-9) seam.angle = 0;
  seam.shift = partner.centroid - rotated(own.centroid, seam.angle);

  const SideCurve curve(grid, seam.partner_edges);
  // Two polygons for one curve differ a little.
  const double slack = (model.has_exact_curves() ? 1e-7 : 5e-3) * own.length;
  bool matches = std::abs(own.length - partner.length) <= slack;
  for (const int edge : seam.edges) {
    for (const double along : {0.0, 0.5, 1.0}) {
      matches =
          matches && curve.nearest(seam.to_partner(mesh.point_on(mesh.edges[edge], along))).distance <= slack;
    }
  }
  if (!matches) {
    throw InputError(boundary.where,
                     fmt::format("no translation or rotation takes '{}' ({:g} m long) to '{}' ({:g} m long) "
                                 "with the mesh on opposite sides",
                                 boundary.name, own.length, boundary.partner, partner.length));
  }
  if (model.problem().formulation == FormulationKind::axisymmetric &&
      (seam.angle != 0 || std::abs(seam.shift.x) > slack)) {
    throw InputError(boundary.where, "an axisymmetric model can repeat only along its axis");
  }
  return seam;
}

}  // namespace

std::vector<Seam> find_seams(const Model& model) {
  std::vector<Seam> seams;
  for (const Boundary& boundary : model.description().boundaries) {
    if (!boundary.is_periodic()) continue;
    // A pair that is given from both sides counts once.
    if (model.boundary(model.edges_named(boundary.name, boundary.where).front()) != &boundary) continue;
    seams.push_back(seam_of(model, boundary, grid_as_given(model.mesh(), 1)));
  }
  return seams;
}

std::vector<FacingEdges> facing_edges(const CoarseMesh& mesh, const std::vector<Seam>& seams) {
  std::vector<FacingEdges> pairs;
  for (const Seam& seam : seams) {
    const Grid grid = grid_as_given(mesh, 1);
    const SideCurve curve(grid, seam.partner_edges);
    for (const int edge : seam.edges) {
      for (const double along : {0.01, 0.5, 0.99}) {
        const CellSide side =
            curve.sides()[curve.nearest(seam.to_partner(mesh.point_on(mesh.edges[edge], along))).index];
        pairs.push_back({edge, mesh.cells[side.cell].edges[side.side], seam.sign});
      }
    }
  }
  return pairs;
}

}  // namespace eddy2d
