#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace eddy2d {

struct ProgramRun {
  int status = 0;  ///< 128 plus the signal, if one ended it
  std::string output;
  std::string errors;
};

/// Runs the built `eddy2d` in `folder`, and waits for it.
ProgramRun run_program(const std::vector<std::string>& arguments, const std::filesystem::path& folder = ".");

/// The same under `mpirun`.
ProgramRun run_on_ranks(int ranks, const std::vector<std::string>& arguments);

/// The whole of a text file that must exist.
std::string contents_of(const std::filesystem::path& file);

}  // namespace eddy2d
