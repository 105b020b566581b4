#include "input/keys.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

struct Key {
  const char* name;
  const char* fallback;
  const char* meaning;
};

struct SectionKeys {
  Section section;
  const char* heading;
  std::vector<Key> keys;
};

const std::vector<SectionKeys>& sections() {
  // clang-format off
  static const std::vector<SectionKeys> all = {
    {Section::top, "Top level", {
      {"title", "the file's name", "Heads the results."},
      {"parameters", "", "Named numbers for expressions and for the `.geo`. They may use each other."},
      {"sweep", "", "`NAME = [values]` or a range. Several names give every combination."},
      {"mesh", "required", "The geometry."},
      {"problem", "required", "What to solve."},
      {"accuracy", "", "How well to solve it."},
      {"materials", "", "One table for each material. `air` always exists."},
      {"regions", "required", "One table for each physical surface, by its name or number."},
      {"windings", "", "One table for each winding. Planar and axisymmetric."},
      {"boundaries", "", "One table for each physical curve with a condition, by its name or number."},
      {"bodies", "", "One table for each body whose force is wanted. Planar and axisymmetric."},
      {"probes", "", "One table for each point whose fields are wanted."},
      {"lines", "", "One table for each straight line whose fields are wanted, as a CSV file."}}},
    {Section::mesh, "[mesh]", {
      {"file", "required", "A Gmsh `.geo` or `.msh`, relative to the case file."},
      {"unit", "required", "The length unit of that file alone: `m`, `cm`, `mm`, `um` or `in`."}}},
    {Section::problem, "[problem]", {
      {"formulation", "required", "`planar` or `axisymmetric` (currents cross the plane), or `axial` (the field does)."},
      {"analysis", "required", "`static` or `harmonic`."},
      {"frequency", "required if harmonic", "In Hz."},
      {"amplitude", "`peak`", "`peak` or `rms`, for all phasors in and out."},
      {"depth", "1", "The length across the plane, in m. Not for `axisymmetric`."},
      {"impedance_matrix", "`false`", "Also compute the impedances between all windings; in a static case, their inductances."}}},
    {Section::accuracy, "[accuracy]", {
      {"tolerance", "1e-3", "The relative error allowed in every result, from 1e-10 to 0.5."},
      {"adapt", "`true`", "`false` solves once on the mesh as given, and estimates no errors."},
      {"order", "2", "With `adapt = false`: the polynomial order, 1 or 2; up to 10 if all cells are quadrilaterals."},
      {"max_unknowns", "1e6; 5e7 with `adapt = false`", "Refinement stops short of this many unknowns."}}},
    {Section::material, "[materials.NAME]", {
      {"conductivity", "0", "In S/m."},
      {"relative_permeability", "1", "Above zero."}}},
    {Section::region, "[regions.NAME]", {
      {"material", "required", "A material's name."},
      {"velocity", "at rest", "`[vx, vy]` in m/s. Planar and axisymmetric."},
      {"angular_velocity", "at rest", "In rad/s, counter-clockwise about the origin. Planar."},
      {"current_density", "none", "The region's whole current density in A/m², which may use `x` and `y`. Planar and axisymmetric."},
      {"ends", "`open` (planar), `shorted` (axisymmetric)", "For a conductor outside any winding. `open`: each connected piece carries no net current. `shorted`: no voltage acts along it."}}},
    {Section::winding, "[windings.NAME]", {
      {"kind", "required", "`solid`: each region is one turn, with eddy currents. `stranded`: the current is spread evenly."},
      {"go", "required", "The regions that carry the current in the positive direction, in series."},
      {"return", "none", "The regions that carry it back, in series with those."},
      {"turns", "required if stranded", "The turns in each region."},
      {"fill_factor", "1", "The share of a stranded region's area that is wire. With the material's conductivity it sets the wire's resistance."},
      {"current", "", "In A. Give this or `voltage`."},
      {"voltage", "", "In V, across the winding and its series elements."},
      {"series_resistance", "0", "In ohms."},
      {"series_inductance", "0", "In H."},
      {"series_capacitance", "none", "In F. Not in a static case."}}},
    {Section::boundary, "[boundaries.NAME]", {
      {"type", "required", "Planar and axisymmetric: `flux_parallel`, `flux_normal`, `surface_current`, `open` or `uniform_field`. Axial: `field` or `symmetry`. All: `periodic` or `antiperiodic`."},
      {"h", "required for `field`", "The applied axial field in A/m, which may use `x` and `y`."},
      {"k", "required for `surface_current`", "The current sheet in A/m, which may use `x` and `y`."},
      {"b", "required for `uniform_field`", "The uniform applied flux density `[bx, by]` in T. Optional for `open`."},
      {"partner", "required if periodic or antiperiodic", "The physical curve that is a translated or rotated copy of this one."}}},
    {Section::body, "[bodies.NAME]", {
      {"regions", "required", "The regions that make up the body."}}},
    {Section::probe, "[probes.NAME]", {
      {"point", "required", "`[x, y]` in m, whatever the mesh's unit."}}},
    {Section::line, "[lines.NAME]", {
      {"from", "required", "`[x, y]` in m."},
      {"to", "required", "`[x, y]` in m."},
      {"points", "101", "How many evenly spaced points, ends included; 2000 at most."}}},
    {Section::range, "A range", {
      {"from", "required", "The first value."},
      {"to", "required", "The last value."},
      {"points", "required", "How many values."},
      {"scale", "`linear`", "`linear` or `log`."}}},
    {Section::phasor, "A complex source", {
      {"magnitude", "", "With `phase`."},
      {"phase", "0", "In degrees."},
      {"re", "0", "The real part."},
      {"im", "0", "The imaginary part."}}},
  };
  // clang-format on
  return all;
}

}  // namespace

std::vector<std::string> keys_of(Section section) {
  std::vector<std::string> names;
  for (const SectionKeys& entry : sections()) {
    if (entry.section != section) continue;
    for (const Key& key : entry.keys) names.emplace_back(key.name);
  }
  return names;
}

std::string key_reference() {
  std::string page =
      "# Keys of the case file\n\n"
      "`eddy2d keys` prints this page. [Case files](case-files.md) explains expressions, sweeps and "
      "boundaries.\n";
  for (const SectionKeys& entry : sections()) {
    page += fmt::format("\n## {}\n\n| Key | Default | Meaning |\n| --- | --- | --- |\n", entry.heading);
    for (const Key& key : entry.keys)
      page += fmt::format("| `{}` | {} | {} |\n", key.name, key.fallback, key.meaning);
  }
  return page;
}

}  // namespace eddy2d
