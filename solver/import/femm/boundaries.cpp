#include "import/femm/boundaries.h"

#include <fmt/core.h>

#include "input/toml/toml_writing.h"

namespace eddy2d::femm {
namespace {

/// Shares of its length by which a periodic edge may miss its partner. Less than the first needs no key. More
/// than the second is no rounding of typed coordinates.
constexpr double exact_pair = 2e-8;
constexpr double rounded_pair = 1e-3;

class BoundaryWriter {
 public:
  BoundaryWriter(const Model& model, const Layout& layout, MaterialWriter& materials, CaseDraft& draft)
      : model_(model),
        layout_(layout),
        materials_(materials),
        draft_(draft),
        is_written_(layout.faces.edge_count(), false) {}

  void add_property(const EdgeProperty& property, const std::vector<int>& edges) {
    switch (property.kind) {
      case EdgeKind::potential: return add_potential(property, edges);
      case EdgeKind::skin: return add_skin(property, edges);
      case EdgeKind::mixed: return add_mixed(property, edges);
      case EdgeKind::periodic:
      case EdgeKind::antiperiodic: return add_pair(property, edges);
      case EdgeKind::dual_image:
        throw InputError(property.where,
                         "boundary '" + property.name +
                             "' is a strategic dual image, which has no model here; give it another "
                             "type in FEMM, and after `eddy2d import` make it `open`, which is exact");
      case EdgeKind::periodic_gap:
      case EdgeKind::antiperiodic_gap:
        // The body that turns inside the gap joins them.
        for (const int edge : edges) is_written_[edge] = true;
    }
  }

  CaseDraft::Table add_boundary(const std::string& wish, const char* type, const std::vector<int>& edges) {
    return draft_.table(CaseDraft::Part::boundaries, add_curve(wish, edges)).word("type", type);
  }

  void add_natural_edges() {
    std::vector<int> edges;
    for (int edge = 0; edge < layout_.faces.edge_count(); ++edge) {
      if (!is_written_[edge] && layout_.meshed_sides(edge) == 1 && !layout_.is_on_axis(model_, edge))
        edges.push_back(edge);
    }
    if (widest_miss_ > 0)
      draft_.table(CaseDraft::Part::mesh).raw("tolerance", fmt::format("{:.1e}", widest_miss_));
    if (edges.empty()) return;
    add_boundary("no boundary", "flux_normal", edges);
    draft_.note(
        "an outer edge without a boundary property is flux_normal, as in FEMM: ideal iron lies behind it");
  }

  std::vector<NamedSet> curves;

 private:
  std::string add_curve(const std::string& wish, const std::vector<int>& edges) {
    for (const int edge : edges) is_written_[edge] = true;
    curves.push_back({draft_.names.take(wish.empty() ? "boundary" : name_for_gmsh(wish)), edges});
    return curves.back().name;
  }

  void add_potential(const EdgeProperty& property, const std::vector<int>& edges) {
    const double factor = model_.is_harmonic() ? 1 : std::cos(property.phase * pi / 180);
    const double unit = model_.unit.metres;
    std::string formula;
    const auto add_term = [&](double coefficient, const char* times) {
      if (coefficient != 0)
        formula += (formula.empty() ? "" : " + ") + CaseDraft::number_text(factor * coefficient) + times;
    };
    add_term(property.constant, "");
    add_term(property.gradient.x / unit, model_.is_polar ? " * sqrt(x^2 + y^2)" : " * x");
    add_term(property.gradient.y / (model_.is_polar ? 1 : unit),
             model_.is_polar ? " * atan2(y, x) * 180 / pi" : " * y");
    CaseDraft::Table table =
        add_boundary(property.name, formula.empty() ? "flux_parallel" : "potential", edges);
    if (formula.empty()) return;
    table.raw("a", model_.is_harmonic() && property.phase != 0
                       ? fmt::format("{{ magnitude = {}, phase = {} }}", toml_quoted(formula),
                                     CaseDraft::number_text(property.phase))
                       : toml_quoted(formula));
  }

  void add_skin(const EdgeProperty& property, const std::vector<int>& edges) {
    if (!model_.is_harmonic())
      return draft_.note(fmt::format(
          "the small skin depth of boundary '{}' has no effect without a frequency", property.name));
    add_boundary(property.name, "impedance", edges).word("material", materials_.add_skin(property));
    draft_.note(
        fmt::format("total.loss and total.energy include the skin behind boundary '{}', which is in none of "
                    "FEMM's blocks",
                    property.name));
  }

  void add_mixed(const EdgeProperty& property, const std::vector<int>& edges) {
    CaseDraft::Table table =
        add_boundary(property.name, "mixed", edges).number("c0", model_.as_source(property.c0));
    if (model_.as_source(property.c1) != 0.0) table.number("k", -model_.as_source(property.c1));
  }

