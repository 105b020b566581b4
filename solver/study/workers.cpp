#include "study/workers.h"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <system_error>
#include <vector>

#include "system/ranks.h"
#include "system/shared_atomic.h"

namespace eddy2d {
namespace {

std::string framed(const std::string& result) {
  const std::size_t size = result.size();
  return std::string(reinterpret_cast<const char*>(&size), sizeof size) + result;
}

/// Collects the whole messages at the start of `stream`, and removes them.
void collect_from(std::string& stream, const Jobs& jobs) {
  for (std::size_t size = 0; stream.size() >= sizeof size; stream.erase(0, sizeof size + size)) {
    std::memcpy(&size, stream.data(), sizeof size);
    if (stream.size() < sizeof size + size) return;
    jobs.collect(stream.substr(sizeof size, size));
  }
}

[[noreturn]] void work(const Jobs& jobs, std::atomic<int>& next_job, int pipe_end) {
  // Not SIGKILL, which would cut short a file that is being written.
  std::signal(SIGTERM, SIG_DFL);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  FILE* to_parent = fdopen(pipe_end, "w");
  try {
    for (int job = next_job++; job < jobs.count; job = next_job++) {
      const std::string message = framed(jobs.run(job));
      std::fwrite(message.data(), 1, message.size(), to_parent);
      std::fflush(to_parent);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  std::exit(0);
}

}  // namespace

void run_in_processes(const Jobs& jobs, int processes) {
  const auto next_job = make_shared_atomic<int>();
  std::fflush(nullptr);
  std::vector<pollfd> pipes;
  std::vector<pid_t> children;
  for (int process = 0; process < processes; ++process) {
    std::array<int, 2> ends{};
    const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
    if (child < 0)
      throw std::system_error(errno, std::generic_category(), "cannot start a process for the sweep");
    if (child == 0) work(jobs, *next_job, ends[1]);
    close(ends[1]);
    pipes.push_back({ends[0], POLLIN, 0});
    children.push_back(child);
  }
  std::vector<std::string> streams(pipes.size());
  std::vector<char> buffer(1 << 16);
  while (std::any_of(pipes.begin(), pipes.end(), [](const pollfd& pipe) { return pipe.fd >= 0; })) {
    if (poll(pipes.data(), pipes.size(), -1) <= 0) continue;
    for (std::size_t i = 0; i < pipes.size(); ++i) {
      if (pipes[i].revents == 0) continue;
      const ssize_t count = read(pipes[i].fd, buffer.data(), buffer.size());
      if (count > 0) {
        collect_from(streams[i].append(buffer.data(), count), jobs);
      } else {
        close(pipes[i].fd);
        pipes[i].fd = -1;
      }
    }
  }
  for (const pid_t child : children) waitpid(child, nullptr, 0);
}

void run_on_first_rank(const Jobs& jobs) {
  for (int job = 0; job < jobs.count; ++job) {
    std::string result;
    try {
      if (world::rank() == 0) result = framed(jobs.run(job));
    } catch (...) {
      world::broadcast("");
      throw;
    }
    result = world::broadcast(std::move(result));
    if (result.empty()) throw std::runtime_error("the first rank failed");
    collect_from(result, jobs);
  }
}

void run_on_ranks(const Jobs& jobs) {
  std::string stream;
  for (int job = world::rank(); job < jobs.count; job += world::size()) {
    stream += framed(jobs.run(job));
    if (world::rank() == 0) collect_from(stream, jobs);
  }
  for (std::string& theirs : world::gather(stream)) collect_from(theirs, jobs);
}

}  // namespace eddy2d
