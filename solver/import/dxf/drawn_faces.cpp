#include "import/dxf/drawn_faces.h"

#include <fmt/core.h>

#include "import/drawing/geo_writer.h"

namespace eddy2d {
namespace {

/// Of the drawing's size. The first is above the noise of single precision and of six decimals, and below a
/// foil or an air gap. A loose end is surely a fault, so it may go further.
constexpr double usual_tolerance = 1e-5;
constexpr double usual_reach = 1e-4;
/// Keeps a message to a few lines.
constexpr std::size_t most_listed_places = 12;

std::string listed_places(const std::vector<Vec2>& places) {
  std::string text;
  for (std::size_t i = 0; i < std::min(places.size(), most_listed_places); ++i)
    text += (i > 0 ? ", " : "") + point_text(places[i]);
  return places.size() > most_listed_places
             ? fmt::format("{} and {} more", text, places.size() - most_listed_places)
             : text;
}

std::vector<Vec2> slivers_of(const Faces& faces, double width) {
  std::vector<Vec2> places;
  for (const Face& face : faces.list()) {
    double around = 0;
    for (const DirectedEdge link : face.loops.front()) around += faces.stroke(link.edge).chord();
    if (2 * face.area < width * around)
      places.push_back(faces.stroke(face.loops.front().front().edge).at(0.5));
  }
  return places;
}

void add_curves_of_case(const DrawingSettings& settings, DxfDrawing& drawing) {
  std::vector<Stroke> strokes;
  for (const auto& [centre, radius] : settings.added_circles)
    add_arc_about(centre, radius, 0, 2 * pi, strokes);
  for (const std::vector<Vec2>& chain : settings.added_lines) {
    for (std::size_t i = 1; i < chain.size(); ++i) strokes.push_back({chain[i - 1], chain[i]});
  }
  for (const Stroke& stroke : strokes) drawing.strokes.push_back({stroke, count_of(drawing.layer_of_source)});
  drawing.layer_of_source.emplace_back("added");
}

}  // namespace

std::map<std::string, std::vector<int>> DrawnFaces::edges_by_layer() const {
  std::map<std::string, std::vector<int>> layers;
  for (int edge = 0; edge < faces.edge_count(); ++edge) {
    for (const int source : faces.graph().edges[edge].sources) {
      std::vector<int>& edges = layers[name_for_gmsh(layer_of_source[source])];
      if (edges.empty() || edges.back() != edge) edges.push_back(edge);
    }
  }
  return layers;
}

DrawnFaces find_drawn_faces(const MeshSettings& settings, bool has_axis, Log& log) {
  const Location where{settings.file.string()};
  const std::string name = settings.file.filename().string();
  DxfDrawing drawing =
      read_dxf(settings.file, settings.where,
               settings.drawing ? settings.drawing->layers : std::vector<std::string>(), log);
  const double size = bounds_of(drawing.strokes).diagonal();
  const HealingSettings healing{settings.tolerance.value_or(usual_tolerance * size),
                                settings.tolerance.value_or(usual_reach * size), has_axis};
  if (settings.drawing) add_curves_of_case(*settings.drawing, drawing);
  Healed healed = heal(drawing.strokes, healing, where);
  if (const std::string summary = healed.summary(); !summary.empty()) {
    log.note(fmt::format("{}: within {:.2g}{}, {}", name, healing.tolerance,
                         settings.tolerance ? "" : fmt::format(" ({:.2g} for a loose end)", healing.reach),
                         summary));
  }
  const std::string loose = fmt::format(
      "nothing lies within {:.2g} of the loose ends at {}; if a gap should close there, "
      "mend the drawing or raise 'mesh.tolerance'",
      healing.reach, listed_places(healed.loose_ends));
  DrawnFaces drawn{Faces(std::move(healed.graph), where), std::move(drawing.layer_of_source), drawing.unit,
                   healing.reach, std::move(healed.loose_ends)};
  if (drawn.faces.list().empty())
    throw InputError(where, "the curves enclose no face" + (drawn.loose_ends.empty() ? "" : ": " + loose));
  if (!drawn.loose_ends.empty()) log.warning(name + ": some curves bound no face, since " + loose);
  if (const std::vector<Vec2> slivers = slivers_of(drawn.faces, usual_reach * size); !slivers.empty()) {
    log.warning(
        fmt::format("{}: the faces at {} are thinner than {:.2g}; if their sides are meant to be one, raise "
                    "'mesh.tolerance'",
                    name, listed_places(slivers), usual_reach * size));
  }
  return drawn;
}

}  // namespace eddy2d
