#include "cli/import_command.h"

#include <fmt/core.h>

#include "cli/new_files.h"
#include "formulations/formulation.h"
#include "import/femm/translate_model.h"
#include "output/terminal/terminal_log.h"
#include "study/solve_study.h"

namespace eddy2d {

void import_command(const std::string& model, const std::string& folder) {
  if (!is_femm_file(model))
    throw InputError({model},
                     "`import` takes a FEMM model (.fem); `init` starts a case for a drawing or a mesh");
  const ImportedModel imported = translate_femm_model(model);
  const std::string stem = std::filesystem::path(model).stem().string();
  write_new_files({{stem + ".geo", imported.script}, {stem + ".toml", imported.case_text}}, folder);
  TerminalLog log;
  for (const std::string& note : imported.notes) log.note(note);
  for (const std::string& warning : imported.warnings) log.warning(warning);
  // A fault that only the solver finds is then reported at its line in the new files, where it can be mended.
  const std::filesystem::path case_file =
      (std::filesystem::path(folder) / (stem + ".toml")).lexically_normal();
  prepare(read_study(case_file), log);
  fmt::print("Run it with: eddy2d run {}\n", case_file.string());
}

}  // namespace eddy2d
