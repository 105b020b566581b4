#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <set>

#include "base/log.h"
#include "input/case_file.h"

namespace eddy2d {

/// Writes to standard error, which keeps standard output for the results.
class TerminalLog final : public Log {
 public:
  /// Progress gets a line for each message.
  TerminalLog() = default;
  /// If standard error is a terminal, progress is one line that is written over.
  explicit TerminalLog(const Study& study);
  TerminalLog(const TerminalLog&) = delete;
  TerminalLog& operator=(const TerminalLog&) = delete;
  ~TerminalLog() override { end_status(); }

  void progress(const std::string& message) override;
  void activity(const std::string& message) override;
  void count_solved(int points) override;
  void note(const std::string& message) override { say_once("note: " + message); }
  void warning(const std::string& message) override { say_once("warning: " + message); }

  /// Wipes that line, and goes on with plain ones.
  void end_status();

 private:
  void say_once(const std::string& line);
  void show_status() const;

  std::set<std::string> said_;
  bool has_status_ = false;
  int points_ = 1;
  std::shared_ptr<std::atomic<int>> solved_;  ///< by all processes of a sweep
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string activity_;
  std::string progress_;
};

}  // namespace eddy2d
