#include "tests/benchmarks/comparison.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace eddy2d {

Comparison::Comparison(const std::string& file, const Parameters& settings)
    : file_(file), results_(solve_all("benchmarks/" + file, settings)) {
  EXPECT_FALSE(points().empty());
  for (const ResultPoint& point : points()) EXPECT_EQ(point.shortfall, "") << settings_of(point);
}

Comparison::~Comparison() {
  if (checked_ == 0) return;
  std::printf("%s: %d values, tolerance %.0e, largest deviation %.1e\n", file_.c_str(), checked_,
              results_.tolerance, largest_deviation_);
}

void Comparison::check(const Value& value, Complex reference, double scale, double doubt) {
  expect_agrees(value, reference, results_.tolerance, scale, doubt);
  const double deviation = std::abs(value.value - reference) / (scale == 0 ? std::abs(reference) : scale);
  largest_deviation_ = std::max(largest_deviation_, deviation);
  ++checked_;
}

double relative_error(const Value& value) {
  if (!value.error) throw std::logic_error(value.name() + " has no error estimate");
  return *value.error / std::abs(value.value);
}

std::string settings_of(const ResultPoint& point) {
  std::string text;
  for (const auto& [name, value] : point.parameters) text += fmt::format("{} = {:g}; ", name, value);
  return text;
}

}  // namespace eddy2d
