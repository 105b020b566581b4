#include "import/femm/blocks.h"

#include <fmt/core.h>

#include <tuple>

#include "import/drawing/geo_writer.h"
#include "import/femm/direction_formula.h"

namespace eddy2d::femm {
namespace {

/// A little below that of circles in a hexagonal lattice, which a winding may not pass.
constexpr double densest_fill = 0.9;

Strands strands_of(const Block& block, const Model& model, CaseDraft& draft) {
  const BlockProperty& wire = *block.material;
  if (!wire.is_wire() || wire.conductivity == 0 || block.point != none) return {};
  const bool has_strands = wire.build == Build::plain_strands || wire.build == Build::litz;
  if (wire.wire_diameter <= 0 || (has_strands && wire.strands < 1))
    throw InputError(wire.where, "the wire '" + wire.name + "' needs a diameter, and a number of strands");
  Strands strands{wire.wire_diameter, wire.build == Build::litz ? wire.strands : 1};
  if (wire.build == Build::plain_strands) strands.diameter *= std::sqrt(wire.strands);
  if (wire.build == Build::square_wire) strands.diameter *= 2 / std::sqrt(pi);
  draft.note(
      "wire has the losses and the inductance of round strands from closed forms, where FEMM has fitted "
      "ones");
  if (model.is_harmonic() && wire.build >= Build::square_wire)
    draft.warn(fmt::format(
        "the wire '{}' is taken as round and of one metal, with the same resistance to a direct current",
        wire.name));
  const double fill =
      std::abs(block.label->turns) * strands.count * pi * square(strands.diameter / 2) / block.area;
  if (fill <= densest_fill) return strands;
  strands.conductivity_factor = fill / densest_fill;
  strands.diameter /= std::sqrt(strands.conductivity_factor);
  draft.warn(
      fmt::format("the wire '{}' fills {:.3g} times its block, which round wire cannot. It keeps its "
                  "resistance and skin effect, "
                  "with a smaller diameter and a higher conductivity",
                  wire.name, fill));
  return strands;
}

void write_direction(const Block& block, const Model& model, CaseDraft::Table table) {
  const bool is_reversed = block.material->coercivity < 0;
  if (block.label->magnet_formula.empty()) {
    table.number("magnetisation_angle", block.label->magnet_angle + (is_reversed ? 180 : 0));
  } else {
    table.word("magnetisation_angle",
               translated_direction(block.label->magnet_formula, model.unit.metres, block.label->where) +
                   (is_reversed ? " + 180" : ""));
  }
}

void write_kelvin_image(const Block& block, const Model& model, CaseDraft::Table table) {
  if (model.exterior_radius <= 0 || model.interior_radius <= 0)
    throw InputError(block.label->where,
                     "this label is in the exterior region, which needs [extRo] and [extRi] above zero");
  const auto metres = [&](double length) { return CaseDraft::number_text(length * model.unit.metres); };
  table.raw("kelvin_image",
            fmt::format("{{ centre = {}, radius = {}, model_radius = {} }}", metres(model.exterior_centre),
                        metres(model.exterior_radius), metres(model.interior_radius)));
}

/// For a block outside any winding.
void write_current(const Block& block, const Model& model, const std::vector<Block>& blocks,
                   CaseDraft::Table table) {
  if (block.point != none) {
    double area = 0;
    for (const Block& other : blocks) area += other.point == block.point ? other.area : 0;
    table.number("current_density",
                 model.as_source(model.point_properties[model.points[block.point].property].current) / area);
    return;
  }
  const Complex density = block.circuit() == none ? model.as_source(block.material->current_density) : 0;
  if (density != 0.0 || (block.material->conducts() && !block.is_solid())) {
    table.number("current_density", density);
    if (block.is_solid()) table.raw("eddy_currents", "true");
  } else if (block.is_solid()) {
    // In a circuit, such a block has no turns.
    table.word("ends", block.circuit() == none ? "shorted" : "open");
  }
}

}  // namespace

std::vector<Block> blocks_of(const Model& model, const Layout& layout, CaseDraft& draft) {
  const std::vector<int> pieces = layout.piece_of_faces();
  // The piece of the mesh, since an air gap lets one turn; a label's own number or none; its point, material,
  // group, whether it is wound or exterior, and its direction.
  using Meaning = std::tuple<int, int, int, int, long, bool, bool, double, std::string>;
  std::map<Meaning, int> index_of;
  std::vector<Block> blocks;
  for (int face = 0; face < count_of(layout.fillings); ++face) {
    if (!layout.is_meshed(face)) continue;
    const auto [number, point] = layout.fillings[face];
    const Label& label = model.labels[number];
    const BlockProperty& material = model.materials[label.material];
    const bool is_magnet = material.coercivity != 0;
    const Meaning meaning{label.circuit == none ? pieces[face] : none,
                          label.circuit != none || material.is_wire() ? number : none,
                          point,
                          label.material,
                          label.group,
                          std::abs(label.turns) > 1,
                          model.is_axisymmetric && label.is_exterior,
                          is_magnet ? label.magnet_angle : 0,
                          is_magnet ? label.magnet_formula : ""};
    const auto [found, is_new] = index_of.try_emplace(meaning, count_of(blocks));
    if (is_new)
      blocks.push_back(
          {"", &label, &material, point, point == none ? label.group : model.points[point].group});
    blocks[found->second].faces.push_back(face);
    blocks[found->second].area += layout.faces.list()[face].area * square(model.unit.metres);
  }
  std::ranges::stable_sort(blocks, {}, &Block::label);
  for (Block& block : blocks) {
    const std::string& wish = block.point == none
                                  ? block.material->name
                                  : model.point_properties[model.points[block.point].property].name;
    block.name = draft.names.take(wish.empty() ? "block" : name_for_gmsh(wish));
    block.strands = strands_of(block, model, draft);
  }
  return blocks;
}

void write_regions(const Model& model, const std::vector<Block>& blocks,
                   const std::vector<bool>& is_in_winding, MaterialWriter& materials, CaseDraft& draft) {
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const Block& block = blocks[index];
    CaseDraft::Table table = draft.table(CaseDraft::Part::regions, block.name);
    table.word("material", materials.name_of(block.label->material,
                                             block.point == none ? block.strands.conductivity_factor : 0));
    if (materials.is_magnet(block.label->material)) write_direction(block, model, table);
    if (model.is_axisymmetric && block.label->is_exterior) write_kelvin_image(block, model, table);
    if (!is_in_winding[index]) write_current(block, model, blocks, table);
    if (block.circuit() != none && block.material->current_density != 0.0) {
      draft.note(
          fmt::format("the circuit sets the current in '{}', so its material's J is left out. FEMM counts "
                      "that towards the "
                      "current, which shifts a solid conductor's voltage",
                      block.name));
    }
  }
}

}  // namespace eddy2d::femm
