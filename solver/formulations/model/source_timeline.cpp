// Chooses the places at which text/source_scan.cpp looks at a source that varies in space and time, by a
// low-discrepancy sequence in each cell. The method is our own.

#include "formulations/model/source_timeline.h"

#include "text/source_scan.h"

namespace eddy2d {
namespace {

/// About as many as the quadrature points of a region that is resolved.
constexpr int places_wanted = 20'000;
/// The distance to a place's neighbour, in reference coordinates. Empirical.
constexpr double nearness = 1e-3;

/// Point `index` of Roberts's R2 sequence, which fills the unit square evenly and lines up with nothing.
Vec2 scattered(int index) {
  constexpr double plastic_number = 1.324717957244746;
  return {std::fmod(0.5 + index / plastic_number, 1), std::fmod(0.5 + index / square(plastic_number), 1)};
}

std::vector<Place> places_in_region(const Model& model, int region) {
  std::vector<const CoarseCell*> cells;
  for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
    if (model.region_index(cell) == region) cells.push_back(&model.mesh().cells[cell]);
  }
  std::vector<Place> places;
  for (const CoarseCell* cell : cells) {
    for (int i = 0; i <= places_wanted / count_of(cells); ++i) {
      Vec2 point = scattered(count_of(places) + 1);
      if (cell->kind == CellKind::triangle && point.x + point.y > 1) point = Vec2{1, 1} - point;
      places.push_back({cell->shape.at(point).position,
                        cell->shape.at(lerp(point, reference_centre(cell->kind), nearness)).position});
    }
  }
  return places;
}

std::vector<Place> places_on_boundary(const Model& model, const Boundary& boundary) {
  const CoarseMesh& mesh = model.mesh();
  const std::vector<int> edges = model.edges_named(boundary.name, boundary.where);
  std::vector<Place> places;
  for (const int edge : edges) {
    for (int i = 0; i <= places_wanted / count_of(edges); ++i) {
      const double along = scattered(count_of(places) + 1).x;
      places.push_back({mesh.point_on(mesh.edges[edge], along),
                        mesh.point_on(mesh.edges[edge], std::lerp(along, 0.5, nearness))});
    }
  }
  return places;
}

bool needs_places(const Expression& function) {
  return function.variables().position && function.variables().time;
}

/// The sources that vary in both space and time.
std::vector<PlacedSource> placed_sources(const Model& model) {
  const Case& description = model.description();
  std::vector<PlacedSource> sources;
  for (int index = 0; index < count_of(description.regions); ++index) {
    const Region& region = description.regions[index];
    for (const Source& source : {region.current_density.value_or(Source()), region.applied_field}) {
      if (needs_places(source.signal())) sources.push_back({source.signal(), places_in_region(model, index)});
    }
  }
  for (const Boundary& boundary : description.boundaries) {
    if (needs_places(boundary.strength.signal()))
      sources.push_back({boundary.strength.signal(), places_on_boundary(model, boundary)});
  }
  return sources;
}

}  // namespace

Timeline timeline_on_mesh(const Model& model) {
  const Problem& problem = model.problem();
  std::vector<PlacedSource> sources = placed_sources(model);
  if (sources.empty()) return problem.timeline;
  for (const Expression& function : model.description().functions_of_time) {
    if (!needs_places(function)) sources.push_back({function});
  }
  return make_timeline(problem.timeline, sources, problem.where);
}

void warn_of_travelling_jumps(const Model& model, Log& log) {
  SourceEvents events;
  for (const PlacedSource& source : placed_sources(model))
    scan_source(source, model.problem().timeline.end(), model.problem().where, events);
  if (!events.has_travelling_jump) return;
  log.warning(
      "a source has a jump that travels through the mesh, which takes very many time steps; give its front a "
      "width, as in (1 + tanh((t - x / speed) / rise_time)) / 2");
}

}  // namespace eddy2d
