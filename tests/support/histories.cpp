#include "tests/support/histories.h"

#include <gtest/gtest.h>

namespace eddy2d {

double largest(const std::vector<ResultPoint>& points, const std::string& name, const std::string& other) {
  double size = 0;
  for (const ResultPoint& point : points)
    size = std::max(
        size, std::hypot(std::abs(point[name].value), other.empty() ? 0 : std::abs(point[other].value)));
  return size;
}

void expect_history(const Results& results, const std::string& name,
                    const std::function<double(double)>& exact) {
  ASSERT_EQ(results.points.size(), results.problem.timeline.output_times.size());
  for (const ResultPoint& point : results.points) {
    SCOPED_TRACE(testing::Message() << "t = " << *point.time);
    EXPECT_EQ(point.shortfall, "");
    expect_agrees(point[name], exact(*point.time), results.tolerance, largest(results.points, name), 1e-10);
  }
}

void expect_energy_balance(const ResultPoint& point, double initial_energy) {
  const Value& input = point["total.input_energy"];
  double spent = -initial_energy;
  double doubt = input.error.value();
  for (const char* name : {"total.energy", "total.dissipated_energy", "total.mechanical_energy"}) {
    spent += point[name].value.real();
    doubt += point[name].error.value();
  }
  EXPECT_NEAR(input.value.real(), spent, doubt) << "at t = " << *point.time;
}

}  // namespace eddy2d
