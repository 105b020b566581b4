#include "mesh/gmsh_elements.h"

#include <gmsh.h>

#include <unordered_map>

#include "mesh/gmsh_session.h"

namespace eddy2d {
namespace {

struct ElementBlock {
  int type = 0;
  int order = 1;
  int nodes_each = 0;
  int corners = 0;
  std::vector<std::size_t> nodes;
};

std::vector<ElementBlock> elements_on(int dimension, int entity) {
  std::vector<int> types;
  std::vector<std::vector<std::size_t>> tags;
  std::vector<std::vector<std::size_t>> nodes;
  gmsh::model::mesh::getElements(types, tags, nodes, dimension, entity);
  std::vector<ElementBlock> blocks(types.size());
  for (std::size_t i = 0; i < types.size(); ++i) {
    ElementBlock& block = blocks[i];
    block.type = types[i];
    block.nodes = std::move(nodes[i]);
    std::string name;
    int unused_dimension = 0;
    std::vector<double> unused_coordinates;
    gmsh::model::mesh::getElementProperties(block.type, name, unused_dimension, block.order, block.nodes_each,
                                            unused_coordinates, block.corners);
  }
  return blocks;
}

/// Gmsh's shape functions at the nodes of a Shape. Its quadrilateral spans [-1, 1].
std::vector<double> shape_functions(const ElementBlock& block, CellKind kind) {
  std::vector<double> points;
  for (Vec2 node : Shape::nodes(block.order)) {
    if (kind == CellKind::quadrilateral) node = 2 * node - Vec2{1, 1};
    points.insert(points.end(), {node.x, node.y, 0});
  }
  int components = 0;
  int orientations = 0;
  std::vector<double> values;
  gmsh::model::mesh::getBasisFunctions(block.type, points, "Lagrange", components, values, orientations);
  return values;
}

class Nodes {
 public:
  Nodes(CoarseMesh& mesh, double metres_per_unit) : mesh_(mesh), scale_(metres_per_unit) {
    std::vector<std::size_t> tags;
    std::vector<double> unused;
    gmsh::model::mesh::getNodes(tags, coordinates_, unused, -1, -1, false, false);
    // Tags are mostly without gaps, but need not be.
    dense_index_.assign(2 * tags.size(), none);
    for (int i = 0; i < count_of(tags); ++i) {
      (tags[i] < dense_index_.size() ? dense_index_[tags[i]] : sparse_index_[tags[i]]) = i;
      bounds_.include({coordinates_[3 * i], coordinates_[3 * i + 1]});
    }
    vertex_.assign(tags.size(), none);
  }

  Vec2 position(std::size_t tag) {
    const double* xyz = &coordinates_[3 * index(tag)];
    if (std::isnan(height_)) height_ = xyz[2];
    if (!(std::abs(xyz[2] - height_) <= 1e-7 * bounds_.diagonal())) {
      throw InputError(mesh_.where, "the mesh does not lie in a plane of constant z");
    }
    return scale_ * Vec2{xyz[0], xyz[1]};
  }
  int make_vertex(std::size_t tag) {
    int& vertex = vertex_[index(tag)];
    if (vertex == none) {
      vertex = count_of(mesh_.vertices);
      mesh_.vertices.push_back(position(tag));
    }
    return vertex;
  }
  [[nodiscard]] int vertex(std::size_t tag) const { return vertex_[index(tag)]; }

  /// The place of a node along a curve that fills the plane, quadrant by quadrant.
  [[nodiscard]] std::uint32_t place_in_order(std::size_t tag) const {
    const double* xyz = &coordinates_[3 * index(tag)];
    const Vec2 scaled = 65535 / bounds_.diagonal() * (Vec2{xyz[0], xyz[1]} - bounds_.low);
    if (!std::isfinite(scaled.x + scaled.y)) return 0;
    std::uint32_t place = 0;
    for (unsigned bit = 0; bit < 16; ++bit) {
      place |= (static_cast<std::uint32_t>(scaled.x) >> bit & 1U) << (2 * bit) |
               (static_cast<std::uint32_t>(scaled.y) >> bit & 1U) << (2 * bit + 1);
    }
    return place;
  }

 private:
  [[nodiscard]] int index(std::size_t tag) const {
    return tag < dense_index_.size() && dense_index_[tag] != none ? dense_index_[tag] : sparse_index_.at(tag);
  }

  CoarseMesh& mesh_;
  double scale_;
  double height_ = std::nan("");
  Box bounds_;
  std::vector<double> coordinates_;
  std::vector<int> dense_index_;
  std::unordered_map<std::size_t, int> sparse_index_;
  std::vector<int> vertex_;
};

/// Where each element starts among the block's nodes. Neighbours come close together, which keeps them close
/// in memory, and on one rank.
std::vector<std::pair<std::uint32_t, std::size_t>> elements_in_order(const ElementBlock& block,
                                                                     const Nodes& nodes) {
  std::vector<std::pair<std::uint32_t, std::size_t>> order;
  for (std::size_t first = 0; first < block.nodes.size(); first += block.nodes_each) {
    // Format 2 repeats an element for each physical group that it is in.
    const auto element = block.nodes.begin() + static_cast<long>(first);
    if (first > 0 && std::equal(element - block.nodes_each, element, element)) continue;
    order.emplace_back(nodes.place_in_order(*element), first);
  }
  std::sort(order.begin(), order.end());
  return order;
}

void add_cells(CoarseMesh& mesh, int surface, const ElementBlock& block, Nodes& nodes) {
  if (block.corners != 3 && block.corners != 4)
    throw InputError(mesh.where, "cells must be triangles or quadrilaterals");
  const CellKind kind = block.corners == 3 ? CellKind::triangle : CellKind::quadrilateral;
  const std::vector<double> functions = shape_functions(block, kind);
  for (const auto& [place, first] : elements_in_order(block, nodes)) {
    CoarseCell& cell = mesh.cells.emplace_back();
    cell.kind = kind;
    cell.surface = surface;
    for (int i = 0; i < block.corners; ++i) cell.vertices[i] = nodes.make_vertex(block.nodes[first + i]);
    const Vec2 origin = mesh.vertices[cell.vertices[0]];
    std::vector<Vec2> values(functions.size() / block.nodes_each, origin);
    for (int i = 1; i < block.nodes_each; ++i) {
      const Vec2 offset = nodes.position(block.nodes[first + i]) - origin;
      for (std::size_t k = 0; k < values.size(); ++k)
        values[k] += functions[k * block.nodes_each + i] * offset;
    }
    cell.shape = Shape(block.order, std::move(values));
  }
}

}  // namespace

void take_gmsh_elements(CoarseMesh& mesh, double metres_per_unit) {
  Nodes nodes(mesh, metres_per_unit);
  for (const int surface : entities_of(mesh.surface_groups)) {
    for (const ElementBlock& block : elements_on(2, surface)) add_cells(mesh, surface, block, nodes);
  }
  if (mesh.cells.empty())
    throw InputError(mesh.where, "the physical surfaces hold no cells; was it meshed in 2D?");
  std::vector<CurveSegment> segments;
  for (const int curve : entities_of(mesh.curve_groups)) {
    for (const ElementBlock& block : elements_on(1, curve)) {
      for (std::size_t first = 0; first < block.nodes.size(); first += block.nodes_each) {
        segments.push_back({nodes.vertex(block.nodes[first]), nodes.vertex(block.nodes[first + 1]), curve});
      }
    }
  }
  connect(mesh, segments);
}

}  // namespace eddy2d
