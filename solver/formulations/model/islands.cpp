#include "formulations/model/islands.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/names.h"
#include "formulations/model/periodicity.h"

namespace eddy2d {
namespace {

/// Keeps a warning to a few lines.
constexpr int most_named_pieces = 8;

/// Cells that share edges. A common corner is not enough: no flux passes through a point.
struct Piece {
  std::set<int> regions;
  std::set<int> windings;
  Box bounds;
  bool has_source = false;
};

/// An inner edge on which the potential is given screens one side from the other.
enum class Screens { ignored, divide };

DisjointSets connected_cells(const Model& model, const std::vector<Seam>& seams, Screens screens) {
  const CoarseMesh& mesh = model.mesh();
  DisjointSets sets(count_of(mesh.cells));
  for (int index = 0; index < count_of(mesh.edges); ++index) {
    const CoarseEdge& edge = mesh.edges[index];
    const bool divides = screens == Screens::divide && model.is(index, BoundaryType::flux_parallel);
    if (!edge.is_outer() && !divides) sets.join(edge.left.cell, edge.right.cell);
  }
  for (const FacingEdges& pair : joined_edges(mesh, seams))
    sets.join(mesh.edges[pair.edge].left.cell, mesh.edges[pair.partner].left.cell);
  return sets;
}

std::vector<Piece> pieces_of(const Model& model, const std::vector<Seam>& seams, Screens screens) {
  const CoarseMesh& mesh = model.mesh();
  const std::vector<Winding>& windings = model.description().windings;
  DisjointSets sets = connected_cells(model, seams, screens);
  std::map<int, int> index_of_set;
  std::vector<Piece> pieces;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    const auto [found, is_new] = index_of_set.try_emplace(sets.find(cell), count_of(pieces));
    Piece& piece = is_new ? pieces.emplace_back() : pieces[found->second];
    piece.regions.insert(model.region_index(cell));
    piece.has_source = piece.has_source || model.region(cell).has_source();
    for (int side = 0; side < mesh.cells[cell].corners(); ++side) {
      piece.bounds.include(mesh.vertices[mesh.cells[cell].vertices[side]]);
      const Boundary* boundary = model.boundary(mesh.cells[cell].edges[side]);
      if (boundary == nullptr) continue;
      piece.has_source = piece.has_source || boundary->has_source();
      for (int index = 0; index < count_of(windings); ++index) {
        if (windings[index].sheet == boundary->name) piece.windings.insert(index);
      }
    }
  }
  for (Piece& piece : pieces) {
    for (int index = 0; index < count_of(windings); ++index) {
      const auto holds = [&](int region) { return windings[index].holds(region); };
      if (std::any_of(piece.regions.begin(), piece.regions.end(), holds)) piece.windings.insert(index);
    }
  }
  return pieces;
}

/// A closed winding carries what is induced in it to every piece that it passes.
void follow_windings(const Case& description, std::vector<Piece>& pieces) {
  std::set<int> live;
  for (int index = 0; index < count_of(description.windings); ++index) {
    if (description.windings[index].has_source() || description.windings[index].nodes ||
        description.problem.impedance_matrix)
      live.insert(index);
  }
  for (bool has_spread = true; has_spread;) {
    has_spread = false;
    for (Piece& piece : pieces) {
      for (const int winding : piece.windings) piece.has_source = piece.has_source || live.contains(winding);
      for (const int winding : piece.windings) {
        if (piece.has_source && description.windings[winding].drive == Drive::voltage)
          has_spread = live.insert(winding).second || has_spread;
      }
    }
  }
}

std::string described(const Model& model, const Piece& piece) {
  std::vector<std::string> names;
  names.reserve(piece.regions.size());
  for (const int region : piece.regions) names.push_back(model.description().regions[region].name);
  return fmt::format("{} between {} and {}", quoted_list(names), position_text(piece.bounds.low),
                     position_text(piece.bounds.high));
}

std::string listed(const Model& model, const std::vector<Piece>& pieces) {
  std::string list;
  for (int i = 0; i < std::min(count_of(pieces), most_named_pieces); ++i)
    list += (i > 0 ? "; " : "") + described(model, pieces[i]);
  return count_of(pieces) > most_named_pieces ? list + "; and more" : list;
}

}  // namespace

void warn_of_islands(const Model& model, const std::vector<Seam>& seams, Log& log) {
  const std::vector<Region>& regions = model.description().regions;
  const auto is_under_iron = [](const Region& region) { return region.gap < infinity; };
  // An axial field, like the flux between iron poles, passes through what is not meshed.
  if (model.problem().formulation == FormulationKind::axial ||
      std::any_of(regions.begin(), regions.end(), is_under_iron))
    return;
  std::vector<Piece> islands = pieces_of(model, seams, Screens::divide);
  if (islands.size() == 1) return;
  if (const std::vector<Piece> pieces = pieces_of(model, seams, Screens::ignored);
      pieces.size() > 1 && model.problem().has_potential()) {
    log.warning(
        fmt::format("the mesh falls into {} separate pieces, and no flux passes between them: {}. If air "
                    "lies between them, "
                    "mesh it; surfaces that touch must share their curves",
                    pieces.size(), listed(model, pieces)));
  }
  if (model.problem().analysis == AnalysisKind::modes) return;
  follow_windings(model.description(), islands);
  std::erase_if(islands, [](const Piece& piece) { return piece.has_source; });
  if (!islands.empty()) {
    log.warning(fmt::format("no source reaches the island{} of {}, so the field there is zero",
                            islands.size() > 1 ? "s" : "", listed(model, islands)));
  }
}

}  // namespace eddy2d
