#include <gtest/gtest.h>

#include <map>

#include "benchmarks/rotating-shaft/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

RotatingShaft shaft_of(const ResultPoint& point) {
  return {point.parameter("radius"), point.parameter("sigma"), point.parameter("mu_r"),
          point.parameter("speed"), point.parameter("b0")};
}

void check_torque_and_loss(Comparison& run) {
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const RotatingShaft shaft = shaft_of(point);
    run.check(point["total.loss"], shaft.loss());
    run.check(point["shaft.torque"], shaft.torque());
    run.check(point["total.mechanical_power"], -shaft.loss());
  }
}

double shielding(const ResultPoint& point) {
  return point["total.loss"].value.real() / shaft_of(point).unshielded_loss();
}

TEST(RotatingShaft, ShieldingFunctionRunsBetweenItsLimits) {
  Comparison run("rotating-shaft/shielding.toml");
  check_torque_and_loss(run);

  // Each limit is allowed the size of its next term.
  const ResultPoint& slow = run.points().front();
  const double x = std::pow(slow.parameter("ka") / 2, 4);
  EXPECT_NEAR(shielding(slow), 1 - 11.0 / 24 * x, square(x));
  const ResultPoint& fast = run.points().back();
  const double ka = fast.parameter("ka");
  EXPECT_NEAR(shielding(fast) / (std::sqrt(2) * std::pow(2 / ka, 3)), 1, 1 / ka);
}

TEST(RotatingShaft, MagneticShaft) {
  Comparison run("rotating-shaft/magnetic-shaft.toml");
  check_torque_and_loss(run);
}

TEST(RotatingShaft, FieldPatterns) {
  Comparison run("rotating-shaft/field-patterns.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    ASSERT_FALSE(point.line_values.empty());
    // The tolerance of a line is relative to the largest size of the field on it.
    std::map<std::string, double> largest;
    std::vector<double> references;
    for (const Value& value : point.line_values) {
      const auto [a, b, j] = shaft_of(point).fields_at(value.on_line.value_or(LinePlace{}).position);
      const std::map<std::string, double> exact = {{"a", a}, {"b_x", b.x}, {"b_y", b.y}, {"j_z", j}};
      references.push_back(exact.at(value.quantity));
      const double size = value.quantity.starts_with("b_") ? length(b) : std::abs(references.back());
      largest[value.name()] = std::max(largest[value.name()], size);
    }
    for (std::size_t i = 0; i < references.size(); ++i)
      run.check(point.line_values[i], references[i], largest[point.line_values[i].name()]);
  }
}

TEST(RotatingCylinder, TorqueRunsFromTheResistiveToTheInductiveLimit) {
  Comparison run("rotating-cylinder/torque-speed.toml");
  check_torque_and_loss(run);

  // The braking power in units of pi H0^2 / sigma.
  const auto braking = [](const ResultPoint& point) {
    return -point["shaft.torque"].value.real() * point.parameter("speed") * point.parameter("sigma") /
           (pi * square(point.parameter("b0") / mu0));
  };
  // Each limit is allowed the size of its next term.
  const ResultPoint& slow = run.points().front();
  const double low = slow.parameter("reynolds");
  EXPECT_NEAR(braking(slow) / square(low), 1, square(low));
  const ResultPoint& fast = run.points().back();
  const double high = fast.parameter("reynolds");
  EXPECT_NEAR(braking(fast) / (4 * std::sqrt(high)), 1, 1 / std::sqrt(high));
}

}  // namespace
}  // namespace eddy2d
