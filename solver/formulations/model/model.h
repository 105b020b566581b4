#pragma once

#include <memory>
#include <vector>

#include "base/log.h"
#include "input/case/case.h"
#include "mesh/locator.h"
#include "mesh/mesh_part.h"

namespace eddy2d {

/// A case laid over its mesh: which region each cell is in, and which boundary each edge is on.
class Model {
 public:
  /// Throws an InputError if the case's names and the mesh's groups do not match.
  Model(Case description, std::shared_ptr<const CoarseMesh> mesh);

  [[nodiscard]] const Case& description() const { return description_; }
  [[nodiscard]] const Problem& problem() const { return description_.problem; }
  [[nodiscard]] const CoarseMesh& mesh() const { return *mesh_; }
  [[nodiscard]] const std::shared_ptr<const CoarseMesh>& shared_mesh() const { return mesh_; }

  [[nodiscard]] bool has_exact_curves() const { return mesh_->has_exact_curves; }

  [[nodiscard]] int region_index(int cell) const { return region_of_cell_[cell]; }
  [[nodiscard]] const Region& region(int cell) const { return description_.regions[region_of_cell_[cell]]; }
  [[nodiscard]] int group_number(int cell) const { return group_numbers_[region_of_cell_[cell]]; }
  [[nodiscard]] double region_area(int region) const { return areas_[region]; }

  /// None for an edge with no entry. The partner of a periodic boundary counts as on it.
  [[nodiscard]] int boundary_index(int edge) const { return boundary_of_edge_[edge]; }
  [[nodiscard]] const Boundary* boundary(int edge) const;
  [[nodiscard]] bool is(int edge, BoundaryType type) const {
    return boundary(edge) != nullptr && boundary(edge)->type == type;
  }
  [[nodiscard]] bool is_periodic(int edge) const {
    return boundary(edge) != nullptr && boundary(edge)->is_periodic();
  }
  /// Whether it is an outer edge only so that the mesh can slide there.
  [[nodiscard]] bool slides(int edge) const;

  /// The shell or the skin on an edge: its index among the case's surfaces, or none.
  [[nodiscard]] int surface_index(int edge) const { return surface_of_edge_[edge]; }
  [[nodiscard]] const Region* surface(int edge) const {
    return surface_of_edge_[edge] == none ? nullptr : &description_.surfaces[surface_of_edge_[edge]];
  }
  /// Whether this is the one side of an edge from which its shell or skin is integrated.
  [[nodiscard]] bool carries_surface(int edge, int cell) const {
    return surface_of_edge_[edge] != none && mesh_->edges[edge].left.cell == cell;
  }
  /// The edges of a physical curve, by its name or number.
  [[nodiscard]] std::vector<int> edges_named(const std::string& name, const Location& where) const;
  /// Names the physical curves of some edges, and the place of those in none.
  [[nodiscard]] std::string describe_edges(const std::vector<int>& edges) const;

  /// The cells that hold a point, in the order of their regions in the case.
  [[nodiscard]] std::vector<CoarsePoint> locate(Vec2 position) const;

  /// Swaps the mesh for one rank's part of it. Areas stay those of the whole.
  void keep(const MeshPart& part);

 private:
  void assign_regions();
  void assign_boundaries();
  void assign_surfaces();
  void lay_wires();

  Case description_;
  std::shared_ptr<const CoarseMesh> mesh_;
  std::vector<int> region_of_cell_;
  std::vector<int> group_numbers_;
  std::vector<double> areas_;
  std::vector<int> boundary_of_edge_;
  std::vector<int> surface_of_edge_;
  mutable std::shared_ptr<const Locator> locator_;
};

}  // namespace eddy2d
