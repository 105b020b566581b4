#pragma once

#include <optional>
#include <string>
#include <vector>

namespace eddy2d {

enum class ExitStatus { solved = 0, failed = 1, bad_input = 2, not_converged = 3 };

struct RunOptions {
  std::string case_file;
  std::string output;                 ///< empty for the default
  std::vector<std::string> settings;  ///< NAME=VALUE
  std::optional<double> tolerance;
  std::vector<std::string> results;
  std::optional<int> threads;
  std::optional<bool> fields;
  bool allow_commands = false;
  bool shows_all = false;
};

/// Throws if any of standard output was lost, as on a full disk.
void flush_output();

ExitStatus run_command(const RunOptions& options);
void check_command(const RunOptions& options);
void init_command(const std::string& mesh_file, bool allow_commands);
/// Lists them if `name` is empty.
void examples_command(const std::string& name, const std::string& folder);

void materials_command(double frequency, const std::vector<std::string>& folders);

}  // namespace eddy2d
