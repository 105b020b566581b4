#include <gmock/gmock.h>

#include "benchmarks/laminated-core/reference.h"
#include "tests/support/solving.h"
#include "tests/support/strip_case.h"

namespace eddy2d {
namespace {

using testing::Contains;
using testing::HasSubstr;

constexpr double omega = 2 * pi * 50;
const std::string at_50_hz = "analysis = 'harmonic', frequency = 50";
const std::string steel = "conductivity = 2e6, relative_permeability = 2000, ";

class Cores : public testing::Test {
 protected:
  ResultPoint solve_case(const std::string& text) { return solve(files.write("case.toml", text)); }
  Results solve_transient(const std::string& text) {
    Results results = solve_all(files.write("case.toml", text));
    EXPECT_TRUE(results.converged());
    return results;
  }

  TestFiles files;
};

TEST_F(Cores, ALossAngleActsOnTheFieldAndTheImpedance) {
  for (const double thickness : {1e-4, 4e-3}) {
    const SheetStack stack{thickness, 0.9, 2e6, std::polar(2000.0, -pi / 9)};
    const std::string sample =
        steel +
        fmt::format("loss_angle = 20, lamination = {{ thickness = {}, stacking_factor = 0.9 }}", thickness);
    const ResultPoint point = solve_case(strip_case(at_50_hz, sample, "current = 100", 1e-6));
    const Complex impedance = Complex(0, omega) * stack.permeability(omega) * strip_volume;
    const double loss = impedance.real() * square(100) / 2;
    expect_agrees(point["coil.impedance"], impedance, 1e-6);
    expect_agrees(point["total.loss"], loss, 1e-6);
    expect_agrees(point["total.input_power"], loss, 1e-6);

    // The same sheet, meshed, splits its loss in the same way.
    const ResultPoint sheet = solve(
        files.write("sheet.toml",
                    square_case("formulation = 'axial', " + at_50_hz, steel + "loss_angle = 20", 1e-6) + R"(
[boundaries]
left = { type = "field", h = 100 }
right = { type = "field", h = 100 }
top.type = "symmetry"
bottom.type = "symmetry")"),
        {{"width", thickness}, {"height", thickness}});
    const double share = square(thickness) / (0.9 * strip_volume);
    expect_agrees(sheet["total.flux"], 100.0 * square(thickness) * stack.steel_permeability(omega), 1e-6);
    for (const char* name : {"total.loss", "total.eddy_loss", "total.loss_angle_loss"})
      expect_agrees(sheet[name], share * point[name].value, 1e-6, 0, 1e-9);
  }
}

TEST_F(Cores, ALossAngleKeepsThePowerBalanceInSolidSaturatingSteel) {
  const ResultPoint point =
      solve_case(strip_case("analysis = 'harmonic', frequency = 1", "base = 'mild_steel', loss_angle = 10",
                            "current = 2000", 1e-3));
  const Value& input = point["total.input_power"];
  EXPECT_GT(point["total.loss_angle_loss"].value.real(), 0.1 * input.value.real());
  expect_agrees(point["total.loss"], input.value, 1e-3, 0, input.error.value_or(0) / input.value.real());
}

TEST_F(Cores, ThePowerLawUsesThePeakInTheSteelAndStaysOutOfTheImpedance) {
  const SheetStack stack{1e-4, 0.9, 2e6, 2000};
  const std::string sample =
      steel +
      "lamination = { thickness = 1e-4, stacking_factor = 0.9 }, hysteresis_loss = { k = 130, n = 1.6 }";
  const double peak = 500 * std::abs(stack.steel_permeability(omega));
  const Complex impedance = Complex(0, omega) * stack.permeability(omega) * strip_volume;
  for (const auto& [amplitude, current] : {std::pair{"peak", "500"}, {"rms", "500 / sqrt(2)"}}) {
    const ResultPoint point = solve_case(strip_case(fmt::format("{}, amplitude = '{}'", at_50_hz, amplitude),
                                                    sample, fmt::format("current = '{}'", current), 1e-6));
    // The flux in the insulation is counted with the steel's.
    const double in_insulation = 0.1 / (0.9 * 2000);
    expect_agrees(point["body.hysteresis_loss"], 0.9 * strip_volume * 130 * 50 * std::pow(peak, 1.6), 1e-6, 0,
                  1.01 * 1.6 * in_insulation);
    expect_agrees(point["coil.impedance"], impedance, 1e-6);
    for (const char* name : {"total.loss", "total.eddy_loss", "total.input_power"})
      expect_agrees(point[name], impedance.real() * square(500) / 2, 1e-6);
  }
}

TEST_F(Cores, ATransientsCycleMeanIsTheHarmonicLossOfThinSheets) {
  const std::string sample = steel + "lamination = { thickness = 2e-4, stacking_factor = 0.8 }";
  const double harmonic =
      solve_case(strip_case(at_50_hz, sample, "current = 400", 1e-6))["total.loss"].value.real();
  const Results results =
      solve_transient(strip_case("analysis = 'transient', output_times = [0.0025, 0.0225]", sample,
                                 "current = '400 * sin(100 * pi * t)'", 1e-3));
  const Value& first = results.points.at(0)["total.dissipated_energy"];
  const Value& second = results.points.at(1)["total.dissipated_energy"];
  // The classical term leaves out about a sixtieth of the fourth power of thickness over skin depth.
  const double left_out = square(square(2e-4) * omega * 2000 * mu0 * 2e6 / 2) / 50;
  EXPECT_NEAR(50 * (second.value - first.value).real(), harmonic,
              50 * (first.error.value_or(0) + second.error.value_or(0)) + left_out * harmonic);
}

TEST_F(Cores, SaturatingSheetsHaveTheClassicalLossAndBalanceTheirEnergy) {
  const double stack_peak = 0.96 * 1.5;
  const Results results = solve_transient(
      strip_case("analysis = 'transient', output_times = [0.005, 0.02]", "base = 'electrical_steel'",
                 fmt::format("voltage = '{} * cos(100 * pi * t)'", omega * stack_peak * strip_volume), 1e-3));
  const double power = 0.96 * strip_volume * SheetStack{0.35e-3, 0.96, 2e6}.thin_sheet_loss(1.5, omega);
  const double in_insulation = 1e-4;
  for (const ResultPoint& point : results.points) {
    expect_agrees(point["total.dissipated_energy"], power * point.time.value_or(0), 1e-3, power * 0.02,
                  in_insulation);
    const Value& input = point["total.input_energy"];
    const Value& stored = point["total.energy"];
    const Value& lost = point["total.dissipated_energy"];
    EXPECT_NEAR(input.value.real(), (stored.value + lost.value).real(),
                input.error.value_or(0) + stored.error.value_or(0) + lost.error.value_or(0));
  }
  EXPECT_THAT(results.warnings, Contains(HasSubstr("only in a harmonic or periodic analysis")));
}

TEST_F(Cores, ALossThatIsZeroAtEveryOutputDoesNotHoldUpTheRun) {
  const Results results =
      solve_transient(square_case("formulation = 'planar', analysis = 'transient', output_times = [0.005]",
                                  "base = 'electrical_steel'", 1e-2) +
                      R"toml(
[boundaries]
left = { type = "uniform_field", b = [0, "sin(100 * pi * t)"] }
right = { type = "uniform_field", b = [0, "sin(100 * pi * t)"] }
top.type = "flux_normal"
bottom.type = "flux_normal")toml");
  const double mean_loss = strip_volume * SheetStack{0.35e-3, 0.96, 2e6}.thin_sheet_loss(1, omega);
  expect_agrees(results.points.at(0)["total.loss"], 0, 1e-2, mean_loss);
}

TEST_F(Cores, AStackingFactorDilutesACurve) {
  files.write("curve.csv", "H (A/m),B (T)\n100,0.8\n1000,1.5\n10000,1.8\n");
  const ResultPoint point = solve_case(
      strip_case("analysis = 'static'",
                 "bh_curve = 'curve.csv', lamination = { thickness = 5e-4, stacking_factor = 0.8 }",
                 "current = 1000", 1e-6));
  expect_agrees(point["coil.flux_linkage"], (0.8 * 1.5 + 0.2 * mu0 * 1000) * strip_volume, 1e-6);
}

TEST_F(Cores, ThickSheetsInATransientGetAWarning) {
  const Results results = solve_transient(strip_case("analysis = 'transient', output_times = [0.005]",
                                                     steel + "lamination = { thickness = 5e-3 }",
                                                     "current = 'sin(100 * pi * t)'", 1e-2));
  EXPECT_THAT(results.warnings, Contains(HasSubstr("the classical eddy loss is used")));
}

using Magnets = Cores;

/// Circles of 2, 5 and 15 mm in unbounded air.
std::string rings_case(const std::string& problem, const std::string& rest) {
  return R"(
mesh = { file = "@/meshes/three-circles.geo", unit = "mm" }
accuracy.tolerance = 1e-5
materials.magnet.remanence = 1.2
boundaries.rim.type = "open"
regions.middle.material = "air"
problem = { formulation = "planar", )" +
         problem + " }\n" + rest;
}

TEST_F(Magnets, AHalbachRingHasAUniformFieldInside) {
  const ResultPoint point = solve_case(rings_case("analysis = 'static'", R"toml(
regions.inner.material = "air"
regions.outer = { material = "magnet", magnetisation_angle = "2 * atan2(y, x) * 180 / pi" }
probes.bore.point = [0.001, 0.003])toml"));
  expect_agrees(point["bore.b_x"], 1.2 * std::log(3), 1e-5);
  expect_agrees(point["bore.b_y"], 0, 1e-5, 1.2 * std::log(3));
}

TEST_F(Magnets, AQuadrupolePullsOnADipoleAndFeelsTheReaction) {
  const ResultPoint point = solve_case(rings_case("analysis = 'static'", R"toml(
regions.inner = { material = "magnet", magnetisation_angle = 0 }
regions.outer = { material = "air", current_density = "1e7 * (x^2 - y^2) / (x^2 + y^2)" }
bodies = { magnet.regions = ["inner"], coil.regions = ["outer"] })toml"));
  const double gradient = mu0 * 1e7 * std::log(3) / 2;
  const double force = 1.2 / mu0 * pi * square(0.002) * gradient;
  expect_agrees(point["magnet.force_y"], -force, 1e-5);
  expect_agrees(point["coil.force_y"], force, 1e-5);
}

TEST_F(Magnets, ATransientStartsWithTheirFieldAndNoEddyCurrents) {
  const Results results = solve_transient(rings_case("analysis = 'transient', output_times = [0, 1e-5]", R"(
regions.inner = { material = "ndfeb", magnetisation_angle = 90 }
regions.outer.material = "copper"
probes.centre.point = [0, 0])"));
  const double energy = pi * square(0.002) * square(1.25) / (2 * mu0 * 2.05);
  for (const ResultPoint& point : results.points) {
    expect_agrees(point["centre.b_y"], 1.25 / 2.05, 1e-5);
    expect_agrees(point["total.energy"], energy, 1e-5);
    EXPECT_LT(point["total.dissipated_energy"].value.real(), 1e-10 * energy);
  }
}

TEST_F(Magnets, OneThatMovesIsRefused) {
  EXPECT_THAT(refusal_of(files.write("case.toml", rings_case("analysis = 'static'", R"(
regions.inner = { material = "magnet", magnetisation_angle = 0, angular_velocity = 10 }
regions.outer.material = "copper")"))),
              HasSubstr("work in its frame"));
}

}  // namespace
}  // namespace eddy2d
