#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/case/case.h"
#include "quantities/value.h"
#include "study/device.h"

namespace eddy2d {

/// The results of one combination of the swept parameters; in a transient, at one output time.
struct ResultPoint {
  Parameters parameters;
  int sweep_index = 0;
  std::optional<double> time;
  int unknowns = 0;
  std::vector<Value> values;
  std::vector<Value> line_values;
  /// Why the tolerance was not reached; empty if it was.
  std::string shortfall;

  [[nodiscard]] bool converged() const { return shortfall.empty(); }
  [[nodiscard]] double parameter(const std::string& name) const;
  /// By a name such as "total.loss". Null if there is none.
  [[nodiscard]] const Value* find(const std::string& name) const;
  /// Throws std::out_of_range if there is none.
  [[nodiscard]] const Value& operator[](const std::string& name) const;
};

struct Results {
  std::string title;
  Problem problem;  ///< of the first point
  double tolerance = 0;
  std::vector<std::string> swept;
  std::vector<ResultPoint> points;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  bool is_complete = false;  ///< false while more is to come
  /// Names or patterns of the results that the tolerance is for; empty for all.
  std::vector<std::string> chosen{};
  Device device{};
  std::string subcircuit{};  ///< the text of a SPICE model, if the case asks for one

  [[nodiscard]] bool converged() const;
  [[nodiscard]] bool has_times() const;
};

}  // namespace eddy2d
