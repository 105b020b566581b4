#include <gtest/gtest.h>

#include "benchmarks/hysteresis-ring/reference.h"
#include "benchmarks/permanent-magnets/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

TEST(PermanentMagnets, Cylinder) {
  Comparison run("permanent-magnets/cylinder.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double mu_r = point.parameter("mu_r");
    const double radius = 1e-3 * point.parameter("inner_radius");
    const Vec2 applied{point.parameter("applied"), 0};
    const Vec2 own =
        (point.parameter("remanence") * direction_at(point.parameter("angle")) + (mu_r - 1) * applied) /
        (mu_r + 1);
    const Vec2 outside = applied + square(radius / 0.02) * Vec2{own.x, -own.y};
    for (const auto& [probe, b] : {std::pair{"inside", applied + own}, {"outside", outside}}) {
      run.check(point[probe + std::string(".b_x")], b.x, length(b));
      run.check(point[probe + std::string(".b_y")], b.y, length(b));
    }
    run.check(point["magnet.torque"], 2 * pi * square(radius) / mu0 * cross(own, applied));
  }
}

TEST(PermanentMagnets, Sphere) {
  Comparison run("permanent-magnets/sphere.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double remanence = point.parameter("remanence");
    const double radius = 1e-3 * point.parameter("radius");
    const double inside = 2 * remanence / (2 + point.parameter("mu_r"));
    run.check(point["inside.b_y"], inside);
    run.check(point["pole.b_y"], inside * std::pow(radius / 0.02, 3));
    run.check(point["equator.b_y"], -inside * std::pow(radius / 0.02, 3) / 2);
    run.check(point["total.energy"], pi / 3 * std::pow(radius, 3) * remanence * inside / mu0);
  }
}

Tachometer tachometer_of(const ResultPoint& point) {
  return {point.parameter("a"),          point.parameter("d"),
          point.parameter("wavenumber"), point.parameter("remanence"),
          point.parameter("mu_r"),       point.parameter("sigma") * point.parameter("thickness")};
}

TEST(PermanentMagnets, Tachometer) {
  Comparison run("permanent-magnets/tachometer.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double speed = point.parameter("speed");
    const double drag = point.parameter("length") * tachometer_of(point).drag(speed);
    const double force = std::hypot(drag, point["sheet.force_x"].value.real());
    run.check(point["sheet.force_y"], -drag, force);
    run.check(point["magnet.force_y"], drag, force);
    run.check(point["total.loss"], drag * speed);
  }
}

TEST(PermanentMagnets, TachometerAfterASuddenStart) {
  Comparison run("permanent-magnets/tachometer-start.toml");
  for (const ResultPoint& point : run.points()) {
    const Tachometer tachometer = tachometer_of(point);
    const double speed = point.parameter("speed");
    const Complex b = tachometer.flux_density(speed, point.time.value_or(0));
    run.check(point["sheet.b_x"], -b.real(), std::abs(tachometer.flux_density(0)));
  }
}

LimitLoop loop_of(const ResultPoint& point) {
  return {point.parameter("coercivity"), point.parameter("saturation"), point.parameter("remanence")};
}

/// Checks the change of a value between two instants. `doubt` is the reference's own relative uncertainty.
/// Returns the change.
double expect_change(const ResultPoint& from, const ResultPoint& to, const std::string& name,
                     double reference, double doubt) {
  const double change = (to[name].value - from[name].value).real();
  EXPECT_NEAR(change, reference,
              to[name].error.value_or(0) + from[name].error.value_or(0) + doubt * std::abs(reference))
      << name;
  return change;
}

