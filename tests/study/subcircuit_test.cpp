// The SPICE model of the three bars in a slot, run in ngspice.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

#include "benchmarks/circuits/reference.h"
#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

/// The rows that ngspice writes for `vectors`. The bottom bar is between the node "in" and the ground, and
/// the others are open, at "middle" and "top".
std::vector<std::vector<double>> simulate(const std::string& source, const std::string& analysis,
                                          const std::string& vectors) {
  static const std::string model = solve_all("benchmarks/windings/transformer.toml").subcircuit;
  TestFiles files;
  files.write("bars.cir", model);
  files.write(
      "bench.cir",
      fmt::format(
          "bench\n.include bars.cir\nX1 in 0 middle 0 top 0 bars\n{}\n"
          ".options reltol=1e-6\n.control\nset wr_singlescale\n{}\nwrdata rows {}\nquit\n.endc\n.end\n",
          source, analysis, vectors));
  const ProgramRun run = run_tool({"ngspice", "bench.cir"}, files / ".");
  EXPECT_EQ(run.status, 0) << run.errors;
  std::vector<std::vector<double>> rows;
  std::istringstream lines(contents_of(files / "rows"));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream numbers(line);
    rows.emplace_back(std::istream_iterator<double>(numbers), std::istream_iterator<double>());
  }
  return rows;
}

TEST(Subcircuit, HasTheImpedancesBetweenThePointsOfTheSweepToo) {
  const auto rows = simulate("I1 0 in dc 0 ac 1", "ac dec 7 1 1e5", "v(in) v(middle) v(top)");
  ASSERT_GT(rows.size(), 30U);
  for (const std::vector<double>& row : rows) {
    const auto z = slot_bar_impedances(row.at(0), 5.8e7, 0.3);
    for (std::size_t bar = 0; bar < 3; ++bar) {
      EXPECT_LT(std::abs(Complex(row.at(1 + 2 * bar), row.at(2 + 2 * bar)) - z[bar][0]),
                5e-4 * std::abs(z[0][0]))
          << row[0] << " Hz";
    }
  }
}

TEST(Subcircuit, HasTheStepResponseOfTheField) {
  TestFiles files;
  const Results field = solve_all(files.write("step.toml", R"(
    mesh = { file = '@/meshes/slot-bars.geo', unit = 'mm' }
    problem = { formulation = 'planar', analysis = 'transient', depth = 0.3, output_times = [1e-3, 4e-3, 1e-2] }
    materials.metal.conductivity = 5.8e7
    regions = { 'bar*'.material = 'metal', insulation.material = 'air' }
    windings.bottom = { kind = 'solid', go = ['bar1'], voltage = 1 }
    boundaries = { iron.type = 'flux_normal', mouth.type = 'flux_parallel' })"),
                                  {}, 1e-4);
  const auto rows = simulate("V1 in 0 pwl(0 0 1n 1)", "tran 1m 10m 0 5u\nlinearize", "i(V1)");
  for (const ResultPoint& point : field.points) {
    const double current = point["bottom.current"].value.real();
    EXPECT_NEAR(-rows.at(std::lround(1e3 * point.time.value_or(0))).at(1), current, 1e-3 * current);
  }
}

}  // namespace
}  // namespace eddy2d
