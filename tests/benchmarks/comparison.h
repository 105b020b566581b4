#pragma once

#include <string>
#include <vector>

#include "tests/support/solving.h"

namespace eddy2d {

/// Solves a benchmark's case and checks its values at the case's own tolerance. Their deviations go to the
/// case's row of docs/validation.md.
class Comparison {
 public:
  /// `file` is relative to benchmarks/. Every point must converge.
  explicit Comparison(const std::string& file, const Parameters& settings = {});

  [[nodiscard]] const std::vector<ResultPoint>& points() const { return results_.points; }
  [[nodiscard]] double tolerance() const { return results_.tolerance; }
  /// As expect_agrees.
  void check(const Value& value, Complex reference, double scale = 0, double doubt = 1e-12);
  /// For a value that the test checks in its own way. `label` follows the case's name in a further row.
  void record(double deviation, const std::string& label = "") const;

 private:
  std::string row_;
  Results results_;
};

/// As expect_agrees, for a row of docs/validation.md.
void check_for_row(const std::string& row, const Value& value, Complex reference, double tolerance,
                   double scale = 0, double doubt = 1e-12);

/// The error bar over the value. Throws if the solver made no estimate.
double relative_error(const Value& value);

/// Names a point's parameters, for SCOPED_TRACE.
std::string settings_of(const ResultPoint& point);

}  // namespace eddy2d
