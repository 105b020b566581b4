#pragma once

#include <fmt/core.h>

#include <cstdio>

#include "base/log.h"

namespace eddy2d {

/// Writes to standard error, which keeps standard output for the results.
class TerminalLog final : public Log {
 public:
  void progress(const std::string& message) override { fmt::print(stderr, "  {}\n", message); }
  void note(const std::string& message) override { fmt::print(stderr, "note: {}\n", message); }
  void warning(const std::string& message) override { fmt::print(stderr, "warning: {}\n", message); }
};

}  // namespace eddy2d
