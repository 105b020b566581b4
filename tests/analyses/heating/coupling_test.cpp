#include <gmock/gmock.h>

#include "tests/analyses/heating/heated_bar.h"
#include "tests/support/histories.h"

namespace eddy2d {
namespace {

const char* const warming_metal =
    "conductivity = 1e6\ntemperature_coefficient = 0.004\nthermal_conductivity = 20\ndensity = "
    "8000\nspecific_heat = 500";

/// Two results of one thing must agree within their bars.
void expect_same(const Value& a, const Value& b) {
  EXPECT_LE(std::abs(a.value - b.value), a.error.value_or(0) + b.error.value_or(0)) << a.name();
}

TEST(HeatCoupling, ARampOfVoltageAcrossARisingResistance) {
  HeatedBar bar;
  bar.material = warming_metal;
  bar.winding = "voltage = 'min(t, 10)'";
  bar.accuracy = "tolerance = 1e-5\nresults = ['*temperature', 'bar.resistance', '*_energy']";
  const Results results = bar.solve();
  ASSERT_TRUE(results.converged());
  // C R (1 + alpha rise) d rise = U^2 dt
  const auto rise = [](double squares) {
    return (std::sqrt(1 + 0.008 * squares / (HeatedBar::resistance * HeatedBar::capacity)) - 1) / 0.004;
  };
  const double last = rise(1000.0 / 3 + 1000);
  expect_agrees(results.points[0]["body.mean_temperature"], 20 + rise(125.0 / 3), 1e-5, 20 + last);
  expect_agrees(results.points[1]["bar.resistance"], HeatedBar::resistance * (1 + 0.004 * last), 1e-5);
  expect_agrees(results.points[1]["total.input_energy"], HeatedBar::capacity * last, 1e-5);
}

TEST(HeatCoupling, ASwitchInACircuitOfPhasors) {
  HeatedBar bar;
  bar.problem = "frequency = 1\namplitude = 'rms'\noutput_times = [0, 5, 20]";
  bar.winding = "nodes = ['c', '0']";
  bar.more = R"toml([circuit]
    supply = { kind = "voltage", nodes = ["a", "0"], value = { magnitude = 6, phase = 70 } }
    relay = { kind = "switch", nodes = ["a", "b"], closed = "t > 2 && t < 12" }
    choke = { kind = "inductor", nodes = ["b", "c"], value = 0.002 })toml";
  const Results results = bar.solve();
  ASSERT_TRUE(results.converged());
  const double loss = 36 * HeatedBar::resistance / std::norm(Complex(HeatedBar::resistance, 2 * pi * 0.002));
  // The bar's own inductance is below 1e-4 of the choke's.
  expect_agrees(results.points[1]["total.stored_heat"], 3 * loss, 1e-5, 10 * loss, 2e-5);
  expect_agrees(results.points[2]["total.stored_heat"], 10 * loss, 1e-5, 0, 2e-5);
  EXPECT_EQ(results.points[0]["body.max_temperature"].value, 20.0);
  EXPECT_NEAR(results.points[1]["bar.resistance"].value.real(), HeatedBar::resistance, 1e-9);
  EXPECT_EQ(results.points[2].find("bar.impedance"), nullptr);
}

TEST(HeatCoupling, WarmRoundWireHasTheSkinAndProximityLossOfItsTemperature) {
  HeatedBar bar;
  bar.problem = "frequency = 3e5";
  bar.material = "base = 'copper'\nthermal_conductivity = 5";
  bar.winding = "current = 1e-4\nstrand_diameter = 5e-4\nstrands = 100";
  bar.heat = "surfaces.top.temperature = 180";
  bar.accuracy = "tolerance = 1e-5\nresults = ['bar.impedance']";
  TestFiles files;
  const ResultPoint at_one_temperature = solve(files.write("harmonic.toml", R"toml(
    parameters = { width = 0.01, height = 0.004 }
    mesh = { file = "@/meshes/rectangle.geo", unit = "m" }
    problem = { formulation = "planar", analysis = "harmonic", frequency = 3e5 }
    regions.body = { material = "copper", temperature = 180 }
    windings.bar = { kind = "stranded", go = ["body"], turns = 1, current = 1e-4, strand_diameter = 5e-4, strands = 100 }
  )toml"),
                                               {}, 1e-5);
  expect_same(bar.solve().points.at(0)["bar.impedance"], at_one_temperature["bar.impedance"]);
}

// The field along a plate is the unknown of one formulation, and the curl of the other's.
TEST(HeatCoupling, AFadingCurveGivesTheSameInTwoFormulations) {
  const auto solve_as = [](const std::string& formulation, const std::string& rest) {
    TestFiles files;
    files.write("strip.geo", R"(
      Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 2, 0}; Point(4) = {0, 2, 0};
      Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
      Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
      Physical Surface("body") = {1};
      Physical Curve("face") = {2}; Physical Curve("ends") = {1, 3}; Physical Curve("middle") = {4};
    )");
    return solve_all(files.write("strip.toml", R"toml(
      mesh = { file = "strip.geo", unit = "mm" }
      accuracy = { tolerance = 1e-2, results = ["body.*_temperature", "body.loss"] }
      materials.steel = { conductivity = 1e6, bh_curve = [[2e3, 1], [1e4, 1.5], [1e5, 1.9]], curie_temperature = 400, curie_width = 60, thermal_conductivity = 30, density = 8000, specific_heat = 500 }
      heat.regions = ["body"]
      problem = { analysis = "heating", frequency = 5e3, output_times = [3, 8], formulation = ")toml" +
                                                   formulation + "\" }\n[boundaries]\n" + rest));
  };
  const Results axial =
      solve_as("axial",
               "face = { type = 'field', h = 5e4 }\nends.type = 'symmetry'\nmiddle.type = 'symmetry'\n"
               "[regions]\nbody.material = 'steel'");
  const Results planar = solve_as("planar",
                                  "face = { type = 'surface_current', k = 5e4 }\nends.type = 'flux_normal'\n"
                                  "[regions]\nbody = { material = 'steel', ends = 'shorted' }");
  ASSERT_TRUE(axial.converged() && planar.converged());
  for (const int i : {0, 1}) {
    for (const char* name : {"body.mean_temperature", "body.max_temperature", "body.loss"})
      expect_same(axial.points[i][name], planar.points[i][name]);
  }
  const ResultPoint& last = planar.points.back();
  EXPECT_LT(last["body.loss"].value.real(), planar.points.front()["body.loss"].value.real() / 2);
  const double stored = last["total.stored_heat"].value.real();
  EXPECT_NEAR(last["total.dissipated_energy"].value.real(), stored, 1e-3 * stored);
}

// Steel with a curve is iterated on by other code than a material with a permeability.
TEST(HeatCoupling, AStraightCurveInASolidTurnActsAsItsPermeability) {
  const auto solve_with = [](const std::string& law) {
    TestFiles files;
    files.write("ring.geo", R"(
      Point(1) = {4, 0, 0}; Point(2) = {7, 0, 0}; Point(3) = {7, 2, 0}; Point(4) = {4, 2, 0};
      Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
      Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
      Physical Surface("body") = {1};
    )");
    return solve_all(files.write("ring.toml", R"toml(
      mesh = { file = "ring.geo", unit = "mm" }
      problem = { formulation = "axisymmetric", analysis = "heating", frequency = 5e3, output_times = [4] }
      accuracy.results = ["body.*_temperature", "turn.current"]
      regions.body.material = "metal"
      windings.turn = { kind = "solid", go = ["body"], voltage = 1 }
      heat.regions = ["body"]
      [materials.metal]
      )toml" + law + "\n" + warming_metal));
  };
  const Results plain = solve_with("relative_permeability = 50");
  const Results steel = solve_with("bh_curve = [[1e4, 0.62831853], [1e5, 6.2831853]]");
  ASSERT_TRUE(plain.converged() && steel.converged());
  EXPECT_GT(plain.points[0]["body.mean_temperature"].value.real(), 200);
  for (const char* name : {"body.mean_temperature", "body.max_temperature", "turn.current"})
    expect_same(plain.points[0][name], steel.points[0][name]);
}

TEST(HeatCoupling, ACurieTemperatureActsInAHarmonicAnalysisToo) {
  TestFiles files;
  const auto file = files.write("hot.toml", R"toml(
    parameters.celsius = 20
    mesh = { file = "@/benchmarks/heating/round-bar.geo", unit = "mm" }
    problem = { formulation = "axial", analysis = "static" }
    materials.steel = { conductivity = [[0, 5e6], [1000, 1e6]], relative_permeability = 101, curie_temperature = 750 }
    regions.body = { material = "steel", temperature = "celsius" }
    boundaries.rim = { type = "field", h = 1 }
  )toml");
  expect_agrees(solve(file)["total.flux"], 101 * mu0 * pi * 4e-4, 1e-3);
  expect_agrees(solve(file, {{"celsius", 700}})["total.flux"], 51 * mu0 * pi * 4e-4, 1e-3);
}

}  // namespace
}  // namespace eddy2d
