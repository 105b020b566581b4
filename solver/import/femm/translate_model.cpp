#include "import/femm/translate_model.h"

#include <fmt/core.h>

#include "import/femm/bodies.h"
#include "import/femm/boundaries.h"
#include "import/femm/circuits.h"
#include "input/toml/toml_writing.h"
#include "system/classic_locale.h"
#include "system/text_file.h"

namespace eddy2d {
namespace {

using femm::CaseDraft;

/// In characters. Longer comments go on in the next line.
constexpr std::size_t comment_width = 108;

std::string as_comment(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 0x7F; }, ' ');
  std::string lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(
        text.size() - start > comment_width ? text.find(' ', start + comment_width * 9 / 10) : text.size(),
        text.size());
    lines += (start == 0 ? "# " : "#   ") + text.substr(start, end - start) + "\n";
    start = end + 1;
  }
  return lines;
}

void write_problem(const femm::Model& model, const std::string& stem, CaseDraft& draft) {
  draft.table(CaseDraft::Part::mesh).word("file", stem + ".geo").word("unit", model.unit.name);
  CaseDraft::Table problem = draft.table(CaseDraft::Part::problem);
  problem.word("formulation", model.is_axisymmetric ? "axisymmetric" : "planar")
      .word("analysis", model.is_harmonic() ? "harmonic" : "static");
  if (model.is_harmonic()) problem.word("frequency", draft.add_parameter("frequency", model.frequency));
  if (!model.is_axisymmetric) problem.number("depth", model.depth);
}

/// They come first, so that no region takes one.
std::vector<std::string> take_circuit_names(const femm::Model& model, CaseDraft& draft) {
  std::vector<std::string> names;
  for (const femm::Circuit& circuit : model.circuits) {
    names.push_back(draft.names.take(circuit.name.empty() ? "circuit" : circuit.name));
    if (names.back() != circuit.name)
      draft.note(fmt::format("circuit '{}' has its results under the name '{}'", circuit.name, names.back()));
  }
  return names;
}

}  // namespace

bool is_femm_file(const std::filesystem::path& file) {
  return std::ranges::any_of(std::array{".fem", ".fee", ".feh", ".fec", ".ans"},
                             [&](const char* extension) { return has_extension(file, extension); });
}

ImportedModel translate_femm_model(const std::filesystem::path& file) {
  const ClassicLocale locale;
  if (!has_extension(file, ".fem"))
    throw InputError({file.string()}, "of FEMM's files, only a magnetics model (.fem) can be read");
  const femm::Model model = femm::read_model(file);
  const std::string stem = decode_text(file.stem().string()).value_or(DecodedText()).text;
  CaseDraft draft;
  for (const std::string& warning : model.warnings) draft.warn(warning);
  draft.note(
      "the model's mesh sizes and solver settings are not used: the grid is refined until the results meet "
      "the tolerance");
  write_problem(model, stem, draft);

  femm::Layout layout = femm::layout_of(model, draft);
  const femm::OpenSpace open = femm::take_open_space(model, layout, draft);
  const std::vector<std::string> circuit_names = take_circuit_names(model, draft);
  const std::vector<femm::Block> blocks = femm::blocks_of(model, layout, draft);
  const femm::WrittenCircuits circuits = femm::write_circuits(model, circuit_names, blocks, draft);
  femm::MaterialWriter materials(model, draft);
  femm::write_regions(model, blocks, circuits.is_in_winding, materials, draft);
  const std::vector<NamedSet> curves = femm::write_boundaries(model, layout, open, materials, draft);
  femm::write_bodies(model, layout, blocks, draft);

  std::vector<std::string> results;
  results.reserve(circuits.owners.size() + 2);
  for (const std::string& owner : circuits.owners) results.push_back(owner + ".*");
  results.insert(results.end(), {"total.loss", "total.energy"});
  draft.table(CaseDraft::Part::accuracy).names("results", results);

  std::vector<NamedSet> surfaces;
  surfaces.reserve(blocks.size());
  for (const femm::Block& block : blocks) surfaces.push_back({block.name, block.faces});
  std::string head = as_comment("From the FEMM model " + stem + ". " + model.comment);
  for (const std::string& note : draft.notes) head += as_comment("Note: " + note + ".");
  for (const std::string& warning : draft.warnings) head += as_comment("Warning: " + warning + ".");
  return {head + "\ntitle = " + toml_quoted(stem) + "\n" + draft.text(),
          fmt::format("// From a FEMM model. Lengths are in {}.\n\n", model.unit.name) +
              geo_script_of(layout.faces, surfaces, curves),
          std::move(draft.notes), std::move(draft.warnings)};
}

}  // namespace eddy2d
