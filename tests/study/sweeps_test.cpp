// Reduced models, kept grids, and points that fail.

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "benchmarks/support/bessel.h"
#include "study/solve_study.h"
#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

constexpr double radius = 1e-3;
constexpr double tolerance = 1e-4;

/// A round wire inside a coaxial return of ten times its radius.
std::string wire_case(const std::string& sweep, const std::string& drive = "current = 'amperes'") {
  return fmt::format(R"(
    parameters = {{ frequency = 1e4, sigma = 5.8e7, amperes = 1 }}
    sweep = {{ {} }}
    mesh = {{ file = '@/meshes/two-circles.geo', unit = 'mm' }}
    problem = {{ formulation = 'planar', analysis = 'harmonic', frequency = 'frequency' }}
    accuracy.tolerance = {}
    materials.metal.conductivity = 'sigma'
    regions = {{ inner.material = 'metal', outer.material = 'air' }}
    windings.wire = {{ kind = 'solid', go = ['inner'], {} }}
  )",
                     sweep, tolerance, drive);
}

Complex wire_impedance(const ResultPoint& point) {
  const double omega = 2 * pi * point.parameter("frequency");
  const double sigma = point.parameter("sigma");
  const Complex gamma = std::sqrt(Complex(0, omega * mu0 * sigma));
  return gamma / (2 * pi * radius * sigma) * scaled_bessel_i(0, gamma * radius) /
             scaled_bessel_i(1, gamma * radius) +
         Complex(0, omega * mu0 / (2 * pi) * std::log(10.0));
}

/// Counts the full solutions, as the progress messages tell them.
class SolutionCounter final : public Log {
 public:
  void progress(const std::string& message) override {
    const std::string reduced = "a reduced model from ";
    if (message.starts_with(reduced)) count += std::stoi(message.substr(reduced.size()));
    if (message.starts_with("point ")) ++count;
  }
  int count = 0;
};

Results solve_with_few_solutions(const std::string& text, int most) {
  TestFiles files;
  SolutionCounter counter;
  Observer nobody;
  Results results = solve_study(read_study(files.write("case.toml", text)), counter, nobody);
  EXPECT_TRUE(results.converged());
  EXPECT_GT(counter.count, 0);
  EXPECT_LE(counter.count, most);
  return results;
}

TEST(ReducedSweep, EveryFrequencyMeetsTheClosedFormInTheOrderGiven) {
  const Results results = solve_with_few_solutions(
      wire_case("frequency = { from = 1e6, to = 1e2, points = 150, scale = 'log' }"), 4);
  ASSERT_EQ(results.points.size(), 150U);
  EXPECT_EQ(results.points.front().parameter("frequency"), 1e6);
  for (const ResultPoint& point : results.points) {
    expect_agrees(point["wire.impedance"], wire_impedance(point), tolerance);
    expect_agrees(point["total.loss"], wire_impedance(point).real() / 2, tolerance);
  }
}

TEST(ReducedSweep, AResonanceIsFound) {
  const double capacitance = 1e-5;
  const Results results =
      solve_with_few_solutions(wire_case("frequency = { from = 1e4, to = 2e5, points = 120 }",
                                         fmt::format("voltage = 1, series_capacitance = {}", capacitance)),
                               4);
  for (const ResultPoint& point : results.points) {
    const Complex in_series(0, -1 / (2 * pi * point.parameter("frequency") * capacitance));
    expect_agrees(point["wire.current"], 1.0 / (wire_impedance(point) + in_series), tolerance);
  }
}

TEST(ReducedSweep, ConductivityAndCurrentScaleToo) {
  for (const char* sweep :
       {"sigma = { from = 1e6, to = 6e7, points = 40 }", "amperes = { from = 0.5, to = 20, points = 40 }"}) {
    for (const ResultPoint& point : solve_with_few_solutions(wire_case(sweep), 2).points) {
      expect_agrees(point["total.loss"],
                    square(point.parameter("amperes")) * wire_impedance(point).real() / 2, tolerance);
    }
  }
}

TEST(ReducedSweep, OneThatIsNotAffineIsInterpolated) {
  std::string text = wire_case("rho = { from = 1e-10, to = 1e-7, points = 80, scale = 'log' }");
  text.replace(text.find("5.8e7"), 5, "'1 / rho'");
  for (const ResultPoint& point : solve_with_few_solutions(text, 30).points)
    expect_agrees(point["wire.impedance"], wire_impedance(point), tolerance);
}

TEST(ReducedSweep, ASlightBendIsNotTakenForAStraightLine) {
  const auto text = wire_case("amperes = { from = 1, to = 2, points = 40 }", "current = 'amperes^1.002'");
  for (const ResultPoint& point : solve_with_few_solutions(text, 12).points) {
    expect_agrees(point["total.loss"],
                  std::pow(point.parameter("amperes"), 2.004) * wire_impedance(point).real() / 2, tolerance);
  }
}

