#pragma once

#include <string>

namespace eddy2d {

/// Receives what is said while a case is solved. This base class says nothing.
class Log {
 public:
  virtual ~Log() = default;

  virtual void progress(const std::string& /*message*/) {}
  /// An assumption that the solver made.
  virtual void note(const std::string& /*message*/) {}
  /// Something that may make the results other than the user meant.
  virtual void warning(const std::string& /*message*/) {}
};

}  // namespace eddy2d
