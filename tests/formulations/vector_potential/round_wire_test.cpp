#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/drawn_case.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

constexpr double side = 0.01;

/// A square slot in ideal iron, full of 20 turns.
DrawnCase slot(const std::string& analysis, const std::string& winding) {
  Drawing drawing;
  drawing.fill("slot", {drawing.box({0, 0}, {side, side}, {"iron", "iron", "mouth", "iron"})});
  return {drawing, fmt::format(R"(
    problem = {{ formulation = 'planar', {} }}
    materials.metal.conductivity = 5e7
    regions.slot.material = 'metal'
    boundaries = {{ iron.type = 'flux_normal', mouth.type = 'flux_parallel' }}
    windings.coil = {{ kind = 'stranded', go = ['slot'], turns = 20, {} }})",
                               analysis, winding)};
}

/// Of 100 strands of 0.1 mm, far below their skin depth. The mean square of B in the slot is a third of that
/// at its mouth.
double litz_resistance(double frequency) {
  const double proximity = pi * 5e7 * square(2 * pi * frequency) * std::pow(1e-4, 4) / 64;
  return 20 / (5e7 * 100 * pi * square(5e-5)) + 2000 * proximity * square(mu0 * 20 / side) / 3;
}

const std::string litz = "strand_diameter = 1e-4, strands = 100, ";

TEST(RoundWire, LitzHasTheProximityLossOfItsStrands) {
  const ResultPoint point = slot("analysis = 'harmonic', frequency = 5e4", litz + "current = 1").point();
  expect_agrees(point["coil.resistance"], litz_resistance(5e4), 1e-5, 0, 3e-5);
  expect_agrees(point["total.loss"], litz_resistance(5e4) / 2, 1e-5, 0, 3e-5);
}

TEST(RoundWire, APeriodicStateAddsItsHarmonics) {
  const ResultPoint point = slot("analysis = 'periodic', frequency = 2e4",
                                 litz + "current = '1 + sin(4e4 * pi * t) + cos(12e4 * pi * t)'")
                                .point();
  expect_agrees(point["total.mean_loss"],
                litz_resistance(0) + (litz_resistance(2e4) + litz_resistance(6e4)) / 2, 1e-5, 0, 3e-5);
}

TEST(RoundWire, WireThatCannotFitIsRefused) {
  const std::string harmonic = "analysis = 'harmonic', frequency = 50";
  EXPECT_THAT(slot(harmonic, "strand_diameter = 0.5, current = 1").refusal(), HasSubstr("in metres?"));
  EXPECT_THAT(slot(harmonic, "strands = 5, current = 1").refusal(), HasSubstr("'strand_diameter'"));
  EXPECT_THAT(slot(harmonic, litz + "fill_factor = 0.5, current = 1").refusal(), HasSubstr("leave it out"));
  EXPECT_THAT(slot(harmonic, "bias_current = 1, current = 1").refusal(), HasSubstr("small_signal"));
}

}  // namespace
}  // namespace eddy2d
