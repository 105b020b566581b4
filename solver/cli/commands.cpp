#include "cli/commands.h"

#include <fmt/core.h>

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

}  // namespace eddy2d
