#pragma once

#include <stdexcept>
#include <string>

namespace eddy2d {

/// Where something was written: a file or a command-line option, and a line if there is one.
struct Location {
  std::string source;
  int line = 0;

  [[nodiscard]] std::string text() const { return line > 0 ? source + ":" + std::to_string(line) : source; }
};

/// A fault that the user can mend. The message starts with its place.
class InputError : public std::runtime_error {
 public:
  InputError(const Location& where, const std::string& cause)
      : std::runtime_error(where.text() + ": " + cause) {}
};

}  // namespace eddy2d
