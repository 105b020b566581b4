#include <gtest/gtest.h>

#include <map>

#include "benchmarks/composite-ring/reference.h"
#include "benchmarks/disk-brake/reference.h"
#include "benchmarks/round-probe/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

DiskBrake brake_of(const ResultPoint& point) {
  return {point.parameter("disk_radius") / 100,
          point.parameter("pole_radius") / 100,
          point.parameter("pole_offset") / 100,
          point.parameter("sigma") * point.parameter("thickness"),
          point.parameter("speed"),
          point.parameter("b0")};
}

TEST(DiskBrake, StreamFunctionAndTorqueOfOnePoleAndTwo) {
  Comparison run("disk-brake/permanent-magnets.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const DiskBrake brake = brake_of(point);
    const double second = point.parameter("second_pole");
    run.check(point["disk.torque"], -brake.torque(second));
    run.check(point["total.loss"], brake.speed * brake.torque(second));

    std::vector<std::pair<Value, double>> pairs;
    double largest = 0;
    for (const Value& value : point.line_values) {
      if (value.quantity != "stream_function") continue;
      const Vec2 position = value.on_line.value_or(LinePlace{}).position;
      pairs.emplace_back(value,
                         brake.stream_function(position) + second * brake.stream_function(-1 * position));
      largest = std::max(largest, std::abs(pairs.back().second));
    }
    EXPECT_FALSE(pairs.empty());
    for (const auto& [value, reference] : pairs) run.check(value, reference, largest);
  }
}

TEST(DiskBrake, ASlowElectromagnetHasSmythesTorqueAndDemagnetisation) {
  for (const double yoke : {0.0, 1e6}) {
    Comparison run("disk-brake/electromagnet.toml", {{"speed", 0.1}, {"yoke", yoke}});
    const ResultPoint& point = run.points().front();
    const DiskBrake brake = brake_of(point);
    const double gap = point.parameter("gap");
    // Both formulas leave out terms of the order of the square of the magnetic Reynolds number.
    const double doubt =
        square(mu0 * brake.conductance * brake.speed * brake.offset * brake.pole_radius / gap);
    run.check(point["disk.torque"], -brake.torque(), 0, doubt);
    run.check(point["total.energy"], brake.motional_reluctance(gap) * square(brake.flux()) / 2, 0, doubt);
  }
}

double braking_torque(const ResultPoint& point) { return -point["disk.torque"].value.real(); }

void expect_same_torque(const ResultPoint& a, const ResultPoint& b) {
  EXPECT_NEAR(braking_torque(a) / braking_torque(b), 1,
              relative_error(a["disk.torque"]) + relative_error(b["disk.torque"]));
}

TEST(DiskBrake, AnElectromagnetsTorqueLevelsOffAndConductivityOnlyScalesTheSpeed) {
  for (const double yoke : {0.0, 1e6}) {
    const Comparison good("disk-brake/electromagnet.toml", {{"yoke", yoke}});
    const std::vector<ResultPoint>& points = good.points();
    for (const ResultPoint& point : points) {
      SCOPED_TRACE(settings_of(point));
      const DiskBrake brake = brake_of(point);
      const double gap = point.parameter("gap");
      const Value& loss = point["total.loss"];
      EXPECT_NEAR(braking_torque(point) * brake.speed / loss.value.real(), 1,
                  relative_error(loss) + relative_error(point["disk.torque"]));
      std::printf("yoke %g, %g rad/s: %.4f N m; Smythe %.4f N m, with his peak of %.4f N m at %.1f rad/s\n",
                  yoke, brake.speed, braking_torque(point), brake.electromagnet_torque(gap, yoke),
                  9.0 / 16 * brake.torque() * brake.peak_speed(gap, yoke) / brake.speed,
                  brake.peak_speed(gap, yoke));
    }
    // The speeds are evenly spaced in their logarithm.
    const auto rise = [&](std::size_t i) {
      return braking_torque(points[i]) - braking_torque(points[i - 1]);
    };
    EXPECT_LT(rise(points.size() - 1), rise(points.size() - 2));

    const ResultPoint& fast = points.back();
    expect_same_torque(
        fast, solve("benchmarks/disk-brake/electromagnet.toml", {{"yoke", yoke},
                                                                 {"sigma", fast.parameter("sigma") / 3},
                                                                 {"speed", 3 * fast.parameter("speed")}}));
  }
}

TEST(DiskBrake, WidePolesGiveAPeakThatDoesNotDependOnConductivity) {
  Comparison run("disk-brake/wide-poles.toml");
  std::map<double, const ResultPoint*> peaks;
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    run.check(point["disk.torque"], -brake_of(point).torque_under_wide_poles(point.parameter("gap")));
    const ResultPoint*& peak = peaks[point.parameter("sigma")];
    if (peak == nullptr || braking_torque(point) > braking_torque(*peak)) peak = &point;
  }
  const ResultPoint& good = *peaks.at(5.8e7);
  const ResultPoint& poor = *peaks.at(2.9e7);
  expect_same_torque(good, poor);
  EXPECT_EQ(poor.parameter("speed"), 2 * good.parameter("speed"));
  EXPECT_LT(poor.parameter("speed"), run.points().back().parameter("speed"));
  std::printf("greatest torque %.5f N m at %g and %g rad/s\n", braking_torque(good), good.parameter("speed"),
              poor.parameter("speed"));
}

TEST(CompositeRing, LossAndDragAgainstFibreAngleAndLength) {
  Comparison run("composite-ring/angle-and-length.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const CompositeRing ring{point.parameter("width"),     point.parameter("height"),
                             point.parameter("thickness"), point.parameter("along"),
                             point.parameter("across"),    point.parameter("angle")};
    const double loss = ring.loss(point.parameter("speed"), point.parameter("b0"));
    run.check(point["total.loss"], loss);
    run.check(point["ring.force_x"], -loss / point.parameter("speed"));
  }
}

TEST(RoundProbe, TheEddiesAreEllipsesAlongTheFibres) {
  Comparison run("round-probe/pattern.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double radius = point.parameter("radius");
    const RoundProbe probe{radius,
                           point.parameter("half_width"),
                           point.parameter("thickness"),
                           point.parameter("along"),
                           point.parameter("across"),
                           2 * pi * point.parameter("frequency"),
                           point.parameter("b0")};
    run.check(point["total.loss"], probe.loss());
    const auto stream = [&](const std::string& name, Vec2 position) {
      const Value& value = point[name + ".stream_function"];
      run.check(value, probe.stream_function(position));
      return value.value.imag();
    };
    stream("outside", {2 * radius, radius});
    const double centre = stream("centre", {});
    const double elongation =
        std::sqrt((stream("across", {0, radius / 2}) - centre) / (stream("along", {radius / 2, 0}) - centre));
    std::printf("anisotropy %g: elongation %.4f\n", point.parameter("anisotropy"), elongation);
    // The plate's edge changes the endless plate's figure by less than (radius / half_width)^4.
    EXPECT_NEAR(elongation / std::pow(point.parameter("anisotropy"), 0.25), 1,
                std::pow(radius / probe.half_width, 4));
  }
}

}  // namespace
}  // namespace eddy2d
