#include <fmt/core.h>

#include <CLI/CLI.hpp>

#include "base/errors.h"
#include "cli/commands.h"
#include "cli/import_command.h"
#include "input/toml/keys.h"
#include "system/blas_kernels.h"
#include "system/heap.h"
#include "system/ranks.h"

#include <thread>

namespace {

using eddy2d::ExitStatus;

/// Far beyond real use: these only catch slips.
constexpr int most_threads = 1024;
constexpr double least_frequency = 1e-9;
constexpr double greatest_frequency = 1e15;
/// Ample for the first rank to report an error and end them all.
constexpr std::chrono::seconds wait_for_first_rank{3};

ExitStatus parse_and_run(int argc, char** argv) {
  CLI::App app("eddy2d: two-dimensional eddy currents, with an error bar on every result");
  app.set_version_flag("--version", "eddy2d " EDDY2D_VERSION);
  app.require_subcommand(1);

  eddy2d::RunOptions options;
  CLI::App* run = app.add_subcommand("run", "Solve a case");
  CLI::App* check = app.add_subcommand("check", "Check a case against its mesh, and say what it would solve");
  CLI::App* init = app.add_subcommand("init", "Print a case file to start from, for a mesh's groups");
  std::string mesh_file;
  init->add_option("mesh", mesh_file, "A .geo, .msh or .dxf file")->required();
  for (CLI::App* command : {run, check}) {
    command->add_option("case", options.case_file, "The case file, or a FEMM model (.fem)")->required();
    command->add_option("--set", options.settings, "Override a parameter")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    command->add_option("--tolerance", options.tolerance, "The relative error allowed in the results");
    command
        ->add_option("--results", options.results,
                     "Hold only these results to the tolerance; * matches any text")
        ->type_name("NAME,...")
        ->delimiter(',')
        ->allow_extra_args(false);
  }
  for (CLI::App* command : {run, check, init}) {
    command->add_flag("--allow-commands", options.allow_commands,
                      "Let Gmsh scripts run programs and write files");
  }
  run->add_option("--output", options.output, "The folder for the results (default: CASE-results)")
      ->type_name("DIR");
  run->add_option("--threads", options.threads, "Cores to use (default: all, up to 8)")
      ->check(CLI::Range(1, most_threads));
  run->add_flag_callback(
      "--fields", [&] { options.fields = true; }, "Write field files, even for a long sweep");
  run->add_flag_callback(
      "--no-fields", [&] { options.fields = false; }, "Write no field files or pictures");
  run->add_flag("--all", options.shows_all, "Print every value, also those of each region");
  double frequency = 60;
  std::vector<std::string> folders;
  CLI::App* materials =
      app.add_subcommand("materials", "List the materials of the library, with their skin depths");
  materials->add_option("--frequency,frequency", frequency, "In Hz (default: 60)")
      ->check(CLI::Range(least_frequency, greatest_frequency));
  materials->add_option("--folder", folders, "A folder of your own material files")->allow_extra_args(false);
  std::string example;
  std::string example_folder = ".";
  CLI::App* examples = app.add_subcommand("examples", "List the benchmark cases, or copy one out");
  examples->add_option("name", example, "The case to copy, with its geometry");
  examples->add_option("folder", example_folder, "Where to put it (default: here)");
  std::string model;
  std::string model_folder = ".";
  CLI::App* import = app.add_subcommand("import", "Write the .geo and case file of a FEMM model");
  import->add_option("model", model, "A .fem file")->required();
  import->add_option("folder", model_folder, "Where to put them (default: here)");
  const CLI::App* keys = app.add_subcommand("keys", "List the keys of the case file");

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? ExitStatus::solved : ExitStatus::bad_input;
  }
  if (run->parsed()) return eddy2d::run_command(options);
  if (check->parsed()) eddy2d::check_command(options);
  if (init->parsed()) eddy2d::init_command(mesh_file, options.allow_commands);
  if (examples->parsed()) eddy2d::examples_command(example, example_folder);
  if (import->parsed()) eddy2d::import_command(model, model_folder);
  if (materials->parsed()) eddy2d::materials_command(frequency, folders);
  if (keys->parsed()) fmt::print("{}", eddy2d::key_reference());
  eddy2d::flush_output();
  return ExitStatus::solved;
}

int report(const char* message, ExitStatus status) {
  // Most errors strike all ranks alike, and the first speaks for them. The others may be waiting for this
  // one.
  if (eddy2d::world::rank() > 0) std::this_thread::sleep_for(wait_for_first_rank);
  std::fprintf(stderr, "error: %s\n", message);
  if (eddy2d::world::size() > 1) eddy2d::world::abort(static_cast<int>(status));
  return static_cast<int>(status);
}

}  // namespace

int main(int argc, char** argv) {
  eddy2d::choose_blas_kernels();
  eddy2d::keep_freed_memory();
  try {
    return static_cast<int>(parse_and_run(argc, argv));
  } catch (const eddy2d::InputError& error) {
    return report(error.what(), ExitStatus::bad_input);
  } catch (const std::bad_alloc&) {
    return report("out of memory; lower max_unknowns or loosen the tolerance", ExitStatus::failed);
  } catch (const std::exception& error) {
    return report(error.what(), ExitStatus::failed);
  } catch (...) {
    return report("a library failed without saying why", ExitStatus::failed);
  }
}
