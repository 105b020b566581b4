#include "tests/fuzz/targets.h"

#include <algorithm>
#include <fstream>
#include <map>

#include "geometry/msh/msh_groups.h"
#include "geometry/scripts/geo_script.h"
#include "import/dxf/picked_script.h"
#include "input/case_file.h"
#include "input/materials/material_data.h"
#include "input/materials/material_tables.h"
#include "input/toml/parameter_set.h"
#include "input/toml/table_files.h"
#include "system/scratch_folder.h"
#include "system/text_file.h"
#include "text/number_table.h"

namespace eddy2d {
namespace {

void require(bool holds, const char* promise) {
  if (!holds) throw std::logic_error(std::string("accepted, although it is not true that ") + promise);
}

std::filesystem::path saved(const std::string& name, const std::string& bytes) {
  static const ScratchFolder folder;
  std::filesystem::path file = folder.path() / name;
  std::filesystem::create_directories(file.parent_path());
  // Truncating a file would make some file systems write it to the disk.
  std::filesystem::remove(file);
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

/// The keys that name a table, beside that table.
Node keys_for_table(const std::string& keys, const std::string& bytes) {
  saved("table.csv", bytes);
  return read_document(saved("keys.toml", keys)).root;
}

void require_usable(const BhCurve& curve) {
  for (const BhPoint& point : curve.points()) {
    const Tangent b = curve.flux_density(0.9 * point.h);
    require(std::isfinite(b.value) && std::isfinite(b.slope) && b.slope > 0,
            "a B-H curve is finite and rises");
  }
}

void text(const std::string& bytes) {
  const std::string decoded = read_text_file(saved("text", bytes), {});
  const std::optional<DecodedText> again = decode_text("\xEF\xBB\xBF" + decoded);
  require(again && again->text == decoded, "decoded text is UTF-8 with plain line feeds");
}

void require_usable(const Study& study) {
  for (const Case& read : study.cases) {
    for (const Parameter& parameter : read.parameters)
      require(std::isfinite(parameter.value), "parameters are finite");
    for (const double time : read.problem.timeline.output_times)
      require(std::isfinite(time), "times are finite");
    for (const Region& region : read.regions) {
      require(
          std::isfinite(region.material.conductivity) && std::isfinite(region.material.relative_permeability),
          "materials are finite");
    }
  }
}

void case_file(const std::string& bytes) { require_usable(read_study(saved("case.toml", bytes))); }

void require_harmless(const std::string& script) {
  require(!survey_scripts(saved("made.geo", script)).hazard, "a script of our own making only draws");
}

void fem(const std::string& bytes) {
  const Study study = read_study(saved("model.fem", bytes));
  require_usable(study);
  for (const Region& region : study.cases.front().regions) {
    if (region.material.curve) require_usable(*region.material.curve);
  }
  require_harmless(study.cases.front().mesh.translation->script);
}

void dxf(const std::string& bytes) {
  MeshSettings settings{saved("shape.dxf", bytes), 1, false, {}};
  DrawingSettings picks;
  picks.faces.push_back({"all", {}, {}});
  settings.drawing = std::make_shared<const DrawingSettings>(std::move(picks));
  Log quiet;
  const DrawnFaces drawn = find_drawn_faces(settings, false, quiet);
  for (int face = 0; face < count_of(drawn.faces.list()); ++face)
    require(std::isfinite(drawn.faces.list()[face].area + length(drawn.faces.point_in(face).position)),
            "faces are finite");
  require_harmless(picked_script(drawn, settings, quiet));
}

/// Each line defines one of the parameters a, b, c; the rest is a source.
void expression(const std::string& bytes) {
  ParameterSet parameters;
  std::string rest = bytes;
  for (const char* name : {"a", "b", "c"}) {
    const std::size_t end = rest.find('\n');
    if (end == std::string::npos) break;
    parameters.define({Node::Type::text, name, name, {}, 0, rest.substr(0, end), {}});
    rest.erase(0, end + 1);
  }
  const Expression source(rest, parameters.evaluate().parameters, {true, true}, {});
  for (const double time : {0.0, 0.3, 1e9}) {
    require(std::isfinite(source({1, -2}, time)), "values are finite");
    static_cast<void>(source.branches({1, -2}, time));
  }
}

void numbers(const std::string& bytes) {
  const NumberTable table = read_number_table(saved("table.csv", bytes), std::nullopt, {});
  require(table.data_columns.size() >= 2 && *table.data_columns.rbegin() < table.width(),
          "there are two columns");
  for (const NumberRow& row : table.rows)
    require(count_of(row.values) == table.width(), "rows are equally long");
}

void material_with_table(const std::string& keys, const std::string& bytes) {
  Scope scope;
  const MaterialData data = read_material_data({keys_for_table(keys, bytes), scope}, std::nullopt);
  if (data.curve) require_usable(*data.curve);
  if (data.curve && data.plays.empty()) require_usable(data.curve->fundamental());
  for (const Play& play : data.plays)
    require(std::isfinite(play.stiffness) && play.stiffness > 0 && play.radius > 0, "plays are positive");
}

void bh(const std::string& bytes) { material_with_table("bh_curve = 'table.csv'", bytes); }

void loop(const std::string& bytes) { material_with_table("hysteresis.loop = 'table.csv'", bytes); }

void waveform(const std::string& bytes) {
  Scope scope;
  const Node keys = keys_for_table("table = 'table.csv'\nrepeat = true", bytes);
  TableReader options({keys, scope}, Section::waveform);
  const std::shared_ptr<const Waveform> read = read_waveform(options);
  require(std::is_sorted(read->times.begin(), read->times.end()), "times rise");
  for (const double time : {0.0, 0.3, 1e3}) {
    require(std::isfinite((*read)(time)), "values are finite");
    static_cast<void>(read->piece(time));
  }
}

void material(const std::string& bytes) {
  for (const MaterialSummary& summary :
       summarise(MaterialLibrary(nullptr, {saved("materials/own.toml", bytes).parent_path()}, {}))) {
    require(std::isfinite(summary.conductivity) && summary.conductivity >= 0 &&
                std::isfinite(summary.relative_permeability) && summary.relative_permeability > 0,
            "materials are physical");
  }
}

/// Gmsh never sees these scripts.
void geo(const std::string& bytes) {
  const ScriptSurvey survey = survey_scripts(saved("shape.geo", bytes));
  require(survey.hazard || (survey.complete && !survey.words.contains("SystemCall")), "hazards are reported");
}

void msh(const std::string& bytes) {
  std::optional<MshFile> file = parse_msh(bytes, "shape.msh");
  if (!file) return;
  CoarseMesh mesh;
  Log quiet;
  for (const ElementBlock& block : take_groups(std::move(*file), mesh, quiet).blocks)
    require(block.entity >= 0 && block.node_tags.size() % block.type.nodes == 0, "elements are whole");
}

}  // namespace

bool try_parser(const std::string& target, const std::string& bytes) {
  static const std::map<std::string, void (*)(const std::string&)> parsers{{"text", text},
                                                                           {"case", case_file},
                                                                           {"expression", expression},
                                                                           {"numbers", numbers},
                                                                           {"bh", bh},
                                                                           {"loop", loop},
                                                                           {"waveform", waveform},
                                                                           {"material", material},
                                                                           {"geo", geo},
                                                                           {"msh", msh},
                                                                           {"fem", fem},
                                                                           {"dxf", dxf}};
  try {
    parsers.at(target)(bytes);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace eddy2d
