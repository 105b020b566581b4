#pragma once

#include <optional>

#include "import/drawing/faces.h"
#include "import/femm/case_draft.h"
#include "import/femm/femm_model.h"

namespace eddy2d::femm {

/// The faces of a model, and what fills each.
struct Layout {
  struct Filling {
    int label = none;  ///< none if the face is not meshed
    int point = none;  ///< the point with a current, if the face is part of the wire that stands for it
  };

  Faces faces;
  std::vector<Filling> fillings;   ///< by face
  std::vector<int> curve_of_edge;  ///< the model's curve that gives an edge its property, or none
  double tolerance = 0;

  [[nodiscard]] bool is_meshed(int face) const { return face != none && fillings[face].label != none; }
  [[nodiscard]] int meshed_sides(int edge) const {
    return (is_meshed(faces.beside(edge)[0]) ? 1 : 0) + (is_meshed(faces.beside(edge)[1]) ? 1 : 0);
  }
  /// Whether an outer edge is an arc with the mesh on the side of its centre.
  [[nodiscard]] bool holds_mesh_inside(int edge) const {
    return faces.stroke(edge).sweep != 0 &&
           is_meshed(faces.beside(edge)[faces.stroke(edge).sweep > 0 ? 0 : 1]);
  }
  [[nodiscard]] bool is_on_axis(const Model& model, int edge) const {
    const Stroke& stroke = faces.stroke(edge);
    return model.is_axisymmetric && stroke.is_line() && stroke.from.x == 0 && stroke.to.x == 0;
  }
  /// Null if it has none.
  [[nodiscard]] const EdgeProperty* property_of(const Model& model, int edge) const {
    return curve_of_edge[edge] == none ? nullptr
                                       : &model.edge_properties[model.curves[curve_of_edge[edge]].property];
  }
  /// For each face, a number that it shares with all that meshed faces connect it to.
  [[nodiscard]] std::vector<int> piece_of_faces() const;
  /// Whether the face has nothing but the field of empty space.
  [[nodiscard]] bool is_air(const Model& model, int face) const;
};

/// Throws an InputError for a face that has no label.
Layout layout_of(const Model& model, CaseDraft& draft);

}  // namespace eddy2d::femm
