#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

#include "system/text_file.h"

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

std::vector<std::string> command_of(std::vector<std::string> launcher,
                                    const std::vector<std::string>& arguments) {
  launcher.emplace_back(EDDY2D_PROGRAM);
  launcher.insert(launcher.end(), arguments.begin(), arguments.end());
  return launcher;
}

}  // namespace

StartedProgram::StartedProgram(std::vector<std::string> launcher, const std::vector<std::string>& arguments,
                               const std::filesystem::path& folder)
    : StartedProgram(command_of(std::move(launcher), arguments), folder) {}

StartedProgram::StartedProgram(std::vector<std::string> words, const std::filesystem::path& folder) {
  const std::filesystem::path output = streams_.path() / "output";
  const std::filesystem::path errors = streams_.path() / "errors";

  std::vector<char*> argv(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  // Tests that run in the background would pass on that Ctrl-C is ignored.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  const int fault = posix_spawnp(&id_, argv[0], &actions, &attributes, argv.data(), own_environment().data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (fault != 0) throw std::system_error(fault, std::generic_category(), "cannot start " + words[0]);
}

StartedProgram::~StartedProgram() {
  if (has_ended_) return;
  kill(-id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::string StartedProgram::errors_so_far() const { return contents_of(streams_.path() / "errors"); }

ProgramRun StartedProgram::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  has_ended_ = true;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          contents_of(streams_.path() / "output"), errors_so_far()};
}

ProgramRun run_program(const std::vector<std::string>& arguments, const std::filesystem::path& folder) {
  return StartedProgram({}, arguments, folder).wait();
}

ProgramRun run_tool(std::vector<std::string> command, const std::filesystem::path& folder) {
  return StartedProgram(std::move(command), folder).wait();
}

ProgramRun run_on_ranks(int ranks, const std::vector<std::string>& arguments) {
  // The ranks are all on this machine and talk through shared memory; there may be fewer cores than ranks.
  std::vector<std::string> words{"mpirun",          "-n",        std::to_string(ranks),
                                 "--oversubscribe", "--bind-to", "none"};
  words.insert(words.end(),
               {"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", "1"});
  if (geteuid() == 0) words.emplace_back("--allow-run-as-root");
  return StartedProgram(words, arguments, ".").wait();
}

std::string contents_of(const std::filesystem::path& file) { return read_text_file(file, {"a test"}); }

}  // namespace eddy2d
