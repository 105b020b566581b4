#include "cli/commands.h"

#include <fmt/core.h>

#include "input/material_tables.h"
#include "linear/runtime.h"
#include "output/result_folder.h"
#include "output/terminal_log.h"
#include "output/text_table.h"

namespace eddy2d {
namespace {

Overrides overrides_of(const RunOptions& options) {
  Overrides overrides{{}, options.tolerance};
  for (const std::string& setting : options.settings) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw InputError({"--set " + setting}, "write it as NAME=VALUE");
    overrides.settings.push_back(
        {setting.substr(0, setting.find_first_of(" =")), setting.substr(equals + 1)});
  }
  return overrides;
}

}  // namespace

ExitStatus run_command(const RunOptions& options) {
  set_thread_count(options.threads);
  const Study study = read_study(options.case_file, overrides_of(options));
  const std::string output = options.output.empty()
                                 ? std::filesystem::path(options.case_file).stem().string() + "-results"
                                 : options.output;
  TerminalLog log;
  ResultFolder folder(output, study);
  const Results results = solve_study(study, log, folder);
  fmt::print("{}", results_as_text(results));
  std::fflush(stdout);
  folder.finish(results);
  log.progress("results and fields are in " + output);
  return results.converged() ? ExitStatus::solved : ExitStatus::not_converged;
}

void materials_command(double frequency, const std::vector<std::string>& folders) {
  std::vector<TextRow> rows{{"material", "conductivity (S/m)", "permeability",
                             fmt::format("skin depth at {:g} Hz (m)", frequency), "source", "also"}};
  std::vector<std::string> sources;
  for (const MaterialSummary& material :
       summarise(MaterialLibrary(nullptr, {folders.begin(), folders.end()}, {"--folder"}))) {
    const auto number = std::find(sources.begin(), sources.end(), material.source) - sources.begin();
    if (number == count_of(sources) && !material.source.empty()) sources.push_back(material.source);
    rows.push_back({material.name, fmt::format("{:.4g}", material.conductivity),
                    fmt::format("{:.5g}", material.relative_permeability),
                    material.conductivity > 0 ? fmt::format("{:.4g}", material.skin_depth(frequency)) : "",
                    (material.source.empty() ? "" : fmt::format("[{}]", number + 1)) +
                        (material.is_typical ? " typical" : ""),
                    material.traits});
  }
  fmt::print("{}\nPermeabilities are relative, and for small fields.\n", aligned(rows));
  for (std::size_t i = 0; i < sources.size(); ++i) fmt::print("[{}] {}\n", i + 1, sources[i]);
}

}  // namespace eddy2d
