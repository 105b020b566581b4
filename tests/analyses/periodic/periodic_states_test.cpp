#include <gmock/gmock.h>

#include "benchmarks/hysteresis-ring/reference.h"
#include "benchmarks/skin-effect/reference.h"
#include "tests/support/drawn_case.h"
#include "tests/support/strip_case.h"

namespace eddy2d {
namespace {

using testing::Contains;
using testing::HasSubstr;

const std::string periodic = "analysis = 'periodic', frequency = 50";
const std::string iron = "relative_permeability = 1000";

ResultPoint solve_strip(const std::string& sample, const std::string& drive, double tolerance = 1e-4,
                        const std::string& region = "") {
  TestFiles files;
  return solve(files.write("case.toml", strip_case(periodic, sample, drive, tolerance, region)));
}

TEST(PeriodicStates, ASinusoidGivesThePhasorsMeans) {
  const double reactance = 2 * pi * 50 * 1000 * mu0 * strip_volume;
  for (const double resistance : {reactance, 1e-4 * reactance}) {
    const ResultPoint point = solve_strip(
        iron, fmt::format("voltage = '1e-3 * sin(100 * pi * t + 1)', series_resistance = {}", resistance));
    const double rms = 1e-3 / std::hypot(resistance, reactance) / std::sqrt(2);
    expect_agrees(point["coil.rms_current"], rms, 1e-4);
    expect_agrees(point["coil.mean_current"], 0, 1e-4, rms);
  }
}

TEST(PeriodicStates, TheLossLawsAgreeWithTheirOwnSinusoid) {
  const double b = 1000 * mu0 * 100;
  const std::string drive = "current = '100 * sin(100 * pi * t)'";
  expect_agrees(solve_strip(iron + ", hysteresis_loss = { k = 7, n = 2.3, alpha = 1.4 }",
                            drive)["body.hysteresis_loss"],
                7 * std::pow(50, 1.4) * std::pow(b, 2.3) * strip_volume, 1e-4);
  expect_agrees(solve_strip(iron + ", loss_angle = 0.01", drive)["body.loss_angle_loss"],
                pi * 50 * b * 100 * std::sin(0.01 * pi / 180) * strip_volume, 1e-4, 0, 1e-7);
}

TEST(PeriodicStates, HysteresisLosesTheAreaOfItsLoop) {
  const LimitLoop loop{100, 1.5, 1.1};
  const ResultPoint point =
      solve_strip("hysteresis = { coercivity = 100, saturation = 1.5, remanence = 1.1 }",
                  "current = '600 * sin(100 * pi * t)'", 1e-2);
  expect_agrees(point["total.mean_loss"], 50 * strip_volume * loop.area(loop.tip(600)), 1e-2);
}

TEST(PeriodicStates, ASaturatedChokesDirectCurrentIsOhms) {
  TestFiles files;
  const ResultPoint point = solve(
      files.write("case.toml",
                  strip_case(periodic, "bh_curve = '@/benchmarks/effective-permeability/soft-steel.csv'",
                             "voltage = '1e-5 + 1e-2 * sin(100 * pi * t)', series_resistance = 1e-8", 1e-3)));
  expect_agrees(point["coil.mean_current"], 1000, 1e-3, point["coil.rms_current"].value.real());
}

TEST(PeriodicStates, ASheetAndAnAxialFieldAgreeWithTheirPhasors) {
  const Drawing disk = rings({{"plate", 0.01}});
  const std::string metal = "materials.metal.conductivity = 1e7\n";
  const DrawnCase sheet(
      disk, metal + "problem = { formulation = 'sheet', thickness = 1e-4, " + periodic +
                " }\nregions.plate = { material = 'metal', applied_field = 'sin(100 * pi * t)' }");
  expect_exact(sheet.point()["total.mean_loss"], pi * 1e3 * square(100 * pi) * 1e-8 / 16);
  const DrawnCase rod(disk, metal + "problem = { formulation = 'axial', " + periodic +
                                " }\nregions.plate.material = 'metal'\n"
                                "boundaries.rim = { type = 'field', h = 'sin(100 * pi * t)' }");
  // A rod in a field and a wire with a current have reciprocal Bessel ratios.
  const AlternatingConductor conductor{1e7, 1, 100 * pi};
  const Complex flux = mu0 / (1e7 * conductor.wire_impedance(0.01));
  expect_exact(rod.point()["total.mean_loss"], -50 * pi * flux.imag());
}

TEST(PeriodicStates, ASourceThatDoesNotRepeatIsRefused) {
  TestFiles files;
  EXPECT_THAT(
      refusal_of(files.write("case.toml", strip_case(periodic, iron, "current = 'sin(120 * pi * t)'", 1e-3))),
      HasSubstr("period"));
}

TEST(PeriodicStates, AFluxThatNeverSettlesIsNamed) {
  TestFiles files;
  const auto with = [&](const std::string& voltage) {
    return solve_all(
        files.write("case.toml", strip_case(periodic, iron, "voltage = '" + voltage + "'", 1e-3)));
  };
  EXPECT_THAT(with("sin(100 * pi * t)").warnings, Contains(HasSubstr("never dies away")));
  EXPECT_THAT(with("1 + sin(100 * pi * t)").points.at(0).shortfall, HasSubstr("no periodic state"));
}

}  // namespace
}  // namespace eddy2d