  void add_pair(const EdgeProperty& property, const std::vector<int>& edges) {
    std::map<int, std::vector<int>> by_curve;
    for (const int edge : edges) by_curve[layout_.curve_of_edge[edge]].push_back(edge);
    if (by_curve.size() == 1)
      return draft_.warn(fmt::format(
          "the periodic boundary '{}' is on only one curve of the mesh, and has no effect", property.name));
    const auto& [first, own] = *by_curve.begin();
    const auto& [second, other] = *by_curve.rbegin();
    const bool is_arc = model_.curves[first].degrees > 0;
    if (by_curve.size() > 2 || is_arc != (model_.curves[second].degrees > 0))
      throw InputError(property.where, "the periodic boundary '" + property.name +
                                           "' must be on exactly two segments or two arcs");
    CaseDraft::Table table =
        add_boundary(property.name, property.kind == EdgeKind::periodic ? "periodic" : "antiperiodic", own);
    table.word("partner", add_curve(property.name + " partner", other));
    if (is_arc && layout_.holds_mesh_inside(own.front()) == layout_.holds_mesh_inside(other.front())) {
      table.raw("kelvin", "true");
      return;
    }
    const auto chord = [&](int curve) {
      return length(model_.points[model_.curves[curve].to].position -
                    model_.points[model_.curves[curve].from].position);
    };
    const double miss =
        std::abs(chord(first) - chord(second)) +
        chord(first) * std::abs(model_.curves[first].degrees - model_.curves[second].degrees) * pi / 180;
    if (miss > exact_pair * chord(first) && miss < rounded_pair * chord(first))
      widest_miss_ = std::max(widest_miss_, 2 * miss);
  }

  const Model& model_;
  const Layout& layout_;
  MaterialWriter& materials_;
  CaseDraft& draft_;
  std::vector<bool> is_written_;
  double widest_miss_ = 0;
};

/// Whether a point lies on an edge of the mesh that `holds`.
template <class Test>
bool lies_on_edge(const Layout& layout, Vec2 position, const Test& holds) {
  for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
    if (layout.meshed_sides(edge) > 0 && holds(edge) &&
        layout.faces.stroke(edge).distance(position) <= layout.tolerance)
      return true;
  }
  return false;
}

void write_point_potential(const Point& point, const Model& model, const Layout& layout,
                           const OpenSpace& open, CaseDraft& draft) {
  const PointProperty& property = model.point_properties[point.property];
  const Vec2 place = point.position;
  const auto is_fixed = [&](int edge) {
    return layout.property_of(model, edge) != nullptr &&
           layout.property_of(model, edge)->kind == EdgeKind::potential;
  };
  const int face = layout.faces.face_at(place);
  // An open edge has that level already.
  if (std::ranges::count(open.faces, face) > 0) return;
  if ((model.is_axisymmetric && place.x <= layout.tolerance) || lies_on_edge(layout, place, is_fixed))
    return draft.note(fmt::format(
        "point property '{}' lies on an edge that sets A itself, and is left out there", property.name));
  if (!layout.is_meshed(face) && !lies_on_edge(layout, place, [](int /*edge*/) { return true; }))
    return draft.warn(fmt::format("point property '{}' at {} lies outside the mesh, and has no effect",
                                  property.name, point_text(place)));
  draft
      .table(CaseDraft::Part::potentials,
             draft.names.take(property.name.empty() ? "point" : name_for_gmsh(property.name)))
      .raw("point", fmt::format("[{}, {}]", CaseDraft::number_text(place.x * model.unit.metres),
                                CaseDraft::number_text(place.y * model.unit.metres)))
      .number("a", model.as_source(property.potential));
}

}  // namespace

std::vector<NamedSet> write_boundaries(const Model& model, const Layout& layout, const OpenSpace& open,
                                       MaterialWriter& materials, CaseDraft& draft) {
  BoundaryWriter writer(model, layout, materials, draft);
  std::map<const EdgeProperty*, std::vector<int>> by_property;
  for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
    const EdgeProperty* property = layout.property_of(model, edge);
    // A is zero on the axis, whatever it has.
    if (property == nullptr || layout.is_on_axis(model, edge)) continue;
    if (layout.meshed_sides(edge) > 0) {
      by_property[property].push_back(edge);
    } else {
      draft.note(fmt::format("boundary '{}' is also on a curve outside the mesh, where it has no effect",
                             property->name));
    }
  }
  for (const auto& [property, edges] : by_property) writer.add_property(*property, edges);
  if (!open.edges.empty()) writer.add_boundary("open space", "open", open.edges);
  writer.add_natural_edges();
  for (const Point& point : model.points) {
    if (point.property != none && model.point_properties[point.property].current == 0.0)
      write_point_potential(point, model, layout, open, draft);
  }
  return std::move(writer.curves);
}

}  // namespace eddy2d::femm
