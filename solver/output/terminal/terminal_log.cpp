#include "output/terminal/terminal_log.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <utility>

#include "system/shared_atomic.h"

namespace eddy2d {
namespace {

const char* const wipe_line = "\r\033[K";
/// For a terminal that does not tell its own.
constexpr std::size_t usual_columns = 80;

bool can_write_over() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

/// A line that wraps could not be wiped.
std::string cut_to_terminal(const std::string& line) {
  winsize window{};
  const bool is_known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  std::size_t size = (is_known ? window.ws_col : usual_columns) - 1;
  // Not within a letter of UTF-8.
  while (size > 0 && size < line.size() && (static_cast<unsigned char>(line[size]) & 0xC0U) == 0x80) --size;
  return line.substr(0, size);
}

}  // namespace

TerminalLog::TerminalLog(const Study& study)
    : has_status_(can_write_over()), points_(count_of(study.cases)), solved_(make_shared_atomic<int>()) {}

void TerminalLog::progress(const std::string& message) {
  if (!has_status_) return fmt::print(stderr, "  {}\n", message);
  progress_ = message;
  show_status();
}

void TerminalLog::activity(const std::string& message) {
  activity_ = message;
  progress_.clear();
  show_status();
}

void TerminalLog::count_solved(int points) {
  if (!has_status_) return;
  *solved_ += points;
  show_status();
}

void TerminalLog::end_status() {
  if (std::exchange(has_status_, false)) std::fputs(wipe_line, stderr);
}

void TerminalLog::say_once(const std::string& line) {
  if (!said_.insert(line).second) return;
  fmt::print(stderr, "{}{}\n", has_status_ ? wipe_line : "", line);
  show_status();
}

void TerminalLog::show_status() const {
  if (!has_status_) return;
  const auto seconds =
      std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start_).count();
  std::string line = fmt::format("{}:{:02}", seconds / 60, seconds % 60);
  if (points_ > 1) line += fmt::format(" | {} of {} points done", solved_->load(), points_);
  for (const std::string* part : {&activity_, &progress_}) {
    if (!part->empty()) line += " | " + *part;
  }
  // The cursor goes back, so that the last words of a crash, which are longer, replace the line.
  fmt::print(stderr, "{}{}\r", wipe_line, cut_to_terminal(line));
}

}  // namespace eddy2d
