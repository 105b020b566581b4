#include "geometry/cutting/mesh_outline.h"

#include <map>

#include "base/disjoint_sets.h"

namespace eddy2d {
namespace {

/// Of an edge's length: above the rounding of its cell's map, so that a straight edge is seen to be so.
constexpr double refit_tolerance = 1e-12;

Arc arc_of(const CoarseMesh& mesh, const CoarseEdge& edge) {
  const Arc::Curve curve = [&](double along) { return mesh.point_on(edge, along); };
  const double tolerance = refit_tolerance * (length(curve(1) - curve(0)) + length(curve(0)));
  return Arc::fit(curve, tolerance)
      .value_or(Arc(curve, mesh.cells[edge.left.cell].shape.degree()))
      .with_ends(mesh.vertices[edge.vertices[0]], mesh.vertices[edge.vertices[1]]);
}

}  // namespace

MeshOutline::MeshOutline(const CoarseMesh& mesh) : surface_of_cell(mesh.cells.size()) {
  outline.bounds = mesh.bounds;
  DisjointSets pieces(count_of(mesh.cells));
  std::vector<int> point_of_vertex(mesh.vertices.size(), none);
  std::vector<int> curve_of_edge(mesh.edges.size(), none);
  for (int index = 0; index < count_of(mesh.edges); ++index) {
    const CoarseEdge& edge = mesh.edges[index];
    if (!edge.is_outer() && edge.curve == none &&
        mesh.cells[edge.left.cell].surface == mesh.cells[edge.right.cell].surface) {
      pieces.join(edge.left.cell, edge.right.cell);
      continue;
    }
    for (const int vertex : edge.vertices) {
      if (point_of_vertex[vertex] != none) continue;
      point_of_vertex[vertex] = count_of(outline.points);
      outline.points.push_back(mesh.vertices[vertex]);
    }
    curve_of_edge[index] = count_of(outline.curves);
    edge_of_curve.push_back(index);
    outline.curves.push_back({edge.curve,
                              {point_of_vertex[edge.vertices[0]], point_of_vertex[edge.vertices[1]]},
                              {arc_of(mesh, edge)}});
  }
  std::map<int, int> surface_of_piece;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    const auto [found, is_new] = surface_of_piece.try_emplace(pieces.find(cell), count_of(outline.surfaces));
    if (is_new) outline.surfaces.emplace_back().tag = mesh.cells[cell].surface;
    surface_of_cell[cell] = found->second;
  }

  const auto edge_of = [&](CellSide at) { return mesh.cells[at.cell].edges[at.side]; };
  const auto is_inner = [&](CellSide at) {
    const int across = mesh.edges[edge_of(at)].across_from(at.cell);
    return across != none && surface_of_cell[across] == surface_of_cell[at.cell];
  };
  // Turns about the end of a side, through the surface, to the side that bounds it next.
  const auto following = [&](CellSide at) {
    for (;;) {
      at.side = (at.side + 1) % mesh.cells[at.cell].corners();
      if (!is_inner(at)) return at;
      const CoarseEdge& edge = mesh.edges[edge_of(at)];
      at = edge.left.cell == at.cell ? edge.right : edge.left;
    }
  };
  std::vector<bool> is_traced(4 * mesh.cells.size(), false);
  for (const int index : edge_of_curve) {
    const CoarseEdge& edge = mesh.edges[index];
    if (is_inner(edge.left)) {
      OutlineSurface& surface = outline.surfaces[surface_of_cell[edge.left.cell]];
      surface.curves.push_back(surface.embedded.emplace_back(curve_of_edge[index]));
      continue;
    }
    for (const CellSide start : {edge.left, edge.right}) {
      if (start.cell == none || is_traced[4 * start.cell + start.side]) continue;
      OutlineSurface& surface = outline.surfaces[surface_of_cell[start.cell]];
      std::vector<DirectedCurve> loop;
      double area = 0;
      for (CellSide at = start; !is_traced[4 * at.cell + at.side]; at = following(at)) {
        is_traced[4 * at.cell + at.side] = true;
        const CoarseEdge& link = mesh.edges[edge_of(at)];
        loop.push_back({surface.curves.emplace_back(curve_of_edge[edge_of(at)]), link.left.cell == at.cell});
        area += (loop.back().forward ? 1 : -1) * mesh.swept_area(link, mesh.vertices[edge.vertices[0]]);
      }
      surface.loops.insert(area > 0 ? surface.loops.begin() : surface.loops.end(), std::move(loop));
    }
  }
}

}  // namespace eddy2d
