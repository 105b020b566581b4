#include <gtest/gtest.h>

#include "benchmarks/team30/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

Value magnitude_of(Value value) {
  value.value = std::abs(value.value);
  return value;
}

/// The table's torque at standstill is this far from the series; its other entries are closer.
constexpr double table_doubt = 3e-4;

std::vector<std::pair<Value, double>> pair_with(const ResultPoint& point, const Team30Point& reference) {
  return {{point["rotor.torque"], reference.torque},
          {point["total.loss"], reference.rotor_loss},
          {point["rotor_steel.loss"], reference.steel_loss},
          {magnitude_of(point["a.voltage"]), reference.voltage},
          {magnitude_of(point["b.voltage"]), reference.voltage},
          {magnitude_of(point["c.voltage"]), reference.voltage}};
}

TEST(Team30, ThreePhaseMotor) {
  Comparison run("team30/three-phase.toml");
  ASSERT_EQ(run.points().size(), team30_table.size());
  for (std::size_t row = 0; row < team30_table.size(); ++row) {
    const ResultPoint& point = run.points()[row];
    const Team30Point& published = team30_table.at(row);
    SCOPED_TRACE(settings_of(point));
    ASSERT_EQ(point.parameter("speed"), published.speed);
    for (const auto& [value, reference] : pair_with(point, published))
      check_for_row("team30/three-phase, published", value, reference, run.tolerance(), 0, table_doubt);
    for (const auto& [value, reference] : pair_with(point, team30_series(published.speed)))
      run.check(value, reference, 0, 1e-10);
  }
}

}  // namespace
}  // namespace eddy2d
