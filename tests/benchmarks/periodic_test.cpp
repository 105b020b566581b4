#include <gtest/gtest.h>

#include "benchmarks/effective-permeability/reference.h"
#include "benchmarks/skin-effect/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

TEST(Periodic, ARippleLosesTheSumOfItsHarmonics) {
  Comparison run("periodic/ripple.toml");
  const ResultPoint& point = run.points().at(0);
  const double radius = 0.8e-3;
  const double duty = point.parameter("duty");
  double loss = square(2.5) / (5.8e7 * pi * square(radius));
  for (int n = 1; n < 2000; ++n) {
    const double amplitude = 3 * std::sin(n * pi * duty) / (square(n * pi) * duty * (1 - duty));
    const AlternatingConductor metal{5.8e7, 1, 2 * pi * n * point.parameter("frequency")};
    loss += square(amplitude) / 2 * metal.wire_impedance(radius).real();
  }
  run.check(point["total.mean_loss"], loss, 0, 1e-8);
  run.check(point["wire.mean_current"], 2.5, std::sqrt(7.0));
  run.check(point["wire.rms_current"], std::sqrt(7.0));
}

TEST(Periodic, AChopperHoweverSlowlyItSettles) {
  Comparison run("periodic/chopper.toml");
  constexpr double resistance = 2.05;
  const double time_constant = mu0 * 100 * 100 * 0.1 / 3 / resistance;
  const double on = 12 / resistance;
  const double off = -0.7 / resistance;
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double period = point.parameter("period");
    const double closed = point.parameter("duty") * period;
    const auto towards = [&](double goal, double start, double time) {
      return start - (goal - start) * std::expm1(-time / time_constant);
    };
    const double from_rest = towards(off, towards(on, 0, closed), period - closed);
    const double least = std::max(0.0, -from_rest / std::expm1(-period / time_constant));
    const double peak = towards(on, least, closed);
    const double time = point.time.value_or(0);
    run.check(point["coil.current"],
              time < closed ? towards(on, least, time) : std::max(0.0, towards(off, peak, time - closed)),
              peak, 1e-9);
    const double charge = on * closed - time_constant * (peak - least);
    run.check(point["supply.mean_power"], -12 * charge / period, 12 * peak, 1e-9);
  }
}

TEST(Periodic, ASaturatingPlate) {
  Comparison run("periodic/saturating-plate.toml");
  const ResultPoint& point = run.points().at(0);
  const SteelPlate plate{point.parameter("width"), 2e6, 50, point.parameter("field")};
  const double coarse = point.parameter("height") * plate.true_loss(30, 6);
  const double fine = point.parameter("height") * plate.true_loss(60, 6);
  run.check(point["total.mean_loss"], fine + (fine - coarse) / 3, 0, std::abs(1 - coarse / fine) / 3);
}

TEST(Periodic, CoreLossOfATriangularFlux) {
  Comparison run("periodic/core-loss.toml");
  constexpr double alpha = 1.5;
  constexpr double beta = 2.6;
  const double of_cosine = 2 * std::sqrt(pi) * std::tgamma((alpha + 1) / 2) / std::tgamma(alpha / 2 + 1);
  const double k = 3 / (std::pow(2 * pi, alpha - 1) * of_cosine * std::exp2(beta - alpha));
  for (const ResultPoint& point : run.points()) {
    const double duty = point.parameter("duty");
    const double density = k * std::pow(2000 * mu0 * 60, beta) * std::pow(1e5, alpha) *
                           (std::pow(duty, 1 - alpha) + std::pow(1 - duty, 1 - alpha));
    run.check(point["total.core_loss"], 1e-4 * density);
  }
}

TEST(Periodic, ABuckConvertersPowerBalances) {
  Comparison run("periodic/buck-inductor.toml");
  const ResultPoint& point = run.points().at(0);
  Complex spent;
  double doubt = 0;
  for (const char* name :
       {"total.mean_loss", "transistor.mean_power", "freewheel.mean_power", "load.mean_power"}) {
    spent += point[name].value;
    doubt += point[name].error.value_or(0);
  }
  run.check(point["supply.mean_power"], -spent, 2 * std::abs(spent), doubt / std::abs(spent));
}

}  // namespace
}  // namespace eddy2d