TEST(HysteresisRing, TheEnergySuppliedIsTheLoopsAreaAndMinorLoopsClose) {
  Comparison run("hysteresis-ring/ring.toml");
  const auto at = [&](int time) -> const ResultPoint& { return run.points().at(time - 1); };
  const LimitLoop loop = loop_of(at(1));
  const double turns = at(1).parameter("turns");
  const double inner = at(1).parameter("inner");
  constexpr double depth = 0.01;
  constexpr int slices = 200;
  const double width = (at(1).parameter("outer") - inner) / slices;
  double area = 0;
  double greatest_linkage = 0;
  double remanent_linkage = 0;
  for (int i = 0; i < slices; ++i) {
    const double path = 2 * pi * (inner + (i + 0.5) * width);
    area += depth * width * path * loop.area(loop.tip(turns / path));
    greatest_linkage += turns * depth * width * loop.tip(turns / path);
    remanent_linkage += turns * depth * width * loop.remanence;
  }
  // The solver's anhysteretic curve is a spline through points of the formula.
  constexpr double spline = 1e-5;
  for (const int time : {1, 5}) run.check(at(time)["coil.flux_linkage"], greatest_linkage, 0, spline);
  run.check(at(3)["coil.flux_linkage"], -greatest_linkage, 0, spline);
  for (const int time : {2, 6, 8})
    run.check(at(time)["coil.flux_linkage"], remanent_linkage, greatest_linkage, spline);
  run.record(expect_change(at(1), at(5), "total.input_energy", area, spline) / area - 1, "supplied");
  run.record(expect_change(at(1), at(5), "total.hysteresis_energy", area, spline) / area - 1, "lost");

  // All plays slide as the current passes zero, so the voltage follows from the slope of the branch.
  const double slope = (loop.falling_flux_density(1e-3) - loop.falling_flux_density(-1e-3)) / 2e-3;
  const double inductance = square(turns) * depth * slope * std::log(1 + slices * width / inner) / (2 * pi);
  run.check(at(4)["coil.voltage"], inductance, 0, 10 * spline);

  // The minor loop leaves the major one, and comes back to the same state.
  const double swing = (at(7)["coil.flux_linkage"].value - at(6)["coil.flux_linkage"].value).real();
  EXPECT_GT(swing, 0.05 * greatest_linkage);
  expect_change(at(6), at(8), "total.energy", 0, 0);
  EXPECT_GT(at(8)["total.hysteresis_energy"].value.real(), at(6)["total.hysteresis_energy"].value.real());
}

/// The peak flux density in a thin layer, where the load line of the stator and the gap meets the loop's tip.
double peak_in_layer(const ResultPoint& point) {
  const double drive = point.parameter("sheet") * point.parameter("wavelength") / (2 * pi);
  const LimitLoop loop = loop_of(point);
  double low = 0;
  double high = drive / point.parameter("a");
  for (int halving = 0; halving < 50; ++halving) {
    const double h = (low + high) / 2;
    (h * point.parameter("a") + loop.tip(h) * point.parameter("d") / mu0 < drive ? low : high) = h;
  }
  return loop.tip(low);
}

TEST(HysteresisMotor, TheForceIsTheLoopsEnergyWhateverTheSlip) {
  const Comparison run("hysteresis-motor/motor.toml");
  ASSERT_EQ(run.points().size(), 6U);
  const double first_force = run.points().front()["rotor.force_y"].value.real();
  for (std::size_t i = 0; i < run.points().size(); i += 2) {
    const ResultPoint& early = run.points()[i];
    const ResultPoint& late = run.points()[i + 1];
    SCOPED_TRACE(settings_of(early));
    const double wavelength = early.parameter("wavelength");
    const double sign = std::copysign(1, early.parameter("slip_speed"));
    const double force = loop_of(early).area(peak_in_layer(early)) * early.parameter("a") / wavelength *
                         early.parameter("length");
    // The closed form leaves out the flux along the layer and the gap.
    const double thinness = square(2 * pi * (early.parameter("a") + early.parameter("d")) / wavelength);
    for (const ResultPoint* point : {&early, &late}) {
      const double solved = sign * (*point)["rotor.force_y"].value.real();
      EXPECT_NEAR(solved, force, thinness * force);
      EXPECT_NEAR(solved, first_force, run.tolerance() * force);
      run.record(solved / force - 1);
    }
    // Whatever the thickness, the wave's work on its way of half a wavelength is lost in the layer.
    const double work = sign * late["rotor.force_y"].value.real() * wavelength / 2;
    run.record(expect_change(early, late, "layer.hysteresis_energy", work, run.tolerance()) / work - 1,
               "energy");
  }
}

}  // namespace
}  // namespace eddy2d
