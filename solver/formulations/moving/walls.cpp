#include "formulations/moving/walls.h"

#include <fmt/core.h>

#include <utility>

namespace eddy2d {
namespace {

/// An edge turns by an eighth of a circle at most, so its chords then stay within 1e-4 of the radius.
constexpr int chords_on_curved_edge = 32;
/// Of the model's size: seven typed digits.
constexpr double drawing_slack = 1e-7;
/// Of the widest gap that is closed in a DXF drawing. Its curves are that noisy, but only loose ends move
/// further.
constexpr double healed_share = 0.1;
/// The levels that are tried lie this share of a gap apart, so many to each side of its middle.
constexpr double level_spacing = 0.047;
constexpr int levels_beside_middle = 4;
/// A vertex that is further away than this share of the gap does no harm.
constexpr double harmless_distance = 0.1;

}  // namespace

Interval Wall::across(const Track& track) const {
  Interval range;
  for (const Vec2 point : points) range.include(track.across(point));
  if (track.turns() && points.size() == 2) {
    const Vec2 chord = points[1] - points[0];
    range.include(
        length(points[0] + std::clamp(-dot(points[0], chord) / dot(chord, chord), 0.0, 1.0) * chord));
  }
  return range;
}

Interval Wall::along(const Track& track) const {
  Interval range;
  for (const Vec2 point : points) range.include(track.along(point));
  return range;
}

bool is_air(const Case& description, int region) {
  const Region& own = description.regions[region];
  return !own.material.is_magnetic() && !own.material.conducts() && !own.material.is_magnet &&
         !own.current_density && std::ranges::none_of(description.windings, [&](const Winding& winding) {
           return winding.holds(region);
         });
}

Walls::Walls(const Model& model) : model_(model), is_wall_(model.mesh().edges.size(), false) {
  const Case& description = model.description();
  std::vector<int> body_of_region(description.regions.size(), none);
  std::vector<int> body_of_surface(description.surfaces.size(), none);
  for (int index = 0; index < count_of(description.bodies); ++index) {
    const Body& body = description.bodies[index];
    if (body.travels.empty()) continue;
    for (const int region : body.regions) body_of_region[region] = is_air(description, region) ? none : index;
    for (const int surface : body.surfaces) body_of_surface[surface] = index;
    if (body.surfaces.empty() && std::ranges::count(body_of_region, index) == 0)
      refuse(index, "is nothing but air, so its motion would change nothing");
  }
  for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
    is_solid_.push_back(!is_air(description, model.region_index(cell)));
    body_of_cell_.push_back(body_of_region[model.region_index(cell)]);
  }
  for (int edge = 0; edge < count_of(model.mesh().edges); ++edge) add_wall(edge, body_of_surface);
  check_nothing_touches();
}

void Walls::add_wall(int edge, const std::vector<int>& body_of_surface) {
  const CoarseMesh& mesh = model_.mesh();
  const CoarseEdge& own = mesh.edges[edge];
  std::vector<Vec2> points;
  const auto add = [&](int body, const std::string& name, bool is_solid) {
    if (points.empty()) {
      const Vec2 chord = mesh.point_on(own, 1) - mesh.point_on(own, 0);
      const auto bulges = [&](double along) {
        return std::abs(cross(unit(chord), mesh.point_on(own, along) - mesh.point_on(own, 0))) > slack();
      };
      const int chords = std::ranges::any_of(std::array{0.25, 0.5}, bulges) ? chords_on_curved_edge : 1;
      for (int i = 0; i <= chords; ++i) points.push_back(mesh.point_on(own, 1.0 * i / chords));
    }
    walls_.push_back({edge, body, name, is_solid, points});
    is_wall_[edge] = true;
  };
  if (const Region* surface = model_.surface(edge))
    add(body_of_surface[model_.surface_index(edge)], "'" + surface->name + "'", true);
  for (const int cell : {own.left.cell, own.right.cell}) {
    if (cell == none || !is_solid(cell)) continue;
    const int across = own.across_from(cell);
    if (across == none || !is_solid(across) || body_of(across) != body_of(cell))
      add(body_of(cell), "'" + model_.region(cell).name + "'", true);
  }
  const Boundary* boundary = model_.boundary(edge);
  if (is_wall_[edge] || (!own.is_outer() && boundary == nullptr)) return;
  add(none, boundary != nullptr ? "boundary '" + boundary->name + "'" : "the edge of the mesh", false);
}

void Walls::check_nothing_touches() const {
  std::vector<const Wall*> at_vertex(model_.mesh().vertices.size(), nullptr);
  for (const Wall& wall : walls_) {
    for (const int vertex : model_.mesh().edges[wall.edge].vertices) {
      const Wall* other = wall.is_solid ? std::exchange(at_vertex[vertex], &wall) : nullptr;
      if (other == nullptr || other->body == wall.body) continue;
      refuse(wall.body != none ? wall.body : other->body,
             fmt::format("touches {} at {}; leave air between them, or make that a part of the body",
                         wall.body != none ? other->name : wall.name,
                         position_text(model_.mesh().vertices[vertex])));
    }
  }
}

double Walls::slack() const {
  return std::max(drawing_slack * model_.mesh().bounds.diagonal(),
                  healed_share * model_.mesh().healing_tolerance);
}

double Walls::level_of(int edge, const Track& track) const {
  return track.across(model_.mesh().point_on(model_.mesh().edges[edge], 0));
}

bool Walls::is_level(int edge, const Track& track) const {
  const auto agrees = [&](double along) {
    return std::abs(track.across(model_.mesh().point_on(model_.mesh().edges[edge], along)) -
                    level_of(edge, track)) <= slack();
  };
  return agrees(1) && ((track.turns() && !model_.has_exact_curves()) || agrees(0.5));
}

bool Walls::is_plain_outer(int edge) const {
  const Boundary* boundary = model_.boundary(edge);
  if (!model_.mesh().edges[edge].is_outer() || boundary == nullptr)
    return model_.mesh().edges[edge].is_outer();
  const auto lies_on_it = [&](const Winding& winding) { return winding.sheet == boundary->name; };
  return (boundary->type == BoundaryType::flux_parallel || boundary->type == BoundaryType::flux_normal) &&
         std::ranges::none_of(model_.description().windings, lies_on_it);
}

double Walls::clear_level(const Track& track, Interval gap) const {
  const CoarseMesh& mesh = model_.mesh();
  double best = 0;
  double best_distance = -1;
  for (int i = 0; i <= 2 * levels_beside_middle; ++i) {
    const int steps = i % 2 == 0 ? -i / 2 : (i + 1) / 2;
    const double level = gap.low + (0.5 + steps * level_spacing) * gap.width();
    double distance = harmless_distance * gap.width();
    for (const CoarseEdge& edge : mesh.edges) {
      if (edge.curve == none && !edge.is_outer() &&
          mesh.cells[edge.left.cell].surface == mesh.cells[edge.right.cell].surface)
        continue;
      for (const int vertex : edge.vertices)
        distance = std::min(distance, std::abs(track.across(mesh.vertices[vertex]) - level));
    }
    if (distance > best_distance) std::tie(best, best_distance) = std::pair{level, distance};
  }
  return best;
}

void Walls::refuse(int body, const std::string& cause) const {
  const Body& entry = model_.description().bodies[body];
  throw InputError(entry.where, fmt::format("the moving body '{}' {}", entry.name, cause));
}

}  // namespace eddy2d
