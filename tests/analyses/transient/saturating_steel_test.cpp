#include <fmt/core.h>
#include <gmock/gmock.h>

#include "benchmarks/effective-permeability/reference.h"
#include "constitutive/bh_curve.h"
#include "tests/support/histories.h"
#include "tests/support/program.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;
using Points = std::vector<BhPoint>;

// Made up, with the traits of measured curves.
const Points with_a_toe{{0, 0},     {25, 0.01},   {100, 0.06},  {200, 0.3},
                        {400, 0.9}, {1000, 1.35}, {5000, 1.65}, {1e5, 2.15}};
const Points nearly_square{{0, 0}, {1, 0.02}, {2, 0.7}, {3, 0.74}, {100, 0.76}, {1e4, 0.775}};
const Points ending_early{{0, 0}, {100, 0.5}, {200, 0.95}};

TEST(BhCurve, IsSmoothAndMonotoneThroughItsPoints) {
  for (const Points& points : {with_a_toe, nearly_square, ending_early}) {
    const BhCurve curve(points);
    for (const auto& [h, b] : points) {
      EXPECT_NEAR(curve.flux_density(h).value, b, 1e-14);
      EXPECT_NEAR(curve.flux_density(h * (1 - 1e-13)).slope / curve.flux_density(h * (1 + 1e-13)).slope, 1,
                  1e-6);
    }
    for (int i = 0; i < 2500; ++i) {
      const double h = 1e-3 * std::exp(0.01 * i);
      const auto [b, slope] = curve.flux_density(h);
      const double dh = 1e-6 * h;
      ASSERT_GE(slope, mu0) << h;
      ASSERT_NEAR((curve.flux_density(h + dh).value - curve.flux_density(h - dh).value) / (2 * dh), slope,
                  1e-4 * slope)
          << h;
      ASSERT_NEAR((curve.coenergy(h + dh) - curve.coenergy(h - dh)) / (2 * dh), b, 1e-7 * b) << h;
      ASSERT_NEAR(curve.field_strength(b).value, h, 1e-9 * h);
      ASSERT_NEAR(curve.field_strength(b).slope * slope, 1, 1e-4) << h;
    }
    EXPECT_NEAR(curve.flux_density(1e9).slope / mu0, 1, 1e-6);
    EXPECT_LE(curve.flux_density(1e9).value - mu0 * 1e9, 1.25 * points.back().b);
  }
}

TEST(BhCurve, FollowsASmoothLawAndItsFundamental) {
  Points points{{0, 0}};
  for (int i = 0; i < 130; ++i) points.push_back({std::exp(0.1 * i), soft_steel_b(std::exp(0.1 * i))});
  const BhCurve curve(points);
  const BhCurve effective = curve.fundamental();
  for (const double h : {7, 90, 500, 3000, 80000}) {
    // A cubic spline's error is about (0.1)^4 / 384 times a small factor.
    EXPECT_NEAR(curve.flux_density(h).value / soft_steel_b(h), 1, 3e-6);
    EXPECT_NEAR(effective.flux_density(h).value / soft_steel_fundamental(h), 1, 3e-6);
  }
}

/// Steel that fills a slot in ideal iron, and carries a uniform current. By Ampère's law H rises evenly from
/// zero at its back to `field` at its mouth, whatever the curve.
class SteelSlot : public testing::Test {
 protected:
  std::filesystem::path write(const Points& points, const std::string& problem, const std::string& drive) {
    std::string table;
    for (const auto& [h, b] : points) table += fmt::format("{},{}\n", h, b);
    files_.write("steel.csv", "H,B\n" + table);
    return files_.write("slot.toml", fmt::format(R"(
      mesh = {{ file = '@/meshes/rectangle.geo', unit = 'm' }}
      problem = {{ formulation = 'planar', {} }}
      materials.steel.bh_curve = 'steel.csv'
      regions.body.material = 'steel'
      windings.coil = {{ kind = 'stranded', turns = 1, go = ['body'], {} }}
      boundaries = {{ left.type = 'flux_normal', top.type = 'flux_normal', bottom.type = 'flux_normal' }})",
                                                 problem, drive));
  }

  /// The integral of x B(field x) over the slot.
  static double linkage(const BhCurve& curve, double field) {
    constexpr int steps = 100000;
    double sum = 0;
    for (int i = 0; i < steps; ++i) {
      const double x = (i + 0.5) / steps;
      sum += x * curve.flux_density(field * x).value / steps;
    }
    return sum;
  }

  TestFiles files_;
};

TEST_F(SteelSlot, NewtonGoesFromTheSteepPartToDeepSaturation) {
  for (const Points& points : {with_a_toe, ending_early}) {
    for (const double field : {1.5, 300.0, 2e4, 6e4, 3e6}) {
      SCOPED_TRACE(field);
      const std::string drive = fmt::format("current = {}", field);
      const BhCurve curve(points);
      expect_agrees(solve(write(points, "analysis = 'static'", drive))["coil.flux_linkage"],
                    linkage(curve, field), 1e-3, 0, 1e-7);
      expect_agrees(solve(write(points, "analysis = 'harmonic', frequency = 50", drive))["coil.flux_linkage"],
                    linkage(curve.fundamental(), field), 1e-3, 0, 1e-7);
    }
  }
}

TEST_F(SteelSlot, ACurrentJumpsIntoDeepSaturationAndReverses) {
  const Results results = solve_all(write(with_a_toe, "analysis = 'transient', output_times = [1, 2]",
                                          "current = 't < 1.5 ? 5e4 * t : -150 * t'"),
                                    {}, 1e-2);
  const BhCurve curve(with_a_toe);
  expect_history(results, "coil.flux_linkage",
                 [&](double t) { return t < 1.5 ? linkage(curve, 5e4) : -linkage(curve, 300); });
}

TEST_F(SteelSlot, WarnsWithTheAreaBeyondTheData) {
  EXPECT_THAT(solve_all(write(ending_early, "analysis = 'static'", "current = 190")).warnings,
              testing::IsEmpty());
  const Results results = solve_all(write(ending_early, "analysis = 'static'", "current = 800"));
  ASSERT_EQ(results.warnings.size(), 1U);
  EXPECT_THAT(results.warnings[0], HasSubstr("m^2 of region 'body' the field lies beyond the B-H data"));
  // The area is counted by quadrature points.
  EXPECT_NEAR(std::stod(results.warnings[0].substr(3)), 1 - 200.0 / 800, 0.05);
}

TEST_F(SteelSlot, FailureToConvergeIsStatusThree) {
  // B rises by 1.5 T within 1e-12 of H, which double precision cannot follow.
  const Points cliff{{0, 0}, {100, 0.001}, {100 + 1e-10, 1.5}, {1e5, 1.7}};
  for (const std::string problem : {"analysis = 'static'", "analysis = 'transient', output_times = [1]"}) {
    const ProgramRun run =
        run_program({"run", write(cliff, problem, "current = 300"), "--output", files_ / "out"});
    EXPECT_EQ(run.status, 3);
    EXPECT_THAT(run.errors, HasSubstr("Newton's method did not converge"));
    EXPECT_THAT(contents_of(files_ / "out/results.json"), HasSubstr("not_converged"));
  }
}

}  // namespace
}  // namespace eddy2d
