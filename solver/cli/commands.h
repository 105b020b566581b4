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
  std::optional<int> threads;
  std::optional<bool> fields;
};

ExitStatus run_command(const RunOptions& options);

void materials_command(double frequency, const std::vector<std::string>& folders);

}  // namespace eddy2d
