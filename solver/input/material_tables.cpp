#include "input/material_tables.h"

#include "input/device_tables.h"
#include "input/table_files.h"

namespace eddy2d {
namespace {

void read_conductivity(const ValueReader& value, Material& material) {
  if (value.node().type != Node::Type::table) {
    material.conductivity = value.non_negative();
    return;
  }
  TableReader table(value, Section::fibres);
  material.conductivity = table["along"].positive();
  material.fibres = {table["across"].positive(),
                     table.has("angle") ? table["angle"].expression({true, false}) : Expression()};
}

void set_curve(Material& material, BhCurve curve, const Problem& problem) {
  // Modes are small changes about zero field.
  if (problem.analysis == AnalysisKind::modes) {
    material.relative_permeability = curve.flux_density(0).slope / mu0;
    return;
  }
  const BhPoint last = curve.points().back();
  material.relative_permeability = std::sqrt(curve.greatest_permeability() * last.b / last.h) / mu0;
  material.end_of_data = last.h;
  if (problem.has_phasors()) {
    const double per_peak = problem.amplitude == Amplitude::rms ? std::sqrt(0.5) : 1;
    std::vector<BhPoint> points = curve.fundamental().points();
    for (BhPoint& point : points) point = {per_peak * point.h, per_peak * point.b};
    curve = BhCurve(std::move(points));
    material.end_of_data *= per_peak;
  }
  material.curve = std::make_shared<const BhCurve>(std::move(curve));
}

}  // namespace

std::vector<Material> read_materials(const std::vector<ValueReader>& values, const Problem& problem) {
  std::vector<Material> materials;
  for (const ValueReader& value : values) {
    TableReader table(value, Section::material);
    Material& material = materials.emplace_back(Material{entry_of(value)});
    if (table.has("conductivity")) read_conductivity(table["conductivity"], material);
    if (table.has("bh_curve")) {
      set_curve(material, read_bh_curve(table["bh_curve"]), problem);
    } else if (table.has("relative_permeability")) {
      material.relative_permeability = table["relative_permeability"].positive();
    }
    table.finish("beside 'bh_curve'");
  }
  const std::vector<std::string> names = names_of(materials);
  if (std::count(names.begin(), names.end(), "air") == 0) materials.push_back({{"air", {}}});
  return materials;
}

}  // namespace eddy2d
