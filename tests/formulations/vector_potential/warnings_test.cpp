// Warnings that depend on the solution appear only when they apply.

#include <gmock/gmock.h>

#include "tests/support/drawing.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Warnings, OfAShortedConductorNeedANetCurrent) {
  EXPECT_THAT(solve_all("benchmarks/team30/three-phase.toml", {{"speed", 200}}).warnings, IsEmpty());
  EXPECT_THAT(solve_all("benchmarks/ac-actuators/clapper.toml", {}, 1e-3).warnings,
              ElementsAre(HasSubstr("return on the open circle")));
}

TEST(Warnings, OfShortDataNeedMoreThanACorner) {
  TestFiles files;
  Drawing drawing;
  const int window = drawing.box({-1, -1}, {1, 1});
  drawing.fill("coil", {window});
  drawing.fill("core", {drawing.box({-2, -2}, {2, 2}), window});
  files.write("shape.geo", drawing.script());
  files.write("short.csv", "H (A/m), B (T)\n500, 0.5\n1000, 1\n");
  const auto file = files.write("case.toml", R"(
      parameters = { amperes = 1 }
      mesh = { file = 'shape.geo', unit = 'cm' }
      problem = { formulation = 'planar', analysis = 'static' }
      materials.iron.bh_curve = 'short.csv'
      regions = { core.material = 'iron', coil.material = 'air' }
      windings.w = { kind = 'stranded', turns = 1, go = ['coil'], current = 'amperes' })");
  // The mean H is the current over 0.11 m.
  EXPECT_THAT(solve_all(file, {{"amperes", 8}}, 1e-2).warnings, IsEmpty());
  EXPECT_THAT(solve_all(file, {{"amperes", 150}}, 1e-2).warnings,
              ElementsAre(HasSubstr("beyond the B-H data")));
}

TEST(Warnings, NeverDoubtDataThatReachSaturation) {
  EXPECT_THAT(solve_all("benchmarks/devices/cage-motor.toml", {}, 0.1).warnings, IsEmpty());
}

}  // namespace
}  // namespace eddy2d
