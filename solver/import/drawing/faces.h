#pragma once

#include <array>
#include <vector>

#include "import/drawing/healing.h"

namespace eddy2d {

struct DirectedEdge {
  int edge = 0;
  bool is_reversed = false;
};

struct Face {
  /// Each has the face on its left, and passes no point twice. The outer one comes first.
  std::vector<std::vector<DirectedEdge>> loops;
  double area = 0;
};

/// The bounded faces of a plane graph, the largest first.
class Faces {
 public:
  Faces(PlaneGraph graph, const Location& where);

  [[nodiscard]] const PlaneGraph& graph() const { return graph_; }
  [[nodiscard]] const Stroke& stroke(int edge) const { return graph_.edges[edge].stroke; }
  [[nodiscard]] int edge_count() const { return count_of(graph_.edges); }
  [[nodiscard]] const std::vector<Face>& list() const { return faces_; }
  /// The faces on the left and the right of an edge; none outside. A dangling edge has one face on both.
  [[nodiscard]] std::array<int, 2> beside(int edge) const { return beside_[edge]; }

  /// None outside.
  [[nodiscard]] int face_at(Vec2 position) const;
  struct InnerPoint {
    Vec2 position;  ///< with few digits
    double clearance = 0;
  };
  [[nodiscard]] InnerPoint point_in(int face) const;

 private:
  /// The outer loop of a face.
  struct Rim {
    Box box;
    double area = 0;
    int component = 0;
  };

  [[nodiscard]] bool encloses(const std::vector<DirectedEdge>& loop, Vec2 position) const;
  [[nodiscard]] int smallest_around(Vec2 position, int other_than_component) const;
  /// Negative outside the face.
  [[nodiscard]] double clearance(int face, Vec2 position) const;
  void sort_faces();

  PlaneGraph graph_;
  std::vector<Face> faces_;
  std::vector<Rim> rims_;
  std::vector<std::array<int, 2>> beside_;
};

}  // namespace eddy2d
