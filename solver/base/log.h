#pragma once

#include <string>

namespace eddy2d {

/// Receives what is said while a case is solved. This base class says nothing.
class Log {
 public:
  virtual ~Log() = default;

  /// A step that is done, or how far one has come.
  virtual void progress(const std::string& /*message*/) {}
  /// What is being done from now on. It is for a live display, and not worth a line in a record.
  virtual void activity(const std::string& /*message*/) {}
  /// So many more points of a sweep are solved.
  virtual void count_solved(int /*points*/) {}
  /// An assumption that the solver made.
  virtual void note(const std::string& /*message*/) {}
  /// Something that may make the results other than the user meant.
  virtual void warning(const std::string& /*message*/) {}
};

}  // namespace eddy2d
