#include "import/femm/open_space.h"

namespace eddy2d::femm {
namespace {

/// Of the radius. An `open` edge takes ten times as much.
constexpr double circle_slack = 1e-7;
/// Of the radius. The exterior's own numbers are typed apart from the drawing, often with few digits.
constexpr double exterior_slack = 1e-4;

struct Rim {
  Vec2 centre;
  double radius = 0;
};

/// Empty unless the edges are periodic, and go all the way round a mesh that lies inside them.
std::optional<Rim> rim_of(const std::vector<int>& edges, const Model& model, const Layout& layout) {
  std::optional<Rim> rim;
  double sweep = 0;
  for (const int edge : edges) {
    const Stroke& arc = layout.faces.stroke(edge);
    const EdgeProperty* property = layout.property_of(model, edge);
    if (property == nullptr || property->kind != EdgeKind::periodic || layout.meshed_sides(edge) != 1 ||
        !layout.holds_mesh_inside(edge))
      return std::nullopt;
    const Rim own{arc.centre(), 1 / std::abs(arc.curvature())};
    if (!rim) rim = own;
    if (length(own.centre - rim->centre) + std::abs(own.radius - rim->radius) > circle_slack * own.radius)
      return std::nullopt;
    sweep += std::abs(arc.sweep);
  }
  return std::abs(sweep - (model.is_axisymmetric ? pi : 2 * pi)) <= circle_slack ? rim : std::nullopt;
}

/// Empty unless these connected faces are such an exterior.
std::vector<int> edges_opened_by(const std::vector<int>& faces, const Model& model, const Layout& layout) {
  const auto is_exterior_air = [&](int face) {
    return layout.is_air(model, face) &&
           (!model.is_axisymmetric || model.labels[layout.fillings[face].label].is_exterior);
  };
  if (!std::ranges::all_of(faces, is_exterior_air)) return {};
  const auto is_own = [&](int edge) {
    return std::ranges::any_of(layout.faces.beside(edge),
                               [&](int face) { return std::ranges::binary_search(faces, face); });
  };
  std::vector<int> own;
  std::set<const EdgeProperty*> properties;
  for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
    if (!is_own(edge) || layout.is_on_axis(model, edge) ||
        (layout.meshed_sides(edge) == 2 && layout.curve_of_edge[edge] == none))
      continue;
    own.push_back(edge);
    properties.insert(layout.property_of(model, edge));
  }
  const std::optional<Rim> outer = rim_of(own, model, layout);
  if (!outer) return {};
  std::vector<int> partners;
  for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
    if (!is_own(edge) && properties.contains(layout.property_of(model, edge))) partners.push_back(edge);
  }
  const std::optional<Rim> inner = rim_of(partners, model, layout);
  const bool fits =
      inner && (!model.is_axisymmetric ||
                (std::abs(model.exterior_centre - outer->centre.y) <= exterior_slack * outer->radius &&
                 std::abs(model.exterior_radius / outer->radius - 1) <= exterior_slack &&
                 std::abs(model.interior_radius / inner->radius - 1) <= exterior_slack));
  const bool sets_level = std::ranges::any_of(model.points, [&](const Point& point) {
    return point.property != none && model.point_properties[point.property].potential != 0.0 &&
           std::ranges::binary_search(faces, layout.faces.face_at(point.position));
  });
  return fits && !sets_level ? partners : std::vector<int>();
}

}  // namespace

OpenSpace take_open_space(const Model& model, Layout& layout, CaseDraft& draft) {
  const std::vector<int> piece_of_face = layout.piece_of_faces();
  std::map<int, std::vector<int>> pieces;
  for (int face = 0; face < count_of(layout.fillings); ++face) {
    if (layout.is_meshed(face)) pieces[piece_of_face[face]].push_back(face);
  }
  for (const auto& [set, faces] : pieces) {
    const std::vector<int> edges = edges_opened_by(faces, model, layout);
    if (edges.empty()) continue;
    for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
      for (const int face : layout.faces.beside(edge)) {
        if (std::ranges::binary_search(faces, face)) layout.curve_of_edge[edge] = none;
      }
    }
    for (const int edge : edges) layout.curve_of_edge[edge] = none;
    for (const int face : faces) layout.fillings[face] = {};
    draft.note(
        "the Kelvin exterior is only air, so an `open` edge takes its place. total.energy includes the "
        "energy beyond that");
    return {edges, faces};
  }
  return {};
}

}  // namespace eddy2d::femm
