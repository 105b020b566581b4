#include "tests/benchmarks/comparison.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/benchmarks/validation_page.h"

namespace eddy2d {

Comparison::Comparison(const std::string& file, const Parameters& settings)
    : row_(std::filesystem::path(file).replace_extension().string()),
      results_(solve_all("benchmarks/" + file, settings)) {
  EXPECT_FALSE(points().empty());
  for (const ResultPoint& point : points()) EXPECT_EQ(point.shortfall, "") << settings_of(point);
}

void Comparison::check(const Value& value, Complex reference, double scale, double doubt) {
  check_for_row(row_, value, reference, tolerance(), scale, doubt);
}

void Comparison::record(double deviation, const std::string& label) const {
  record_deviation(label.empty() ? row_ : row_ + ", " + label, tolerance(), deviation);
}

void check_for_row(const std::string& row, const Value& value, Complex reference, double tolerance,
                   double scale, double doubt) {
  expect_agrees(value, reference, tolerance, scale, doubt);
  record_deviation(row, tolerance,
                   std::abs(value.value - reference) / (scale == 0 ? std::abs(reference) : scale));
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
