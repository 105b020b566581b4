#include "formulations/model/model.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/names.h"
#include "formulations/model/source_timeline.h"
#include "mesh/movement.h"

namespace eddy2d {
namespace {

const Group& group_named(const std::vector<Group>& groups, const std::string& name, const char* kind,
                         const Location& where) {
  std::vector<std::string> labels;
  for (const Group& group : groups) {
    if (group.name == name) return group;
    labels.push_back(group.label());
  }
  for (const Group& group : groups) {
    if (std::to_string(group.number) == name) return group;
  }
  throw InputError(where,
                   fmt::format("the mesh has no physical {} '{}'{}", kind, name, suggestion(name, labels)));
}

bool holds(const Group& group, int entity) {
  return std::find(group.entities.begin(), group.entities.end(), entity) != group.entities.end();
}

std::vector<GroupName> names_of_groups(const std::vector<Group>& groups) {
  std::vector<GroupName> names;
  names.reserve(groups.size());
  for (const Group& group : groups) names.push_back({group.label(), group.number});
  return names;
}

}  // namespace

Model::Model(Case description, std::shared_ptr<const CoarseMesh> mesh)
    : description_(std::move(description)), mesh_(std::move(mesh)) {
  if (description_.with_groups) {
    description_ = description_.with_groups(
        {names_of_groups(mesh_->surface_groups), names_of_groups(mesh_->curve_groups)});
  }
  assign_regions();
  assign_boundaries();
  assign_surfaces();
  lay_wires();
  if (problem().is_transient()) description_.problem.timeline = timeline_on_mesh(*this);
}

void Model::assign_regions() {
  const std::vector<Region>& regions = description_.regions;
  std::map<int, int> region_of_surface;
  for (int index = 0; index < count_of(regions); ++index) {
    const Region& region = regions[index];
    const Group& group = group_named(mesh_->surface_groups, region.name, "surface", region.where);
    group_numbers_.push_back(group.number);
    for (const int surface : group.entities) {
      const int owner = region_of_surface.try_emplace(surface, index).first->second;
      if (owner == index) continue;
      throw InputError(region.where, fmt::format("surface {} is in both region '{}' and region '{}'", surface,
                                                 regions[owner].name, region.name));
    }
  }
  areas_.assign(regions.size(), 0);
  for (int cell = 0; cell < count_of(mesh_->cells); ++cell) {
    const int surface = mesh_->cells[cell].surface;
    const auto found = region_of_surface.find(surface);
    if (found == region_of_surface.end()) {
      const auto group = std::find_if(mesh_->surface_groups.begin(), mesh_->surface_groups.end(),
                                      [&](const Group& g) { return holds(g, surface); });
      throw InputError(
          regions.empty() ? description_.where : regions.front().where,
          fmt::format("the mesh's physical surface '{0}' needs a [regions.{0}] with its material",
                      group->label()));
    }
    region_of_cell_.push_back(found->second);
    areas_[found->second] += mesh_->area(cell);
  }
  for (int index = 0; index < count_of(regions); ++index) {
    if (areas_[index] == 0)
      throw InputError(regions[index].where, "region '" + regions[index].name + "' has no cells");
  }
}

void Model::assign_boundaries() {
  const std::vector<Boundary>& boundaries = description_.boundaries;
  boundary_of_edge_.assign(mesh_->edges.size(), none);
  for (int index = 0; index < count_of(boundaries); ++index) {
    const Boundary& entry = boundaries[index];
    const auto says_the_same = [&](const Boundary& other) {
      return entry.is_periodic() && other.type == entry.type && other.name == entry.partner &&
             other.partner == entry.name;
    };
    if (std::any_of(boundaries.begin(), boundaries.begin() + index, says_the_same)) continue;
    std::vector<int> edges = edges_named(entry.name, entry.where);
    if (entry.is_periodic()) {
      for (const int edge : edges_named(entry.partner, entry.where)) {
        // Where Gmsh has merged two copies of an inner curve, there is nothing left to join.
        const bool may_be_merged = entry.type == BoundaryType::periodic && !mesh_->edges[edge].is_outer();
        if (!may_be_merged || std::erase(edges, edge) == 0) edges.push_back(edge);
      }
    }
    using enum BoundaryType;
    const bool may_lie_inside = entry.type == field || entry.type == flux_parallel ||
                                entry.type == uniform_field || entry.type == potential || entry.type == mixed;
    for (const int edge : edges) {
      const auto refuse = [&](const std::string& cause) {
        throw InputError(entry.where,
                         fmt::format("boundary '{}' at {} {}", entry.name,
                                     position_text(mesh_->point_on(mesh_->edges[edge], 0.5)), cause));
      };
      if (boundary(edge) != nullptr)
        refuse("lies on an edge that boundary '" + boundary(edge)->name + "' already has");
      if (!may_lie_inside && !mesh_->edges[edge].is_outer())
        refuse("lies inside the mesh, but its type needs an outer edge");
      boundary_of_edge_[edge] = index;
    }
  }
}

void Model::assign_surfaces() {
  surface_of_edge_.assign(mesh_->edges.size(), none);
  for (int index = 0; index < count_of(description_.surfaces); ++index) {
    const Region& entry = description_.surfaces[index];
    for (const int edge : edges_named(entry.name, entry.where)) {
      if (surface(edge) != nullptr)
        throw InputError(entry.where, fmt::format("'{}' and '{}' are two conductors on one edge", entry.name,
                                                  surface(edge)->name));
      surface_of_edge_[edge] = index;
    }
  }
}

void Model::lay_wires() {
  /// Circles in a hexagonal lattice.
  constexpr double densest_packing = pi / 2 / std::numbers::sqrt3;
  for (const Winding& winding : description_.windings) {
    for (int index = 0; index < count_of(areas_) && winding.strand_diameter > 0; ++index) {
      if (!winding.holds(index)) continue;
      Region& region = description_.regions[index];
      const double radius = winding.strand_diameter / 2;
      const RoundWire wire{radius, winding.turns * winding.strands * pi * square(radius) / areas_[index],
                           region.material.conductivity};
      if (wire.fill_factor > densest_packing) {
        throw InputError(winding.where,
                         fmt::format("its wire would fill {:.3g} times the area of region '{}', and round "
                                     "wire reaches {:.3f} at most; is 'strand_diameter' in metres?",
                                     wire.fill_factor, region.name, densest_packing));
      }
      region.wire = wire;
      if (problem().is_dynamic()) region.material.eddy_drag = wire.eddy_drag();
      if (!problem().has_phasors()) continue;
      const Complex reluctivity = 1.0 / wire.relative_permeability(problem().omega());
      region.material.relative_permeability = 1 / reluctivity.real();
      region.material.eddy_drag = reluctivity.imag() / (mu0 * problem().omega());
    }
  }
}

bool Model::slides(int edge) const { return mesh_->movement && mesh_->movement->is_on_slide(edge); }

const Boundary* Model::boundary(int edge) const {
  return boundary_of_edge_[edge] == none ? nullptr : &description_.boundaries[boundary_of_edge_[edge]];
}

std::vector<int> Model::edges_named(const std::string& name, const Location& where) const {
  const Group& group = group_named(mesh_->curve_groups, name, "curve", where);
  std::set<int> missing(group.entities.begin(), group.entities.end());
  const std::set<int> curves = missing;
  std::vector<int> edges;
  for (int edge = 0; edge < count_of(mesh_->edges); ++edge) {
    if (!curves.contains(mesh_->edges[edge].curve)) continue;
    edges.push_back(edge);
    missing.erase(mesh_->edges[edge].curve);
  }
  if (curves.empty()) throw InputError(where, fmt::format("the physical curve '{}' is empty", name));
  if (!missing.empty()) {
    throw InputError(where,
                     fmt::format("curve {} of '{}' neither bounds a physical surface nor is embedded in one",
                                 *missing.begin(), name));
  }
  return edges;
}

std::string Model::describe_edges(const std::vector<int>& edges) const {
  std::set<std::string> labels;
  Box unnamed;
  for (const int index : edges) {
    const CoarseEdge& edge = mesh_->edges[index];
    const auto group = std::find_if(mesh_->curve_groups.begin(), mesh_->curve_groups.end(),
                                    [&](const Group& g) { return holds(g, edge.curve); });
    if (group != mesh_->curve_groups.end()) {
      labels.insert(group->label());
    } else {
      for (const int vertex : edge.vertices) unnamed.include(mesh_->vertices[vertex]);
    }
  }
  std::string text;
  for (const std::string& label : labels) text += (text.empty() ? "'" : ", '") + label + "'";
  if (unnamed.low.x == infinity) return text;
  return fmt::format("{}{}unnamed edges between {} and {}", text, text.empty() ? "" : " and ",
                     position_text(unnamed.low), position_text(unnamed.high));
}

void Model::keep(const MeshPart& part) {
  part.keep_by_cell(region_of_cell_);
  part.keep_by_edge(boundary_of_edge_);
  part.keep_by_edge(surface_of_edge_);
  locator_.reset();
  mesh_ = part.mesh();
}

std::vector<CoarsePoint> Model::locate(Vec2 position) const {
  if (!locator_) locator_ = std::make_shared<const Locator>(*mesh_);
  std::vector<CoarsePoint> points = locator_->find(position);
  std::stable_sort(points.begin(), points.end(), [&](const CoarsePoint& a, const CoarsePoint& b) {
    return region_index(a.cell) < region_index(b.cell);
  });
  return points;
}

}  // namespace eddy2d
