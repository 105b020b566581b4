#include <gtest/gtest.h>

#include <array>

#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

const std::string clapper = "ac-actuators/clapper.toml";
const std::string plunger = "ac-actuators/shaded-plunger.toml";

double omega_of(const ResultPoint& point) { return 2 * pi * point.parameter("frequency"); }

double error_of(const Value& value) { return relative_error(value) * std::abs(value.value); }

/// The coil's terminals and the integral of J^2 / sigma must give the same power.
void expect_power_balance(const ResultPoint& point) {
  const double current_squared = square(point.parameter("amperes"));
  const Value& loss = point["total.loss"];
  const Value& resistance = point["coil.resistance"];
  const Value& input = point["total.input_power"];
  EXPECT_NEAR(current_squared * resistance.value.real(), loss.value.real(),
              current_squared * error_of(resistance) + error_of(loss));
  EXPECT_NEAR(input.value.real(), loss.value.real(), error_of(input) + error_of(loss));
}

/// `series` is the reference impedance, each part of which has the relative uncertainty `doubt`.
void check_equivalent_circuits(Comparison& run, Complex series, double doubt) {
  const ResultPoint& point = run.points().front();
  const double omega = omega_of(point);
  run.check(point["coil.resistance"], series.real(), 0, doubt);
  run.check(point["coil.inductance"], series.imag() / omega, 0, doubt);
  run.check(point["coil.parallel_resistance"], std::norm(series) / series.real(), 0, 3 * doubt);
  run.check(point["coil.parallel_inductance"], std::norm(series) / (omega * series.imag()), 0, 3 * doubt);
}

/// At constant RMS current, the force's part at twice the frequency is I^2 / (2 j omega) dZ/dx. Its work over
/// a stroke, by Simpson's rule, is compared with the change of Z. Without eddy currents, the mean force is
/// equal to it.
void expect_virtual_work(const std::string& file, const std::string& force, const Parameters& settings) {
  constexpr std::array<double, 3> gaps = {1.75, 2, 2.25};
  constexpr std::array<double, 3> weights = {1.0 / 6, 4.0 / 6, 1.0 / 6};
  constexpr double stroke = (gaps.back() - gaps.front()) * 1e-3;
  // Simpson's error for a force as steep as 1 / gap^2.
  constexpr double quadrature_error = 2e-4;

  std::vector<ResultPoint> points;
  double work = 0;
  double error = 0;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    Parameters placed = settings;
    placed.push_back({"gap", gaps.at(i)});
    points.push_back(solve("benchmarks/" + file, placed));
    work += stroke * weights.at(i) * std::abs(points.back()[force].value);
    error += stroke * weights.at(i) * error_of(points.back()[force]);
  }
  const Value& near = points.front()["coil.impedance"];
  const Value& far = points.back()["coil.impedance"];
  const double per_ohm = square(points.front().parameter("amperes")) / (2 * omega_of(points.front()));
  const double from_impedance = per_ohm * std::abs(near.value - far.value);
  error += per_ohm * (error_of(near) + error_of(far)) + quadrature_error * work;
  EXPECT_NEAR(work, from_impedance, error);
  std::printf("%s: the work of %s deviates by %.1e, of %.1e allowed\n", file.c_str(), force.c_str(),
              std::abs(work / from_impedance - 1), error / work);
}

struct Pull {
  double least = 0;  ///< over a cycle
  double error = 0;
};

Pull pull_on_plunger(const Parameters& settings) {
  const ResultPoint point = solve("benchmarks/" + plunger, settings, 1e-3);
  const Value& mean = point["plunger.force_y"];
  const Value& ripple = point["plunger.force_y_ripple"];
  return {-mean.value.real() - std::abs(ripple.value), error_of(mean) + error_of(ripple)};
}

// The numbers in the next two tests are from other finite-element codes; see the benchmark's page.

TEST(AcActuators, ClapperCircuitsAndForce) {
  constexpr double impedance_doubt = 6e-5;
  constexpr double force_doubt = 3e-4;
  Comparison run(clapper);
  const ResultPoint& point = run.points().front();
  expect_power_balance(point);
  check_equivalent_circuits(run, {2.876551, 79.89021}, impedance_doubt);
  run.check(point["armature.force_y"], 129.4222, 0, force_doubt);
  run.check(point["armature.force_y_ripple"], 129.4269, 0, force_doubt);
}

TEST(AcActuators, PlungerCircuitsAndForce) {
  constexpr double doubt = 6e-5;
  Comparison run(plunger);
  const ResultPoint& point = run.points().front();
  expect_power_balance(point);
  check_equivalent_circuits(run, {5.947661, omega_of(point) * 0.08314408}, doubt);
  run.check(point["ring.loss"], 50.80500, 0, doubt);
  run.check(point["plunger.force_y"], -175.7282, 0, doubt);
  run.check(point["plunger.force_y_ripple"], 153.5013, 0, doubt);
}

TEST(AcActuators, TheShadingRingKeepsThePullAboveZero) {
  const Pull shaded = pull_on_plunger({});
  const Pull steel_alone = pull_on_plunger({{"ring_conductivity", 0}});
  const Pull no_eddies = pull_on_plunger({{"ring_conductivity", 0}, {"steel_conductivity", 0}});
  EXPECT_GT(shaded.least - shaded.error, std::abs(steel_alone.least) + steel_alone.error);
  EXPECT_NEAR(no_eddies.least, 0, no_eddies.error);
}

TEST(AcActuators, ClapperRippleObeysVirtualWork) {
  expect_virtual_work(clapper, "armature.force_y_ripple", {});
}

TEST(AcActuators, PlungerRippleObeysVirtualWork) {
  expect_virtual_work(plunger, "plunger.force_y_ripple", {});
}

TEST(AcActuators, ClapperMeanForceObeysVirtualWorkWithoutEddyCurrents) {
  expect_virtual_work(clapper, "armature.force_y", {{"steel_conductivity", 0}});
}

TEST(AcActuators, PlungerMeanForceObeysVirtualWorkWithoutEddyCurrents) {
  expect_virtual_work(plunger, "plunger.force_y", {{"steel_conductivity", 0}, {"ring_conductivity", 0}});
}

}  // namespace
}  // namespace eddy2d
