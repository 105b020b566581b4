// Cells are dealt out by recursive coordinate bisection (Berger and Bokhari, IEEE Trans. Comput. C-36, 1987).
// Every rank finds the same cuts by itself, in a small part of the time that reading the mesh takes.

#include "mesh/mesh_part.h"

#include <algorithm>

#include "base/invariant.h"

namespace eddy2d {
namespace {

struct PlacedCell {
  Vec2 place;
  int cell = 0;
};

/// Cuts across the direction in which the cells spread most. Their bounding box would be set by a few distant
/// ones.
void bisect(std::span<PlacedCell> cells, int first_rank, int ranks, std::vector<int>& owners) {
  if (ranks == 1) {
    for (const PlacedCell& placed : cells) owners[placed.cell] = first_rank;
    return;
  }
  Vec2 mean;
  for (const PlacedCell& placed : cells) mean += placed.place / static_cast<double>(cells.size());
  double wider_than_high = 0;
  for (const PlacedCell& placed : cells)
    wider_than_high += std::abs(placed.place.x - mean.x) - std::abs(placed.place.y - mean.y);
  const double Vec2::*along = wider_than_high > 0 ? &Vec2::x : &Vec2::y;
  const int lower_ranks = ranks / 2;
  const std::size_t lower_cells = cells.size() * lower_ranks / ranks;
  std::ranges::nth_element(cells, cells.begin() + static_cast<long>(lower_cells), {},
                           [&](const PlacedCell& placed) {
                             return std::pair{placed.place.*along, placed.cell};
                           });
  bisect(cells.first(lower_cells), first_rank, lower_ranks, owners);
  bisect(cells.subspan(lower_cells), first_rank + lower_ranks, ranks - lower_ranks, owners);
}

std::span<const int> corners_of(const CoarseCell& cell) {
  return std::span(cell.vertices).first(cell.corners());
}

/// Numbers those that are not none.
void count_off(std::vector<int>& numbers) {
  int next = 0;
  for (int& number : numbers) number = number == none ? none : next++;
}

}  // namespace

std::vector<int> partition(const CoarseMesh& mesh, const DealingNeeds& needs, int ranks) {
  std::vector<int> owners(mesh.cells.size(), none);
  for (const int edge : needs.coupled_edges) {
    EDDY2D_ASSERT(mesh.edges[edge].is_outer(), "a coupled edge has one cell");
    owners[mesh.edges[edge].left.cell] = 0;
  }
  std::vector<PlacedCell> cells;
  cells.reserve(mesh.cells.size());
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    if (owners[cell] != none) continue;
    Vec2 centre;
    for (const int vertex : corners_of(mesh.cells[cell]))
      centre += mesh.vertices[vertex] / mesh.cells[cell].corners();
    cells.push_back({centre, cell});
  }
  if (count_of(cells) < ranks) return {};
  bisect(cells, 0, ranks, owners);
  return owners;
}

MeshPart::MeshPart(const CoarseMesh& whole, const std::vector<int>& owners, const DealingNeeds& needs,
                   int rank)
    : cells_(whole.cells.size(), none),
      edges_(whole.edges.size(), none),
      vertices_(whole.vertices.size(), none) {
  std::vector<bool> is_on_own_cell(whole.vertices.size(), false);
  for (int index = 0; index < count_of(cells_); ++index) {
    for (const int corner : corners_of(whole.cells[index]))
      is_on_own_cell[corner] = is_on_own_cell[corner] || owners[index] == rank;
  }
  for (const int consulted : needs.consulted_cells) cells_[consulted] = 0;
  auto part = std::make_shared<CoarseMesh>();
  for (int index = 0; index < count_of(cells_); ++index) {
    const CoarseCell& old = whole.cells[index];
    const bool touches =
        std::ranges::any_of(corners_of(old), [&](int corner) { return bool{is_on_own_cell[corner]}; });
    if (!touches && cells_[index] == none) continue;
    cells_[index] = count_of(part->origins);
    part->origins.push_back({index, touches ? owners[index] : none});
    for (int i = 0; i < old.corners(); ++i) edges_[old.edges[i]] = vertices_[old.vertices[i]] = 0;
  }
  count_off(edges_);
  count_off(vertices_);

  part->cells.reserve(part->origins.size());
  for (const CellOrigin& origin : part->origins) {
    CoarseCell& kept = part->cells.emplace_back(whole.cells[origin.number]);
    for (int i = 0; i < kept.corners(); ++i) {
      kept.vertices[i] = vertices_[kept.vertices[i]];
      kept.edges[i] = edges_[kept.edges[i]];
    }
  }
  keep_by_vertex(part->vertices = whole.vertices);
  keep_by_edge(part->edges = whole.edges);
  for (CoarseEdge& edge : part->edges) {
    for (int& end : edge.vertices) end = vertices_[end];
    for (CellSide* side : {&edge.left, &edge.right}) side->cell = cell(side->cell);
    if (edge.left.cell != none) continue;
    std::swap(edge.left, edge.right);
    std::swap(edge.vertices[0], edge.vertices[1]);
  }
  part->where = whole.where;
  part->surface_groups = whole.surface_groups;
  part->curve_groups = whole.curve_groups;
  part->bounds = whole.bounds;
  part->has_exact_curves = whole.has_exact_curves;
  part->healing_tolerance = whole.healing_tolerance;
  part->cells_elsewhere = count_of(whole.cells) - count_of(part->cells);
  mesh_ = std::move(part);
}

void MeshPart::renumber_edges(std::vector<int>& edges) const {
  for (int& edge : edges) edge = edges_[edge];
  std::erase(edges, none);
}

}  // namespace eddy2d
