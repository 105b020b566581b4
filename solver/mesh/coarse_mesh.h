#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "base/errors.h"
#include "mesh/shape.h"

namespace eddy2d {

class Movement;

/// A Gmsh physical group.
struct Group {
  int number = 0;
  std::string name;  ///< may be empty
  std::vector<int> entities;

  [[nodiscard]] std::string label() const { return name.empty() ? std::to_string(number) : name; }
};

struct CoarseCell {
  CellKind kind = CellKind::triangle;
  int surface = 0;  ///< the Gmsh entity
  std::array<int, 4> vertices{none, none, none, none};
  std::array<int, 4> edges{none, none, none, none};
  Shape shape;

  [[nodiscard]] int corners() const { return corner_count(kind); }
  [[nodiscard]] Mapped on_side(int side, double along) const {
    return shape.at(reference_on_side(kind, side, along));
  }
  /// The derivative of position with respect to `along`.
  [[nodiscard]] Vec2 tangent(int side, double along) const {
    return on_side(side, along).push(reference_corner(kind, side + 1) - reference_corner(kind, side));
  }
  /// The angle between the two sides that meet in a corner.
  [[nodiscard]] double angle(int corner) const;
};

struct CellSide {
  int cell = none;
  int side = 0;
};

/// Runs counter-clockwise around its left cell.
struct CoarseEdge {
  std::array<int, 2> vertices{};
  CellSide left;
  CellSide right;
  int curve = none;  ///< the Gmsh entity, if it lies on one

  [[nodiscard]] bool is_outer() const { return right.cell == none; }
  [[nodiscard]] int across_from(int cell) const { return left.cell == cell ? right.cell : left.cell; }
};

/// What a cell of one rank's part of a mesh is in the whole.
struct CellOrigin {
  int number = 0;
  int owner = none;  ///< a rank; none for a cell that is kept only to be looked at
};

/// The geometry, exactly, as a conforming mesh of curved counter-clockwise cells. Lengths are in metres.
struct CoarseMesh {
  Location where;
  std::vector<Vec2> vertices;
  std::vector<CoarseCell> cells;
  std::vector<CoarseEdge> edges;
  std::vector<Group> surface_groups;
  std::vector<Group> curve_groups;
  Box bounds;
  /// False if curves may have been replaced by polygons or low-order arcs.
  bool has_exact_curves = false;
  double healing_tolerance = 0;  ///< of a drawing: how far its points may have been moved
  /// By cell, if this is one rank's part of a mesh. The bounds and groups are still those of the whole.
  std::vector<CellOrigin> origins;
  int cells_elsewhere = 0;
  std::shared_ptr<const Movement> movement;  ///< null if no body moves

  [[nodiscard]] int whole_cell_count() const { return count_of(cells) + cells_elsewhere; }
  [[nodiscard]] Vec2 point_on(const CoarseEdge& edge, double along) const {
    return cells[edge.left.cell].on_side(edge.left.side, along).position;
  }
  [[nodiscard]] Vec2 tangent_on(const CoarseEdge& edge, double along) const {
    return cells[edge.left.cell].tangent(edge.left.side, along);
  }
  /// The area between an edge and the point `origin`, positive if the edge runs counter-clockwise around it.
  [[nodiscard]] double swept_area(const CoarseEdge& edge, Vec2 origin) const;
  [[nodiscard]] double area(int cell) const;
};

/// A mesh edge on a Gmsh curve.
struct CurveSegment {
  int from = 0;
  int to = 0;
  int curve = 0;
};

/// Given vertices and cells: turns the cells counter-clockwise, finds the edges and the bounds.
/// Throws an InputError for folded cells.
void connect(CoarseMesh& mesh, const std::vector<CurveSegment>& segments);

/// For messages: "(x, y) m".
std::string position_text(Vec2 position);

}  // namespace eddy2d
