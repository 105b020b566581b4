#pragma once

#include <string>
#include <vector>

#include "tests/support/solving.h"

namespace eddy2d {

/// Solves a benchmark's case and checks its values at the case's own tolerance. In the end it prints the
/// largest deviation, which is the figure on the benchmark's page.
class Comparison {
 public:
  /// `file` is relative to benchmarks/. Every point must converge.
  explicit Comparison(const std::string& file, const Parameters& settings = {});
  Comparison(const Comparison&) = delete;
  Comparison& operator=(const Comparison&) = delete;
  ~Comparison();

  [[nodiscard]] const std::vector<ResultPoint>& points() const { return results_.points; }
  [[nodiscard]] double tolerance() const { return results_.tolerance; }
  /// As expect_agrees.
  void check(const Value& value, Complex reference, double scale = 0, double doubt = 1e-12);

 private:
  std::string file_;
  Results results_;
  int checked_ = 0;
  double largest_deviation_ = 0;
};

/// The error bar over the value. Throws if the solver made no estimate.
double relative_error(const Value& value);

/// Names a point's parameters, for SCOPED_TRACE.
std::string settings_of(const ResultPoint& point);

}  // namespace eddy2d
