#pragma once

// The interface for other programs: load a case, set parameters, solve, read values. It needs C++17.
// Use it from one thread at a time.

#include <complex>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#pragma GCC visibility push(default)

namespace eddy2d {
inline namespace v1 {

/// A fault in the case or its files. The message has the file, the line and the cause.
class BadInput : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Reading {
  std::string name;  ///< as in results.json, such as "total.loss"
  std::complex<double> value;
  std::optional<double> error;  ///< absolute; empty if none was estimated
  std::string unit;
};

/// One point of a sweep; in a transient, at one output time.
struct Answer {
  std::map<std::string, double> parameters;
  std::optional<double> time;
  bool converged = false;
  std::vector<Reading> readings;

  /// Throws std::out_of_range if there is no result of this name.
  [[nodiscard]] const Reading& operator[](const std::string& name) const;
};

struct Answers {
  std::vector<Answer> points;
  std::vector<std::string> warnings;
};

class Simulation {
 public:
  /// Throws BadInput if the case file is not valid.
  explicit Simulation(std::filesystem::path case_file);

  /// As `--set`. `solve` finds out whether the case has this parameter.
  void set(const std::string& parameter, double value) { parameters_[parameter] = value; }
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }

  /// Writes no files. Throws BadInput.
  [[nodiscard]] Answers solve() const;

 private:
  std::filesystem::path case_file_;
  std::map<std::string, double> parameters_;
  std::optional<double> tolerance_;
};

}  // namespace v1
}  // namespace eddy2d

#pragma GCC visibility pop
