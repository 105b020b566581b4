#include "import/femm/bodies.h"

#include <fmt/core.h>

#include "base/names.h"
#include "import/drawing/geo_writer.h"

namespace eddy2d::femm {
namespace {

/// Of the radius: how far an arc of an air gap may leave its circle.
constexpr double gap_slack = 1e-6;

/// Air feels no force, and neither does the image of far space.
bool is_matter(const Block& block, const Model& model, const Layout& layout) {
  return !layout.is_air(model, block.faces.front()) && !(model.is_axisymmetric && block.label->is_exterior);
}

/// The groups that lie against other iron or an edge of the model, or touch a condition inside it.
std::set<long> groups_in_contact(const Model& model, const Layout& layout, const std::vector<Block>& blocks) {
  std::vector<const Block*> matter(layout.fillings.size(), nullptr);
  for (const Block& block : blocks) {
    for (const int face : block.faces) matter[face] = is_matter(block, model, layout) ? &block : nullptr;
  }
  const std::vector<PlaneGraph::Edge>& edges = layout.faces.graph().edges;
  std::set<int> on_inner_conditions;
  for (int edge = 0; edge < count_of(edges); ++edge) {
    if (layout.meshed_sides(edge) == 2 && layout.curve_of_edge[edge] != none)
      on_inner_conditions.insert(edges[edge].ends.begin(), edges[edge].ends.end());
  }
  std::set<long> groups;
  for (int edge = 0; edge < count_of(edges); ++edge) {
    const EdgeProperty* property = layout.property_of(model, edge);
    const bool only_cuts =
        layout.is_on_axis(model, edge) ||
        (property != nullptr &&
         (property->is_gap() || (property->is_pair() && layout.faces.stroke(edge).is_line())));
    for (const int side : {0, 1}) {
      const int face = layout.faces.beside(edge)[side];
      const int across = layout.faces.beside(edge)[1 - side];
      if (face == none || matter[face] == nullptr) continue;
      const Block& own = *matter[face];
      const bool meets_iron = own.material->is_magnetic() && layout.is_meshed(across) &&
                              matter[across] != nullptr && matter[across]->group != own.group &&
                              matter[across]->material->is_magnetic();
      if (meets_iron || (!layout.is_meshed(across) && !only_cuts) ||
          on_inner_conditions.contains(edges[edge].ends[0]) ||
          on_inner_conditions.contains(edges[edge].ends[1]))
        groups.insert(own.group);
    }
  }
  return groups;
}

void write_groups(const Model& model, const Layout& layout, const std::vector<Block>& blocks,
                  CaseDraft& draft) {
  std::map<long, std::vector<std::string>> regions;
  for (const Block& block : blocks) {
    if (is_matter(block, model, layout)) regions[block.group].push_back(block.name);
  }
  const std::set<long> in_contact = groups_in_contact(model, layout, blocks);
  std::vector<std::string> left_out;
  for (const auto& [group, names] : regions) {
    if (in_contact.contains(group)) {
      left_out.push_back(fmt::format("group{}", group));
    } else {
      draft.table(CaseDraft::Part::bodies, fmt::format("group{}", group)).names("regions", names);
    }
  }
  if (!left_out.empty())
    draft.note("no force is given for a group that lies against other iron or an edge of the model: " +
               quoted_list(left_out));
}

struct Gap {
  const EdgeProperty* property = nullptr;
  double inner_radius = 0;
};

Gap gap_of(const EdgeProperty& property, const Model& model, const Layout& layout) {
  std::array<double, 2> radii{};
  std::array<double, 2> sweeps{};
  bool fits = !model.is_axisymmetric;
  for (int edge = 0; edge < layout.faces.edge_count() && fits; ++edge) {
    if (layout.property_of(model, edge) != &property) continue;
    const Stroke& arc = layout.faces.stroke(edge);
    const int side = layout.holds_mesh_inside(edge) ? 0 : 1;
    if (radii[side] == 0) radii[side] = length(arc.from);
    sweeps[side] += std::abs(arc.sweep);
    fits = layout.meshed_sides(edge) == 1 && std::ranges::all_of(std::array{0.0, 0.5, 1.0}, [&](double s) {
             return std::abs(length(arc.at(s)) - radii[side]) <= gap_slack * radii[side];
           });
  }
  if (!fits || radii[0] == 0 || radii[1] <= radii[0] ||
      std::abs(sweeps[0] - sweeps[1]) > gap_slack * sweeps[0]) {
    throw InputError(property.where,
                     "the air gap '" + property.name +
                         "' must be on the inner and outer arcs of a ring that is not meshed, "
                         "about the origin of a planar model");
  }
  const EdgeKind sides =
      property.kind == EdgeKind::periodic_gap ? EdgeKind::periodic : EdgeKind::antiperiodic;
  const bool is_whole = sweeps[0] > 2 * pi * (1 - gap_slack);
  const auto has_such_sides = [&](const Curve& curve) {
    return curve.property != none && model.edge_properties[curve.property].kind == sides;
  };
  if (is_whole ? sides != EdgeKind::periodic : std::ranges::none_of(model.curves, has_such_sides))
    throw InputError(property.where,
                     "the air gap '" + property.name + "' does not repeat as the model's sides do");
  return {&property, radii[0]};
}

void write_rotors(const Model& model, const Layout& layout, const std::vector<Block>& blocks,
                  CaseDraft& draft) {
  std::set<const EdgeProperty*> properties;
  for (int edge = 0; edge < layout.faces.edge_count(); ++edge) {
    const EdgeProperty* property = layout.property_of(model, edge);
    if (property != nullptr && property->is_gap()) properties.insert(property);
  }
  std::vector<Gap> gaps;
  gaps.reserve(properties.size());
  for (const EdgeProperty* property : properties) gaps.push_back(gap_of(*property, model, layout));
  std::ranges::sort(gaps, std::greater<>(), &Gap::inner_radius);
  double angle = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const EdgeProperty& gap = *gaps[i].property;
    std::vector<std::string> regions;
    for (const Block& block : blocks) {
      const double radius = length(layout.faces.point_in(block.faces.front()).position);
      if (is_matter(block, model, layout) && radius < gaps[i].inner_radius &&
          (i + 1 == gaps.size() || radius > gaps[i + 1].inner_radius))
        regions.push_back(block.name);
    }
    if (regions.empty())
      throw InputError(gap.where, "there is nothing but air inside the air gap '" + gap.name + "'");
    const std::string name = draft.names.take(gap.name.empty() ? "gap" : name_for_gmsh(gap.name));
    angle += gap.inner_angle - gap.outer_angle;
    draft.table(CaseDraft::Part::bodies, name)
        .names("regions", regions)
        .word("angle", draft.add_parameter("angle_" + name, angle));
    draft.note(fmt::format("what lies inside the air gap '{}' is the body '{}', which has the gap's torque",
                           gap.name, name));
    draft.note("total.energy includes that of an air gap's ring, which is in none of FEMM's blocks");
    if (gap.outer_angle != 0)
      draft.note(
          "the stator stays where it is drawn, and the rotor turns by the difference of the gap's two "
          "angles");
  }
}

}  // namespace

void write_bodies(const Model& model, const Layout& layout, const std::vector<Block>& blocks,
                  CaseDraft& draft) {
  write_rotors(model, layout, blocks, draft);
  write_groups(model, layout, blocks, draft);
}

}  // namespace eddy2d::femm
