#include "import/femm/layout.h"

#include <fmt/core.h>

#include "base/disjoint_sets.h"

namespace eddy2d::femm {
namespace {

/// Of the model's size. FEMM's editor itself joins what is about ten times further apart.
constexpr double model_tolerance = 1e-7;
/// The radius of the wire that stands for a point's current, as a share of the room around the point. On an
/// edge between two materials that is about the error; elsewhere the field outside a round wire is exact.
constexpr double wire_share = 1e-3;
/// In tolerances: the least radius that healing leaves alone.
constexpr double thinnest_wire = 30;

std::vector<DrawnStroke> strokes_of(const Model& model) {
  std::vector<DrawnStroke> drawn;
  for (int index = 0; index < count_of(model.curves); ++index) {
    const Curve& curve = model.curves[index];
    std::vector<Stroke> strokes;
    add_arc(model.points[curve.from].position, model.points[curve.to].position, curve.degrees / 180 * pi,
            strokes);
    for (const Stroke& stroke : strokes) drawn.push_back({stroke, index});
  }
  return drawn;
}

/// In radians. It is zero for a line, and for an arc that has no limit on its chords.
double angle_of_chords(const Curve& curve) {
  return curve.degrees_of_chord > 0
             ? curve.degrees / std::ceil(curve.degrees / curve.degrees_of_chord) * pi / 180
             : 0;
}

/// A label between a true arc and FEMM's chord belongs to the face beyond the arc, and is moved there.
Vec2 beyond_arcs(Vec2 label, const Model& model, double tolerance) {
  Vec2 moved = label;
  for (const Curve& curve : model.curves) {
    const double piece = angle_of_chords(curve);
    const Stroke arc{model.points[curve.from].position, model.points[curve.to].position,
                     curve.degrees / 180 * pi};
    if (piece == 0 || arc.chord() == 0) continue;
    const Vec2 offset = label - arc.centre();
    const double radius = 1 / arc.curvature();
    if (length(offset) > radius || length(offset) <= radius * std::cos(piece / 2)) continue;
    const double angle = std::fmod(angle_between(arc.from - arc.centre(), offset) + 2 * pi, 2 * pi);
    if (angle >= arc.sweep ||
        length(offset) * std::cos(std::fmod(angle, piece) - piece / 2) <= radius * std::cos(piece / 2))
      continue;
    const Vec2 beyond = arc.centre() + (radius + 2 * tolerance) * unit(offset);
    if (length(beyond - label) > length(moved - label)) moved = beyond;
  }
  return moved;
}

std::vector<int> curves_of_edges(const Faces& faces, const Model& model) {
  std::vector<int> curves(faces.edge_count(), none);
  for (int edge = 0; edge < faces.edge_count(); ++edge) {
    for (const int source : faces.graph().edges[edge].sources) {
      if (source == none || model.curves[source].property == none) continue;
      if (curves[edge] != none && model.curves[curves[edge]].property != model.curves[source].property)
        throw InputError(model.where, "two curves with different boundary properties lie on each other at " +
                                          point_text(faces.stroke(edge).at(0.5)));
      curves[edge] = source;
    }
  }
  return curves;
}

Layout unfilled_layout(const std::vector<DrawnStroke>& strokes, const Model& model, CaseDraft& draft) {
  const double tolerance = model_tolerance * bounds_of(strokes).diagonal();
  Healed healed = heal(strokes, {tolerance, tolerance, model.is_axisymmetric}, model.where);
  if (const std::string summary = healed.summary(); !summary.empty())
    draft.note(fmt::format("within {:.2g} {}, {}", tolerance, model.unit.name, summary));
  Layout layout{Faces(std::move(healed.graph), model.where), {}, {}, tolerance};
  layout.fillings.resize(layout.faces.list().size());
  layout.curve_of_edge = curves_of_edges(layout.faces, model);
  return layout;
}

/// The ring of an air gap needs no mark to stay unmeshed.
bool is_ring_of_gap(const Layout& layout, const Model& model, int face) {
  return std::ranges::all_of(layout.faces.list()[face].loops, [&](const std::vector<DirectedEdge>& loop) {
    return layout.faces.list()[face].loops.size() == 2 && std::ranges::all_of(loop, [&](DirectedEdge link) {
             const EdgeProperty* property = layout.property_of(model, link.edge);
             return property != nullptr && property->is_gap();
           });
  });
}

void fill_faces(const Model& model, Layout& layout, CaseDraft& draft) {
  const auto face_of = [&](Vec2 label) {
    return layout.faces.face_at(beyond_arcs(label, model, layout.tolerance));
  };
  std::vector<bool> is_hole(layout.fillings.size(), false);
  for (const Vec2 hole : model.holes) {
    if (const int face = face_of(hole); face != none) is_hole[face] = true;
  }
  int default_label = none;
  for (int index = 0; index < count_of(model.labels); ++index) {
    const Label& label = model.labels[index];
    const int face = face_of(label.position);
    if (label.is_default && default_label != none)
      throw InputError(label.where, "only one block label can be the default");
    if (label.is_default) default_label = index;
    if (face == none || is_hole[face]) {
      if (!label.is_default)
        draft.warn(fmt::format("the block label at {} lies in no meshed face, and has no effect",
                               point_text(label.position)));
      continue;
    }
    if (const int other = layout.fillings[face].label; other != none) {
      draft.warn(fmt::format("the block labels at {} and {} lie in one face; the second is used",
                             point_text(model.labels[other].position), point_text(label.position)));
    }
    layout.fillings[face].label = index;
  }
  for (int face = 0; face < count_of(is_hole); ++face) {
    int& label = layout.fillings[face].label;
    if (label == none && (is_hole[face] || is_ring_of_gap(layout, model, face))) continue;
    if (label == none) label = default_label;
    if (label == none) {
      throw InputError(model.where,
                       fmt::format("the face at {} has no block label, and no label is the default",
                                   point_text(layout.faces.point_in(face).position)));
    }
    if (model.labels[label].material == none)
      throw InputError(model.labels[label].where, "this block label has no material");
  }
}

bool has_current(const Model& model, const Point& point) {
  return point.property != none && model.as_source(model.point_properties[point.property].current) != 0.0;
}

double wire_radius(const Model& model, const Layout& layout, Vec2 centre) {
  double room = model.is_axisymmetric ? centre.x : infinity;
  const auto keep_clear = [&](double distance) {
    room = distance > layout.tolerance ? std::min(room, distance) : room;
  };
  for (const PlaneGraph::Edge& edge : layout.faces.graph().edges) keep_clear(edge.stroke.distance(centre));
  for (const Point& other : model.points) keep_clear(length(other.position - centre));
  return std::max(wire_share * room, thinnest_wire * layout.tolerance);
}

/// A true line current has an infinite energy, so each becomes a thin round wire.
Layout with_wires(Layout plain, std::vector<DrawnStroke> strokes, const Model& model, CaseDraft& draft) {
  std::map<int, double> radii;
  for (int index = 0; index < count_of(model.points); ++index) {
    const Vec2 centre = model.points[index].position;
    if (!has_current(model, model.points[index])) continue;
    std::vector<Stroke> circle;
    add_arc_about(centre, radii[index] = wire_radius(model, plain, centre), 0, 2 * pi, circle);
    for (const Stroke& arc : circle) strokes.push_back({arc, none});
  }
  if (radii.empty()) return plain;
  CaseDraft quiet;
  Layout layout = unfilled_layout(strokes, model, quiet);
  for (int face = 0; face < count_of(layout.fillings); ++face) {
    const Vec2 inside = layout.faces.point_in(face).position;
    if (const int parent = plain.faces.face_at(inside); parent != none)
      layout.fillings[face] = plain.fillings[parent];
    for (const auto& [point, radius] : radii) {
      if (layout.is_meshed(face) && length(inside - model.points[point].position) < radius)
        layout.fillings[face].point = point;
    }
  }
  for (const auto& [point, radius] : radii) {
    const Vec2 centre = model.points[point].position;
    if (std::ranges::count(layout.fillings, point, &Layout::Filling::point) == 0 ||
        (model.is_axisymmetric && centre.x < radius))
      throw InputError(model.where, "the point with a current at " + point_text(centre) +
                                        " lies outside the mesh, on the axis or on another");
    draft.note(
        fmt::format("the current at {} flows in a wire of radius {:.2g} {}. The energy of its own field "
                    "depends on that, as FEMM's does on its mesh",
                    point_text(centre), radius, model.unit.name));
  }
  return layout;
}

}  // namespace

std::vector<int> Layout::piece_of_faces() const {
  DisjointSets sets(count_of(fillings));
  for (int edge = 0; edge < faces.edge_count(); ++edge) {
    if (meshed_sides(edge) == 2) sets.join(faces.beside(edge)[0], faces.beside(edge)[1]);
  }
  std::vector<int> pieces(fillings.size());
  for (int face = 0; face < count_of(pieces); ++face) pieces[face] = sets.find(face);
  return pieces;
}

bool Layout::is_air(const Model& model, int face) const {
  const Label& label = model.labels[fillings[face].label];
  const BlockProperty& material = model.materials[label.material];
  return fillings[face].point == none && label.circuit == none && !material.is_magnetic() &&
         material.conductivity == 0 && material.current_density == 0.0;
}

Layout layout_of(const Model& model, CaseDraft& draft) {
  const std::vector<DrawnStroke> strokes = strokes_of(model);
  if (strokes.empty()) throw InputError(model.where, "the model has no segments or arcs");
  Layout layout = unfilled_layout(strokes, model, draft);
  fill_faces(model, layout, draft);
  if (std::ranges::count(layout.fillings, none, &Layout::Filling::label) == count_of(layout.fillings))
    throw InputError(model.where, "no block label lies in a closed face");
  double widest = 0;
  for (const Curve& curve : model.curves) widest = std::max(widest, angle_of_chords(curve));
  if (widest > 0) {
    draft.note(
        fmt::format("arcs are true arcs. FEMM solves chords of up to {:.3g} degrees, which leave out {:.2g} "
                    "% of a circle's area",
                    widest * 180 / pi, 100 * (1 - std::sin(widest) / widest)));
  }
  return with_wires(std::move(layout), strokes, model, draft);
}

}  // namespace eddy2d::femm
