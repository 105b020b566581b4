#include <gtest/gtest.h>

#include "benchmarks/motion/reference.h"
#include "benchmarks/team30/reference.h"
#include "tests/benchmarks/comparison.h"
#include "tests/support/histories.h"

namespace eddy2d {
namespace {

constexpr RoundMagnet rod{8e-3, 1.2, 0.05};
constexpr double degree = pi / 180;

TEST(Motion, ACompassIsAPendulum) {
  Comparison run("motion/compass.toml");
  const auto torque_at = [](double angle) { return -rod.moment() * 1e-3 * std::sin(angle); };
  for (const ResultPoint& point : run.points()) {
    const Phase exact = follow(
        {120 * degree, 0}, [&](Phase at) { return torque_at(at.position) / 2.4e-6; }, point.time.value_or(0));
    const auto check = [&](const std::string& name, double reference) {
      run.check(point[name], reference, largest(run.points(), name), 1e-9);
    };
    check("needle.position", exact.position / degree);
    check("needle.velocity", exact.velocity);
    check("needle.torque", torque_at(exact.position));
  }
}

TEST(Motion, AMagnetSpinsInATube) {
  Comparison run("motion/spinning-magnet.toml");
  const ResultPoint& point = run.points().at(0);
  const double omega = 2 * pi * point.parameter("revolutions");
  const double drag = rod.drag(omega, 11e-3, 14e-3, 5.8e7);
  run.check(point["rotor.mean_torque"], -drag);
  run.check(point["total.mean_loss"], drag * omega);
  run.check(point["total.mean_mechanical_power"], -drag * omega);
}

TEST(Motion, Team30WithARotorThatTurns) {
  Comparison run("team30/turning.toml");
  const ResultPoint& point = run.points().at(0);
  const Team30Point exact = team30_series(point.parameter("speed"));
  run.check(point["rotor.mean_torque"], exact.torque);
  run.check(point["total.mean_loss"], exact.rotor_loss);
  run.check(point["rotor_steel.mean_loss"], exact.steel_loss);
  run.check(point["a.rms_voltage"], exact.voltage);
}

TEST(Motion, Team28AgreesWithFilamentRings) {
  Comparison run("motion/team28.toml");
  for (const auto& [instant, position] : {std::pair{4, 5.77192e-3}, {10, 13.58333e-3}, {20, 12.49948e-3}})
    run.check(run.points().at(instant)["plate.position"], position, largest(run.points(), "plate.position"),
              7e-5);
}

TEST(Motion, TheTurnedMotorAgreesWithItselfRedrawn) {
  for (const double turn : {1.5, 9.0}) {
    Comparison run("motion/turning-motor.toml", {{"turn", turn}});
    const ResultPoint redrawn = solve("benchmarks/devices/magnet-motor.toml", {{"angle", turn}});
    for (const char* name : {"rotor.torque", "a.flux_linkage"})
      run.check(run.points().at(0)[name], redrawn[name].value, 0, relative_error(redrawn[name]));
  }
}

}  // namespace
}  // namespace eddy2d
