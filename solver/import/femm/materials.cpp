#include "import/femm/materials.h"

#include <fmt/core.h>

#include "import/drawing/geo_writer.h"

namespace eddy2d::femm {
namespace {

constexpr int points_per_line = 4;

/// One number if the two are the same.
std::string by_axis(Vec2 values) {
  const std::string x = CaseDraft::number_text(values.x);
  return values.x == values.y ? x : fmt::format("[{}, {}]", x, CaseDraft::number_text(values.y));
}

/// `fill` is the share of steel, for a stack that the case will not know as one.
std::string curve_text(std::vector<BhPoint> points, double fill) {
  std::ranges::stable_sort(points, {}, &BhPoint::b);
  // A magnet's table counts H from the point where B is zero.
  const double start = points.front().b == 0 ? std::min(points.front().h, 0.0) : 0;
  std::string text = "[  # H in A/m, B in T";
  for (int i = 0; i < count_of(points); ++i) {
    const double h = points[i].h - start;
    text += fmt::format("{}[{}, {}],", i % points_per_line == 0 ? "\n  " : " ", CaseDraft::number_text(h),
                        CaseDraft::number_text(std::lerp(mu0 * h, points[i].b, fill)));
  }
  return text + "\n]";
}

void check_material(const BlockProperty& material, const Model& model) {
  const auto require = [&](bool holds, const char* cause) {
    if (!holds) throw InputError(material.where, fmt::format("material '{}' {}", material.name, cause));
  };
  require(material.conductivity >= 0 && material.sheet_thickness >= 0,
          "has a negative conductivity or lamination thickness");
  if (material.is_wire()) return require(material.coercivity == 0, "is both a wire and a magnet");
  require(!material.curve.empty() || std::min(material.permeability.x, material.permeability.y) > 0,
          "needs a permeability above zero");
  require(!material.is_magnetic() || (material.fill > 0 && material.fill <= 1),
          "needs a fill factor above 0, up to 1");
  require(!material.is_on_edge() || !model.is_harmonic(),
          "is laminated on edge, which has no model at a frequency, as in FEMM");
  require(!material.is_on_edge() || material.coercivity == 0 || material.fill == 1,
          "is a magnet that is laminated on edge, which has no model here");
}

}  // namespace

bool MaterialWriter::is_magnet(int material) const {
  const BlockProperty& found = model_.materials[material];
  return found.coercivity != 0 && !(model_.is_harmonic() && found.is_laminated());
}

CaseDraft::Table MaterialWriter::new_table(const std::string& wish, std::string& name) {
  name = names_.take(wish.empty() ? "material" : name_for_gmsh(wish));
  return draft_.table(CaseDraft::Part::materials, name).word("source", "the FEMM model");
}

std::string MaterialWriter::name_of(int material, double conductivity_factor) {
  const BlockProperty& found = model_.materials[material];
  const auto [entry, is_new] =
      written_.try_emplace({material, found.conductivity > 0 ? conductivity_factor : 1});
  if (!is_new) return entry->second;
  check_material(found, model_);
  CaseDraft::Table table = new_table(found.name, entry->second);
  if (is_magnet(material)) {
    table.number("coercivity", std::abs(found.coercivity));
  } else if (found.coercivity != 0) {
    draft_.note(
        fmt::format("the coercivity of '{}' is no source at a frequency, and is left out", found.name));
  }
  write(found, conductivity_factor, table);
  return entry->second;
}

std::string MaterialWriter::add_skin(const EdgeProperty& edge) {
  if (edge.skin_conductivity <= 0 || edge.skin_permeability <= 0)
    throw InputError(edge.where,
                     "boundary '" + edge.name + "' needs a conductivity and a permeability above zero");
  std::string name;
  new_table(edge.name, name)
      .number("conductivity", edge.skin_conductivity)
      .number("relative_permeability", edge.skin_permeability);
  return name;
}

void MaterialWriter::write(const BlockProperty& material, double conductivity_factor,
                           CaseDraft::Table table) {
  const bool is_stack =
      material.is_laminated() && !material.is_on_edge() && (material.coercivity == 0 || model_.is_harmonic());
  if (material.conductivity * conductivity_factor > 0 && (material.conducts() || is_stack))
    table.number("conductivity", conductivity_factor * material.conductivity);
  if (material.is_wire()) return;
  if (is_stack) {
    table.raw("lamination", fmt::format("{{ thickness = {}, stacking_factor = {} }}",
                                        CaseDraft::number_text(material.sheet_thickness),
                                        CaseDraft::number_text(material.is_magnetic() ? material.fill : 1)));
  }
  if (material.is_on_edge() && material.is_magnetic() && material.fill < 1) {
    table.raw("sheets_on_edge", fmt::format("{{ along = \"{}\", stacking_factor = {} }}",
                                            material.build == Build::along_x ? 'x' : 'y',
                                            CaseDraft::number_text(material.fill)));
  }
  const bool ignores_fill =
      is_stack || material.is_on_edge() || (material.curve.empty() && model_.is_harmonic());
  const double fill = ignores_fill ? 1 : material.fill;
  if (!material.is_on_edge()) write_lag(material, table);
  if (material.curve.empty()) {
    const Vec2 given = material.permeability;
    const Vec2 steel = material.build == Build::along_x   ? Vec2{given.x, given.x}
                       : material.build == Build::along_y ? Vec2{given.y, given.y}
                                                          : given;
    if (steel.x != 1 || steel.y != 1) table.raw("relative_permeability", by_axis(lerp({1, 1}, steel, fill)));
    return;
  }
  table.word("bh_interpolation", "natural_spline").raw("bh_curve", curve_text(material.curve, fill));
  if (is_stack && model_.is_harmonic() && material.conductivity > 0)
    draft_.note(
        fmt::format("the saturating sheets of '{}' have the classical eddy loss, where FEMM solves for the "
                    "field across a sheet",
                    material.name));
}

void MaterialWriter::write_lag(const BlockProperty& material, CaseDraft::Table table) {
  const Vec2 lag = material.curve.empty() ? material.lag : Vec2{material.curve_lag, material.curve_lag};
  const bool is_sensible = std::min(lag.x, lag.y) >= 0 && std::max(lag.x, lag.y) < 90;
  if (!is_sensible && model_.is_harmonic())
    throw InputError(material.where, fmt::format("material '{}' needs a lag angle from 0 to below 90 degrees",
                                                 material.name));
  if (is_sensible && length(lag) > 0)
    table.raw(material.curve.empty() ? "loss_angle" : "peak_loss_angle", by_axis(lag));
}

}  // namespace eddy2d::femm
