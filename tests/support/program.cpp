#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <system_error>

#include "base/scratch_folder.h"
#include "base/text_file.h"

namespace eddy2d {

namespace {

/// A test process that has solved a case has started MPI, whose variables would tell a child that it is a
/// rank.
std::vector<char*> own_environment() {
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view text(*variable);
    if (!text.starts_with("OMPI_") && !text.starts_with("PMIX_") && !text.starts_with("ORTE_"))
      variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  return variables;
}

ProgramRun run(std::vector<std::string> words, const std::vector<std::string>& arguments,
               const std::filesystem::path& folder) {
  const ScratchFolder scratch;
  const std::filesystem::path output = scratch.path() / "output";
  const std::filesystem::path errors = scratch.path() / "errors";

  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int fault = posix_spawnp(&child, argv[0], &actions, nullptr, argv.data(), own_environment().data());
  posix_spawn_file_actions_destroy(&actions);
  if (fault != 0) throw std::system_error(fault, std::generic_category(), "cannot start " + words[0]);
  int status = 0;
  waitpid(child, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents_of(output),
          contents_of(errors)};
}

}  // namespace

ProgramRun run_program(const std::vector<std::string>& arguments, const std::filesystem::path& folder) {
  return run({EDDY2D_PROGRAM}, arguments, folder);
}

ProgramRun run_on_ranks(int ranks, const std::vector<std::string>& arguments) {
  // The ranks are all on this machine and talk through shared memory; there may be fewer cores than ranks.
  std::vector<std::string> words{"mpirun",          "-n",        std::to_string(ranks),
                                 "--oversubscribe", "--bind-to", "none"};
  words.insert(words.end(),
               {"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", "1"});
  if (geteuid() == 0) words.emplace_back("--allow-run-as-root");
  words.emplace_back(EDDY2D_PROGRAM);
  return run(words, arguments, ".");
}

std::string contents_of(const std::filesystem::path& file) { return read_text_file(file, {"a test"}); }

}  // namespace eddy2d
