#include <gtest/gtest.h>

#include <array>
#include <map>

#include "benchmarks/skin-effect/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

constexpr double millimetre = 1e-3;

AlternatingConductor conductor_of(const ResultPoint& point, double relative_permeability = 1) {
  return {point.parameter("sigma"), relative_permeability, 2 * pi * point.parameter("frequency")};
}

TEST(SkinEffect, HalfSpace) {
  Comparison run("skin-effect/half-space.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const AlternatingConductor steel = conductor_of(point, point.parameter("mu_r"));
    const double sheet = point.parameter("sheet");
    const double height = point.parameter("height");
    run.check(point["total.loss"], height * square(sheet) / (2 * steel.conductivity * steel.skin_depth()));
    // The far edge takes 2 exp(-20) of the current.
    run.check(point["body.current"], -sheet * height, 0, 5e-9);

    const double b = mu0 * steel.relative_permeability * sheet;
    const std::map<std::string, Complex> on_surface = {
        {"a", b / steel.gamma()}, {"b_x", 0}, {"b_y", b}, {"j_z", -steel.gamma() * sheet}};
    ASSERT_FALSE(point.line_values.empty());
    for (const Value& value : point.line_values) {
      const double x = value.on_line.value_or(LinePlace{}).position.x;
      const Complex surface = on_surface.at(value.quantity);
      run.check(value, surface * std::exp(-steel.gamma() * x),
                value.quantity == "b_x" ? b : std::abs(surface));
    }
  }
}

TEST(SkinEffect, RoundWire) {
  Comparison run("skin-effect/round-wire.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const AlternatingConductor copper = conductor_of(point);
    const double radius = point.parameter("inner_radius") * millimetre;
    const double outside = mu0 / (2 * pi) * std::log(point.parameter("outer_radius") * millimetre / radius);
    const Complex impedance = copper.wire_impedance(radius) + Complex(0, copper.omega * outside);
    run.check(point["wire.impedance"], impedance);
    run.check(point["wire.resistance"], impedance.real());
    run.check(point["wire.inductance"], impedance.imag() / copper.omega);
    run.check(point["total.loss"], impedance.real() / 2);
  }
}

TEST(ProximityEffect, SlabRunsFromTheResistiveToTheInductiveLimit) {
  Comparison run("proximity-effect/slab.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double field = point.parameter("h0") / std::sqrt(2);
    const Complex power = conductor_of(point).slab_power(point.parameter("width"), field, field);
    run.check(point["total.loss"], point.parameter("height") * power.real());
  }

  const auto over_inductive_limit = [](const ResultPoint& point) {
    return point["total.loss"].value.real() * point.parameter("sigma") * conductor_of(point).skin_depth() /
           (point.parameter("height") * square(point.parameter("h0")));
  };
  const ResultPoint& thin = run.points().front();
  const double ratio = thin.parameter("skin_depths");
  // The next term of the series is 17 / 420 of ratio^4.
  EXPECT_NEAR(over_inductive_limit(thin) / (std::pow(ratio, 3) / 6), 1, std::pow(ratio, 4) / 10);
  const ResultPoint& thick = run.points().back();
  EXPECT_NEAR(over_inductive_limit(thick), 1, relative_error(thick["total.loss"]) + 1e-12);
}

TEST(ProximityEffect, SlotBars) {
  Comparison run("proximity-effect/slot-bars.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const AlternatingConductor copper = conductor_of(point);
    const double width = point.parameter("width") * millimetre;
    const double area = width * point.parameter("core_length");
    const double insulation = point.parameter("insulation") * millimetre;
    // With one ampere, the field above the n-th bar is n / width and the complex power is the impedance.
    std::array<double, 3> resistances{};
    Complex impedance;
    for (int bar = 0; bar < count_of(resistances); ++bar) {
      const double above = (bar + 1) / width;
      const Complex own = area * copper.slab_power(point.parameter("bar") * millimetre, bar / width, above);
      resistances.at(bar) = own.real();
      impedance += own + Complex(0, copper.omega * mu0 * square(above) * area * insulation);
    }
    const Complex current = point.parameter("supply") / (impedance + point.parameter("ballast"));
    run.check(point["phase.impedance"], impedance);
    run.check(point["phase.current"], current);
    for (int bar = 0; bar < count_of(resistances); ++bar)
      run.check(point["bar" + std::to_string(bar + 1) + ".loss"], std::norm(current) * resistances.at(bar));
  }
}

}  // namespace
}  // namespace eddy2d
