#include <fmt/core.h>
#include <gtest/gtest.h>

#include "benchmarks/effective-permeability/reference.h"
#include "tests/benchmarks/comparison.h"
#include "tests/support/histories.h"

namespace eddy2d {
namespace {

/// The mean of a value times exp(-j harmonic omega t), doubled for an alternating part, with its error bar.
/// The points span one cycle evenly, or half of one for a value with odd harmonics only.
Value fourier_term(const std::vector<ResultPoint>& points, const std::string& name, int harmonic) {
  Value term = points.front()[name];
  term.value = 0;
  term.error = 0;
  const int steps = count_of(points) - 1;
  for (int i = 0; i <= steps; ++i) {
    const double weight = (harmonic == 0 ? 1.0 : 2.0) / steps / (i % steps == 0 ? 2 : 1);
    const double angle = 2 * pi * harmonic * points[i].parameter("frequency") * *points[i].time;
    term.value += std::polar(weight, -angle) * points[i][name].value;
    term.error = term.error.value() + weight * points[i][name].error.value();
  }
  return term;
}

/// The mean loss between the first and the last output time.
Value mean_loss(const std::vector<ResultPoint>& points, const std::string& owner) {
  const Value& first = points.front()[owner + ".dissipated_energy"];
  Value loss = points.back()[owner + ".dissipated_energy"];
  const double span = *points.back().time - *points.front().time;
  loss.value = (loss.value - first.value) / span;
  loss.error = (loss.error.value() + first.error.value()) / span;
  return loss;
}

TEST(VoltageDrivenPlunger, TheSettledCycleIsTheHarmonicSolution) {
  const Comparison phasors("voltage-driven-plunger/harmonic.toml");
  const Comparison run("voltage-driven-plunger/linear.toml");
  const auto compare = [&](const Value& settled, const std::string& name) {
    const Value& harmonic = phasors.points().front()[name];
    const double deviation = std::abs(settled.value - harmonic.value);
    run.record(deviation / std::abs(harmonic.value));
    EXPECT_LE(deviation, run.tolerance() * std::abs(harmonic.value)) << name;
  };
  for (const std::string owner : {"total", "ring"}) compare(mean_loss(run.points(), owner), owner + ".loss");
  compare(fourier_term(run.points(), "coil.current", 1), "coil.current");
  compare(fourier_term(run.points(), "plunger.force_y", 0), "plunger.force_y");
  Value ripple = fourier_term(run.points(), "plunger.force_y", 2);
  ripple.value = std::abs(ripple.value);
  compare(ripple, "plunger.force_y_ripple");

  const double distortion = std::abs(fourier_term(run.points(), "coil.current", 3).value /
                                     fourier_term(run.points(), "coil.current", 1).value);
  fmt::print("third harmonic of the current: {:.1e}\n", distortion);
  EXPECT_LT(distortion, run.tolerance());
  for (const ResultPoint& point : run.points()) expect_energy_balance(point);
}

TEST(VoltageDrivenPlunger, SaturationDistortsTheCurrent) {
  const Comparison run("voltage-driven-plunger/saturating.toml");
  const Value first = fourier_term(run.points(), "coil.current", 1);
  const Value third = fourier_term(run.points(), "coil.current", 3);
  fmt::print("current: fundamental {:.2f} A, third harmonic {:.2f} A, each within {:.2f} A\n",
             std::abs(first.value), std::abs(third.value), third.error.value());
  EXPECT_GT(std::abs(third.value), 3 * third.error.value());

  const double peak = largest(run.points(), "coil.current");
  EXPECT_LT(std::abs(run.points().front()["coil.current"].value + run.points().back()["coil.current"].value),
            run.tolerance() * peak)
      << "the cycle has not settled";

  // The flux linkage is computed from the field alone, and must obey the circuit's equation.
  const ResultPoint& start = run.points().front();
  const double omega = 2 * pi * start.parameter("frequency");
  const Value linkage = fourier_term(run.points(), "coil.flux_linkage", 1);
  const Complex induced = Complex(0, omega) * linkage.value;
  const Complex source(0, -start.parameter("volts"));
  const double mismatch = std::abs((induced + start.parameter("ohms") * first.value) / source - 1.0);
  run.record(mismatch);
  EXPECT_LT(mismatch * std::abs(source),
            omega * linkage.error.value() + start.parameter("ohms") * first.error.value());
  for (const ResultPoint& point : run.points()) expect_energy_balance(point);
}

TEST(EffectivePermeability, DistanceFromTheCycleMean) {
  for (const double field : {500, 5000}) {
    SCOPED_TRACE(field);
    Comparison phasors("effective-permeability/harmonic.toml", {{"field", field}});
    const ResultPoint& point = phasors.points().front();
    const SteelPlate plate{point.parameter("width"), point.parameter("sigma"), point.parameter("frequency"),
                           field};
    const double face = point.parameter("height");
    // The table and its interpolation differ from the formula by 1e-5 or less.
    phasors.check(point["total.loss"], face * plate.effective_loss(), 0, 1e-5);

    const Comparison run("effective-permeability/transient.toml", {{"field", field}});
    const Value mean = mean_loss(run.points(), "total");
    const double coarse = face * plate.true_loss(30, 3);
    const double fine = face * plate.true_loss(60, 3);
    const double exact = fine + (fine - coarse) / 3;
    EXPECT_NEAR(mean.value.real(), exact, run.tolerance() * exact);
    run.record(mean.value.real() / exact - 1);
    const double to_settle = face * plate.true_loss(30, 30) / coarse - 1;
    fmt::print("by the 30th cycle the loss changes by {:.1e}\n", to_settle);
    EXPECT_LT(std::abs(to_settle), run.tolerance());
    EXPECT_NEAR(mean.value.real(), exact, mean.error.value() + std::abs(exact - fine));
    fmt::print(
        "{} A/m: harmonic {:.5g} W, cycle mean {:.5g} W, by differences {:.5g} W; harmonic over mean "
        "{:.4f}\n",
        field, point["total.loss"].value.real(), mean.value.real(), exact,
        point["total.loss"].value.real() / mean.value.real());
    for (const ResultPoint& instant : run.points()) expect_energy_balance(instant);
  }
}

}  // namespace
}  // namespace eddy2d