TEST(Sweep, AJumpAtOnePointIsNotSmoothedOver) {
  TestFiles files;
  for (const char* current :
       {"amperes == 7 ? 0.5 : amperes", "amperes - 6.5 * step(0.5 - abs(amperes - 7))"}) {
    const std::string text =
        wire_case("amperes = { from = 1, to = 16, points = 16 }", fmt::format("current = '{}'", current));
    const ResultPoint point = solve_all(files.write("case.toml", text)).points.at(6);
    expect_agrees(point["wire.voltage"], 0.5 * wire_impedance(point), tolerance);
  }
}

TEST(ReducedSweep, ACurrentMayPassThroughZero) {
  for (const ResultPoint& point :
       solve_with_few_solutions(wire_case("amperes = { from = -10, to = 10, points = 21 }"), 3).points) {
    const double amperes = point.parameter("amperes");
    if (amperes == 0) {
      EXPECT_EQ(point["total.loss"].value, 0.0);
    } else {
      expect_agrees(point["wire.voltage"], amperes * wire_impedance(point), tolerance);
    }
  }
}

TEST(ErrorBars, ASmallTotalLossIsNotChargedWithTheErrorOfTheEnergy) {
  TestFiles files;
  const ResultPoint point =
      solve_all(files.write("case.toml", wire_case("frequency = [1e6]"))).points.front();
  expect_agrees(point["total.loss"], wire_impedance(point).real() / 2, tolerance);
  EXPECT_EQ(point["total.loss"].error, point["inner.loss"].error);
}

TEST(Sweep, APointThatFailsLosesNoOther) {
  TestFiles files;
  // At the second point this has no value in half of the conductor, which only the solution finds out.
  const auto file = files.write("case.toml", R"(
    sweep.edge = [-1, 0.5, -2]
    mesh = { file = '@/meshes/rectangle.geo', unit = 'm' }
    problem = { formulation = 'planar', analysis = 'static' }
    regions.body = { material = 'air', current_density = '1 + 0 * sqrt(x - edge)' }
  )");
  for (const char* threads : {"1", "2"}) {
    const ProgramRun run = run_program({"run", file, "--output", files / threads, "--threads", threads});
    EXPECT_EQ(run.status, 3);
    EXPECT_THAT(run.errors, HasSubstr("at edge = 0.5"));
    EXPECT_TRUE(std::filesystem::exists(files / threads / "fields-0002.vtu"));
  }
  const Results results = solve_all(file);
  EXPECT_THAT(results.points[1].shortfall, HasSubstr("not finite"));
  for (const int point : {0, 2}) expect_agrees(results.points[point]["body.current"], 1, 1e-3);
}

TEST(Sweep, KeepsAWarningForEveryPointAndShowsItForAFew) {
  TestFiles files;
  const auto file = files.write("case.toml", R"(
    sweep.frequency = { from = 100, to = 1000, points = 70 }
    mesh = { file = '@/meshes/two-circles.geo', unit = 'mm' }
    problem = { formulation = 'planar', analysis = 'harmonic', frequency = 'frequency' }
    accuracy = { tolerance = 1e-2, results = ['total.loss'] }
    regions.inner = { material = 'copper', ends = 'shorted' }
    regions.outer = { material = 'air', current_density = 1e6 }
    boundaries.rim.type = 'open'
  )");
  EXPECT_THAT(solve_all(file).warnings,
              testing::Contains(HasSubstr("net current of a shorted conductor")).Times(70));
  const ProgramRun run = run_program({"run", file, "--output", files / "out", "--threads", "1"});
  EXPECT_THAT(run.errors, testing::AllOf(HasSubstr("at frequency = 100: the net"), HasSubstr("more like it"),
                                         testing::Not(HasSubstr("at frequency = 1000: the net"))));
}

TEST(Sweep, ALongOneWritesFieldsOnlyOnRequest) {
  TestFiles files;
  const auto file = files.write("case.toml", wire_case("amperes = { from = 1, to = 21, points = 21 }"));
  EXPECT_EQ(run_program({"run", file, "--output", files / "plain"}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(files / "plain/fields-0000.vtu"));
  EXPECT_EQ(run_program({"run", file, "--output", files / "asked", "--fields"}).status, 0);
  EXPECT_THAT(contents_of(files / "asked/fields.pvd"), HasSubstr("fields-0020.vtu"));
  EXPECT_TRUE(std::filesystem::exists(files / "asked/fields-0020.vtu"));
}

}  // namespace
}  // namespace eddy2d
