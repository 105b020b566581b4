#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

#include "system/scratch_folder.h"

namespace eddy2d {

struct ProgramRun {
  int status = 0;  ///< 128 plus the signal, if one ended it
  std::string output;
  std::string errors;
};

/// The built `eddy2d`, started in `folder` as a shell starts a job: in a process group of its own.
class StartedProgram {
 public:
  /// `launcher` is a command, such as `prlimit` with its options, that runs the program.
  StartedProgram(std::vector<std::string> launcher, const std::vector<std::string>& arguments,
                 const std::filesystem::path& folder);
  /// Any other command.
  StartedProgram(std::vector<std::string> words, const std::filesystem::path& folder);
  StartedProgram(const StartedProgram&) = delete;
  StartedProgram& operator=(const StartedProgram&) = delete;
  ~StartedProgram();

  [[nodiscard]] pid_t id() const { return id_; }
  [[nodiscard]] std::string errors_so_far() const;
  ProgramRun wait();

 private:
  ScratchFolder streams_;
  pid_t id_ = 0;
  bool has_ended_ = false;
};

/// Runs the built `eddy2d` in `folder`, and waits for it.
ProgramRun run_program(const std::vector<std::string>& arguments, const std::filesystem::path& folder = ".");

/// Runs another program, found on the PATH, in `folder`.
ProgramRun run_tool(std::vector<std::string> command, const std::filesystem::path& folder);

/// Runs `eddy2d` under `mpirun`.
ProgramRun run_on_ranks(int ranks, const std::vector<std::string>& arguments);

/// The whole of a text file that must exist.
std::string contents_of(const std::filesystem::path& file);

}  // namespace eddy2d
