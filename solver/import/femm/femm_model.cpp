#include "import/femm/femm_model.h"

#include <fmt/core.h>

#include "import/femm/femm_file.h"
#include "import/plain_text.h"
#include "system/text_file.h"

namespace eddy2d::femm {
namespace {

/// Conductivities are in MS/m and current densities in MA/m^2. Sheets and wires are in mm, whatever the unit.
constexpr double mega = 1e6;
constexpr double per_millimetre = 1000;

/// Older files have more letters or fewer, so a word counts by its start.
template <class Meaning>
Meaning word_of(Keys& keys, const std::string& key,
                const std::vector<std::pair<const char*, Meaning>>& words) {
  const std::optional<Keys::Value> value = keys.take(key);
  if (!value) return words.front().second;
  for (const auto& [start, meaning] : words) {
    if (in_capitals(value->text).starts_with(start)) return meaning;
  }
  throw InputError(value->where, fmt::format("[{}] = {} is not known", key, excerpt_of(value->text)));
}

Complex complex_of(Keys& keys, const std::string& real, const std::string& imaginary) {
  return {keys.number(real), keys.number(imaginary)};
}

void read_settings(Keys& top, Model& model) {
  if (const std::string earlier = top.text("PrevSoln"); !earlier.empty()) {
    throw InputError(
        model.where,
        fmt::format("[PrevSoln] makes the answer depend on the earlier solution '{}', which cannot be "
                    "used here; clear it in FEMM to solve the model by itself",
                    earlier));
  }
  model.comment = top.text("Comment");
  model.frequency = top.number("Frequency");
  if (model.frequency < 0) throw InputError(model.where, "[Frequency] must not be negative");
  model.unit = word_of<LengthUnit>(top, "LengthUnits",
                                   {{"INCH", {"in", 0.0254}},
                                    {"MILLIM", {"mm", 1e-3}},
                                    {"CENTIM", {"cm", 1e-2}},
                                    {"MET", {"m", 1}},
                                    {"MILS", {"mil", 2.54e-5}},
                                    {"MICRO", {"um", 1e-6}}});
  model.is_axisymmetric = word_of<bool>(top, "ProblemType", {{"PLANAR", false}, {"AXI", true}});
  model.is_polar = word_of<bool>(top, "Coordinates", {{"CARTESIAN", false}, {"POLAR", true}});
  model.depth = top.number("Depth", 1 / model.unit.metres) * model.unit.metres;
  if (model.depth <= 0 && !model.is_axisymmetric) throw InputError(model.where, "[Depth] must be above zero");
  model.exterior_centre = top.number("extZo");
  model.exterior_radius = top.number("extRo");
  model.interior_radius = top.number("extRi");
  for (const char* key : {"Precision", "MinAngle", "DoSmartMesh", "ForceMaxMesh", "ACSolver", "PrevType"})
    top.take(key);
}

PointProperty point_property_of(Keys& keys) {
  return {{keys.text("PointName"), keys.where},
          complex_of(keys, "I_re", "I_im"),
          complex_of(keys, "A_re", "A_im")};
}

EdgeProperty edge_property_of(Keys& keys) {
  return {{keys.text("BdryName"), keys.where},
          static_cast<EdgeKind>(keys.choice("BdryType", static_cast<int>(EdgeKind::antiperiodic_gap) + 1)),
          keys.number("A_0"),
          {keys.number("A_1"), keys.number("A_2")},
          keys.number("Phi"),
          complex_of(keys, "c0", "c0i"),
          complex_of(keys, "c1", "c1i"),
          keys.number("Mu_ssd"),
          mega * keys.number("Sigma_ssd"),
          keys.number("innerangle"),
          keys.number("outerangle")};
}

BlockProperty material_of(Keys& keys, bool has_one_lag) {
  BlockProperty material;
  static_cast<Property&>(material) = {keys.text("BlockName"), keys.where};
  material.permeability = {keys.number("Mu_x", 1), keys.number("Mu_y", 1)};
  for (const Row& row : keys.rows("BHPoints")) material.curve.push_back({row.number(1), row.number(0)});
  material.coercivity = keys.number("H_c");
  keys.take("H_cAngle");  // FEMM takes the direction from the label
  material.current_density = mega * complex_of(keys, "J_re", "J_im");
  material.conductivity = mega * keys.number("Sigma");
  material.build = static_cast<Build>(keys.choice("LamType", static_cast<int>(Build::clad_wire_15) + 1));
  material.sheet_thickness = keys.number("d_lam") / per_millimetre;
  material.fill = keys.number("LamFill", 1);
  material.curve_lag = keys.number("Phi_h");
  const double usual_lag = has_one_lag ? material.curve_lag : 0;
  material.lag = {keys.number("Phi_hx", usual_lag), keys.number("Phi_hy", usual_lag)};
  material.strands = keys.number("NStrands", 1);
  material.wire_diameter = keys.number("WireD") / per_millimetre;
  return material;
}

Circuit circuit_of(Keys& keys) {
  Circuit circuit{{keys.text("CircuitName"), keys.where},
                  complex_of(keys, "TotalAmps_re", "TotalAmps_im"),
                  keys.choice("CircuitType", 2) == 1};
  if (complex_of(keys, "VoltGradient_re", "VoltGradient_im") != 0.0)
    throw InputError(keys.where,
                     "circuit '" + circuit.name + "' has a VoltGradient, which FEMM 4 no longer has");
  return circuit;
}

template <class Read>
auto properties_of(std::vector<Keys>& list, const Read& read, std::vector<std::string>& warnings) {
  std::vector<decltype(read(list.front()))> properties;
  for (Keys& keys : list) {
    properties.push_back(read(keys));
    keys.warn_of_unread(warnings);
  }
  return properties;
}

/// The file counts them from 1, and has 0 for none.
int property_in(const Row& row, std::size_t column, std::size_t count, const char* kind) {
  const long number = row.whole(column, 0);
  if (number > static_cast<long>(count))
    throw InputError(row.where, fmt::format("there is no {} {}; the model has {}", kind, number, count));
  return number <= 0 ? none : static_cast<int>(number - 1);
}

Curve curve_of(const Row& row, std::size_t property_column, const Model& model) {
  const auto end = [&](std::size_t column) {
    const long point = row.whole(column);
    if (point < 0 || point >= count_of(model.points))
      throw InputError(row.where, fmt::format("there is no point {}", point));
    return static_cast<int>(point);
  };
  return {end(0), end(1),
          property_in(row, property_column, model.edge_properties.size(), "boundary property")};
}

Label label_of(const Row& row, const Model& model) {
  const long flags = row.whole(8, 0);
  return {{row.number(0), row.number(1)},
          property_in(row, 2, model.materials.size(), "material"),
          property_in(row, 4, model.circuits.size(), "circuit"),
          row.number(5, 0),
          std::string(without_margins(row.quoted)),
          row.whole(6, 0),
          row.number(7, 1),
          flags % 2 == 1,
          flags / 2 % 2 == 1,
          row.where};
}

void read_geometry(Keys& top, Model& model) {
  for (const Row& row : top.rows("NumPoints")) {
    model.points.push_back({{row.number(0), row.number(1)},
                            property_in(row, 2, model.point_properties.size(), "point property"),
                            row.whole(3, 0)});
  }
  for (const Row& row : top.rows("NumSegments")) model.curves.push_back(curve_of(row, 3, model));
  for (const Row& row : top.rows("NumArcSegments")) {
    Curve& arc = model.curves.emplace_back(curve_of(row, 4, model));
    arc.degrees = row.number(2);
    arc.degrees_of_chord = row.number(3, 0);
    if (arc.degrees <= 0 || arc.degrees >= 360)
      throw InputError(row.where, "the angle of an arc lies between 0 and 360 degrees");
  }
  for (const Row& row : top.rows("NumHoles")) model.holes.push_back({row.number(0), row.number(1)});
  for (const Row& row : top.rows("NumBlockLabels")) model.labels.push_back(label_of(row, model));
}

}  // namespace

Model read_model(const std::filesystem::path& file) {
  const auto [text, is_code_page_guessed] = read_and_decode(file, {"eddy2d"});
  File parsed = parse_file(text, file.string());
  Model model;
  model.where = parsed.top.where;
  const bool has_one_lag = parsed.top.number("Format", 4) < 4;
  read_settings(parsed.top, model);
  for (const auto& [key, list] : {std::pair{"PointProps", &parsed.point_properties},
                                  {"BdryProps", &parsed.edge_properties},
                                  {"BlockProps", &parsed.materials},
                                  {"CircuitProps", &parsed.circuits}}) {
    if (const double count = parsed.top.number(key, count_of(*list)); count != count_of(*list))
      throw InputError(model.where, fmt::format("[{}] is {:g}, but {} follow", key, count, list->size()));
  }
  model.point_properties = properties_of(parsed.point_properties, point_property_of, model.warnings);
  model.edge_properties = properties_of(parsed.edge_properties, edge_property_of, model.warnings);
  model.materials = properties_of(
      parsed.materials, [&](Keys& keys) { return material_of(keys, has_one_lag); }, model.warnings);
  model.circuits = properties_of(parsed.circuits, circuit_of, model.warnings);
  read_geometry(parsed.top, model);
  parsed.top.warn_of_unread(model.warnings);
  for (const Circuit& circuit : model.circuits) {
    if (is_code_page_guessed && !is_ascii(circuit.name))
      model.warnings.push_back(code_page_warning(circuit.where, circuit.name));
  }
  return model;
}

}  // namespace eddy2d::femm
