#include <fmt/core.h>
#include <gmock/gmock.h>

#include "benchmarks/motion/reference.h"
#include "tests/support/drawn_case.h"
#include "tests/support/histories.h"

namespace eddy2d {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr double apart = 0.01;
/// The force between the two wires, times their distance.
constexpr double push = mu0 * 1e6 / (2 * pi);

/// Two round wires on the x axis, with opposite currents.
DrawnCase wires(const std::string& problem, const std::string& bodies) {
  Drawing drawing;
  const int left = drawing.circle({-apart / 2, 0}, 0.002);
  const int right = drawing.circle({apart / 2, 0}, 0.002);
  drawing.fill("left", {left});
  drawing.fill("right", {right});
  drawing.fill("air", {drawing.circle({}, 0.04, "rim"), left, right});
  return {drawing, "problem = { formulation = 'planar', " + problem + R"( }
    regions.'*'.material = 'air'
    boundaries.rim.type = 'open'
    windings.line = { kind = 'stranded', turns = 1, go = ['left'], return = ['right'], current = 1000 }
    )" + bodies};
}

TEST(Travelling, AlongTheGapAndPastTheOther) {
  for (const Vec2 shift : {Vec2{0.02, 0}, {-0.0057, 0}, {0, 0.025}, {0.003, -0.004}}) {
    const DrawnCase pair = wires(
        "analysis = 'static'",
        fmt::format("bodies.wire = {{ regions = ['right'], displacement = [{}, {}] }}", shift.x, shift.y));
    SCOPED_TRACE(fmt::format("{}, {}", shift.x, shift.y));
    const ResultPoint point = solve(pair.file(), {}, 1e-4);
    const Vec2 between = Vec2{apart, 0} + shift;
    const Vec2 force = push / dot(between, between) * between;
    expect_agrees(point["wire.force_x"], force.x, 1e-4, length(force));
    expect_agrees(point["wire.force_y"], force.y, 1e-4, length(force));
    expect_agrees(point["line.inductance"], mu0 / pi * (0.25 + std::log(length(between) / 0.002)), 1e-4);
  }
}

TEST(Travelling, TwoBodiesFlyApartUntilTheirStops) {
  const DrawnCase pair = wires("analysis = 'transient', output_times = [0.01, 0.02, 0.05]", R"(
    accuracy.results = ['*.position', '*.velocity', 'total.*energy']
    bodies.one = { regions = ['left'], mechanics = { along = 'x', mass = 1, stops = [-0.006, 0] } }
    bodies.other = { regions = ['right'], mechanics = { along = 'x', mass = 1, stops = [0, 0.006] } })");
  const Results results = solve_all(pair.file(), {}, 1e-3);
  const auto exact = [](double time) {
    const Phase free = follow(
        {}, [](Phase at) { return push / (apart + 2 * at.position); }, time);
    return free.position < 0.006 ? free : Phase{0.006, 0};
  };
  expect_history(results, "other.position", [&](double time) { return exact(time).position; });
  expect_history(results, "one.velocity", [&](double time) { return -exact(time).velocity; });
  expect_history(results, "total.mechanical_energy",
                 [&](double time) { return push * std::log1p(2 * exact(time).position / apart); });
  for (const ResultPoint& point : results.points) expect_energy_balance(point);
}

TEST(Travelling, ARingAboutTheAxisInducesAVoltage) {
  TestFiles files;
  files.write("rings.geo", R"(
    SetFactory("OpenCASCADE");
    Disk(1) = {0, -10, 0, 3}; Disk(2) = {8, 0, 0, 1}; Disk(3) = {0, 0, 0, 30}; Rectangle(4) = {-40, -40, 0, 40, 80};
    BooleanDifference{ Surface{1, 3}; Delete; }{ Surface{4}; Delete; }
    BooleanFragments{ Surface{:}; Delete; }{}
    air[] = Surface{:}; air[] -= {1, 2};
    Physical Surface("ball") = {1}; Physical Surface("loop") = {2}; Physical Surface("air") = air[];
    far[] = Abs(CombinedBoundary{ Surface{:}; }); far[] -= Curve In BoundingBox{-1, -40, -1, 1, 40, 1};
    Physical Curve("far") = far[];
  )");
  const Results results = solve_all(files.write("case.toml", R"(
    mesh = { file = 'rings.geo', unit = 'mm' }
    problem = { formulation = 'axisymmetric', analysis = 'transient', output_times = [0.006, 0.014, 0.02] }
    accuracy.results = ['coil.voltage']
    materials.magnet.remanence = 1
    regions = { ball = { material = 'magnet', magnetisation_angle = 90 }, loop.material = 'air', air.material = 'air' }
    windings.coil = { kind = 'stranded', turns = 1, go = ['loop'], current = 0 }
    boundaries.far.type = 'open'
    bodies.magnet = { regions = ['ball'], displacement = [0, 't'] })"));
  // The flux of a dipole, averaged over the loop's section by Gauss's rule in the square of the radius.
  expect_history(results, "coil.voltage", [](double time) {
    double sum = 0;
    for (const double share : {0.5 - std::sqrt(1.0 / 12), 0.5 + std::sqrt(1.0 / 12)}) {
      for (int k = 0; k < 12; ++k) {
        const Vec2 at = Vec2{0.008, 0.01 - time} + polar_point(0.001 * std::sqrt(share), 30 * k);
        sum += 2 * pi * std::pow(0.003, 3) * square(at.x) * at.y / std::pow(length(at), 5) / 24;
      }
    }
    return sum;
  });
}

TEST(Travelling, AGivenMotionThatHitsIsRefused) {
  EXPECT_THAT(wires("analysis = 'transient', output_times = [0.01]",
                    "bodies.wire = { regions = ['right'], displacement = ['-t', 0] }")
                  .refusal(),
              AllOf(HasSubstr("'wire'"), HasSubstr("'left'"), HasSubstr("t = 0.00")));
}

TEST(Travelling, ACollisionStopsTheRunAndKeepsWhatCameBefore) {
  const DrawnCase pair =
      wires("analysis = 'transient', output_times = [0.002, 0.1]",
            "bodies.wire = { regions = ['right'], mechanics = { along = 'x', mass = 1, load = -200 } }");
  const Results results = solve_all(pair.file(), {}, 1e-2);
  ASSERT_EQ(results.points.size(), 1U);
  EXPECT_THAT(results.points[0].shortfall,
              AllOf(HasSubstr("'wire'"), HasSubstr("'left'"), HasSubstr("t = 0.008")));
  EXPECT_NEAR(results.points[0]["wire.position"].value.real(), -180 * square(0.002) / 2, 1e-5);
}

TEST(Travelling, BadKeysAreRefused) {
  const auto refusal = [](const std::string& problem, const std::string& keys) {
    return wires(problem, "bodies.wire = { regions = ['right'], " + keys + " }").refusal();
  };
  const std::string transient = "analysis = 'transient', output_times = [1]";
  EXPECT_THAT(refusal("analysis = 'static'", "mechanics = { along = 'x', mass = 1 }"),
              HasSubstr("transient"));
  EXPECT_THAT(refusal(transient, "angle = 1, displacement = [0, 1]"), HasSubstr("give one of"));
  EXPECT_THAT(refusal(transient, "mechanics = { along = 'x', mass = 1, inertia = 1 }"), HasSubstr("inertia"));
  EXPECT_THAT(refusal(transient, "mechanics = { along = 'x', mass = 1, stops = [1, 2] }"),
              HasSubstr("outside them"));
}

TEST(Travelling, ALinearMachineGoesOnIntoTheNextPeriod) {
  Drawing drawing;
  drawing.fill("mover", {drawing.box({0, 0}, {0.1, 0.01}, {"back", "right", "", "left"})});
  drawing.fill("air", {drawing.box({0, 0.01}, {0.1, 0.02}, {"", "right", "top", "left"})});
  const Results results = DrawnCase(drawing, R"toml(
    parameters.shift = 0
    sweep.shift = [0.03, 0.27]
    problem = { formulation = 'planar', analysis = 'static' }
    regions = { mover = { material = 'air', current_density = '1e6 * cos(10 * pi * x)' }, air.material = 'air' }
    boundaries = { back.type = 'flux_normal', top.type = 'flux_normal', left = { type = 'antiperiodic', partner = 'right' } }
    windings.stator = { kind = 'stranded', sheet = 'top', turns_density = 'cos(10 * pi * x)', current = 1e4 }
    bodies.slider = { regions = ['mover'], displacement = ['shift', 0] })toml")
                              .results();
  const double k = 10 * pi;
  const double most = mu0 * 1e4 * 1e6 * 0.05 * std::sinh(0.01 * k) / (k * std::sinh(0.02 * k));
  for (const ResultPoint& point : results.points)
    expect_exact(point["slider.force_x"], -most * std::sin(k * point.parameter("shift")), 2 * most);
}

}  // namespace
}  // namespace eddy2d
