#include <fmt/core.h>
#include <gtest/gtest.h>

#include "benchmarks/circuits/reference.h"
#include "benchmarks/effective-permeability/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

TEST(Windings, RoundWireLosesWhatItDoesWhenDrawn) {
  Comparison block("windings/round-wire.toml");
  Comparison drawn("windings/drawn-wire.toml");
  ASSERT_EQ(block.points().size(), drawn.points().size());
  for (std::size_t i = 0; i < block.points().size(); ++i) {
    const ResultPoint& point = drawn.points()[i];
    SCOPED_TRACE(settings_of(point));
    drawn.check(point["coil.resistance"], 2.0 * point["total.loss"].value, 0,
                relative_error(point["total.loss"]));
    const double deviation =
        block.points()[i]["coil.resistance"].value.real() / point["coil.resistance"].value.real() - 1;
    fmt::print("{}: {:.2f} %\n", settings_of(point), 100 * deviation);
    EXPECT_LT(std::abs(deviation), 0.03);
    block.record(deviation);
  }
}

TEST(Windings, ASmallSignalSeesTheSlopeOfTheCurve) {
  Comparison run("windings/biased-choke.toml");
  for (const ResultPoint& point : run.points()) {
    const double h = point.parameter("bias");
    const double slope = (soft_steel_b(h + 1e-3) - soft_steel_b(h - 1e-3)) / 2e-3;
    // The slope of the table's interpolation is less exact than its values.
    run.check(point["coil.inductance"], 1e-4 * slope, 0, 1e-3);
  }
}

TEST(Windings, CouplingAndLeakageOfBarsInASlot) {
  Comparison run("windings/transformer.toml");
  const std::array<std::string, 3> names{"bottom", "middle", "top"};
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double frequency = point.parameter("frequency");
    const auto z = slot_bar_impedances(frequency, 5.8e7, 0.3);
    for (int i = 0; i < 3; ++i) {
      for (const int k : {(i + 1) % 3, (i + 2) % 3}) {
        run.check(point[names[i] + ".coupling_" + names[k]],
                  z[i][k].imag() / std::sqrt(z[i][i].imag() * z[k][k].imag()), 0, 1e-10);
        run.check(point[names[i] + ".leakage_inductance_" + names[k]],
                  (z[i][i] - z[i][k] * z[k][i] / z[k][k]).imag() / (2 * pi * frequency), 0, 1e-10);
      }
    }
  }
}

}  // namespace
}  // namespace eddy2d
