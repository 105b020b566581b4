#include <gtest/gtest.h>

#include <cmath>

#include "base/numbers.h"
#include "constitutive/fading.h"
#include "constitutive/temperature_curve.h"

namespace eddy2d {
namespace {

TEST(TemperatureCurve, FollowsAJumpAndAKinkAndIntegratesThem) {
  const auto law = [](double t) {
    return (t < 300.3 ? 2.0 : 5.0) + std::max(t - 511.7, 0.0) + std::exp(-t / 100);
  };
  const TemperatureCurve curve(law, {}, 20);
  for (const double t : {-200.0, 20.0, 300.29, 300.31, 511.69, 511.71, 4000.0})
    EXPECT_NEAR(curve(t), law(t), 1e-9 * law(t));
  EXPECT_NEAR(curve.integral(600).value,
              2 * 280.3 + 5 * 299.7 + square(88.3) / 2 + 100 * (std::exp(-0.2) - std::exp(-6)), 1e-6);
  EXPECT_NEAR(curve.integral(0).value, -40 - 100 * (1 - std::exp(-0.2)), 1e-8);
}

TEST(TemperatureCurve, EndsAtAPoleAndAtAZero) {
  const TemperatureCurve curve([](double t) { return (900 - t) / (t + 100); }, {}, 20);
  EXPECT_NEAR(curve.valid().low, -100, 0.03);
  EXPECT_NEAR(curve.valid().high, 900, 0.03);
  EXPECT_GT(curve(-150), 0);
  EXPECT_GT(curve(1000), 0);
}

TEST(TemperatureCurve, RefusesNoise) {
  EXPECT_THROW(TemperatureCurve([](double t) { return 2 + std::sin(1e6 * t); }, {}, 20),
               std::invalid_argument);
}

TEST(Fading, TheFieldStrengthInvertsTheFluxDensity) {
  const BhCurve cold({{0, 0}, {300, 1}, {2000, 1.5}, {5e4, 2}});
  for (const double share : {0.0, 1e-6, 0.02, 0.7}) {
    for (const double h : {0.0, 10.0, 300.0, 7e3, 1e6}) {
      const Tangent b = faded_flux_density(cold, share, h);
      EXPECT_NEAR(b.value - mu0 * h, share * (cold.flux_density(h).value - mu0 * h), 1e-14);
      EXPECT_NEAR(faded_field_strength(cold, share, b.value).value, h, 1e-9 * h);
      EXPECT_NEAR(faded_field_strength(cold, share, b.value + 1e-3 * h, 1e-3).value, h, 1e-9 * h);
      for (const double start : {0.0, 0.9 * h, 1e7}) {
        CurveFollower follower;
        follower.flux_density(cold, share, start);
        EXPECT_NEAR(follower.field_strength(cold, share, b.value + 1e-3 * h, 1e-3), h, 1e-4 * h);
      }
    }
  }
}

}  // namespace
}  // namespace eddy2d
