#include <fmt/core.h>
#include <gtest/gtest.h>

#include "benchmarks/slotted-pole/brauer.h"
#include "tests/benchmarks/comparison.h"
#include "tests/support/axial_case.h"

namespace eddy2d {
namespace {

using brauer::applied_field;

const std::filesystem::path folder = "benchmarks/slotted-pole";

/// The power that enters through an outline with the applied field on it equals the Joule loss inside.
void expect_power_balance(const ResultPoint& point) {
  const Value& flux = point["total.flux"];
  const Value& loss = point["total.loss"];
  const double entering = applied_field * axial::loss_of(flux.value, brauer::frequency);
  // A Galerkin solution balances exactly, so only quadrature and rounding are left.
  EXPECT_NEAR(loss.value.real(), entering, 1e-9 * entering);
}

TEST(SlottedPole, UncutMeetsTheBesselSolutionAtEveryToleranceAndFrequency) {
  for (const double frequency : {0.01, 60.0, 1e5, 1e8}) {
    for (const double tolerance : {1e-2, 1e-5, 1e-8}) {
      SCOPED_TRACE(testing::Message() << frequency << " Hz, tolerance " << tolerance);
      const ResultPoint point =
          solve(folder / "slots.toml", {{"slots", 0}, {"frequency", frequency}}, tolerance);
      const Complex flux =
          applied_field * axial::layered_cylinder({{brauer::radius, brauer::steel}}, frequency).flux;
      const std::string row = fmt::format("slotted-pole/slots, uncut, to 1e{:.0f}", std::log10(tolerance));
      check_for_row(row, point["total.flux"], flux, tolerance);
      check_for_row(row, point["total.loss"], applied_field * axial::loss_of(flux, frequency), tolerance);
      check_for_row(row, point["total.reluctance_re"], applied_field / flux.real(), tolerance);
      check_for_row(row, point["total.reluctance_dc"], brauer::uncut_dc_reluctance(), tolerance);
    }
  }
}

TEST(SlottedPole, SlotsAgreeWithAnotherCodeAndBalanceTheirPower) {
  // From an independent second-order finite-element code on graded meshes, with its own uncertainty.
  struct Reference {
    int slots;
    double loss;
    Complex flux;
    double doubt;
  };
  for (const Reference& other : {Reference{4, 0.4036878066, {1.7067897544e-5, -5.379629062e-6}, 6e-6},
                                 Reference{8, 0.19382775633, {1.86956144e-5, -2.5829896616e-6}, 7e-6},
                                 Reference{36, 0.018919484311, {1.7528350681e-5, -2.5212504806e-7}, 2e-5}}) {
    const ResultPoint point = solve(folder / "slots.toml", {{"slots", 1.0 * other.slots}});
    check_for_row("slotted-pole/slots", point["total.loss"], other.loss, 1e-4, 0, other.doubt);
    check_for_row("slotted-pole/slots", point["total.flux"], other.flux, 1e-4, 0, other.doubt);
    expect_power_balance(point);
  }
}

TEST(SlottedPole, AnyWholeNumberOfSlotsIsCut) {
  const double half_width = 15e-6;
  const double slot_area =
      half_width * (std::sqrt(square(brauer::radius) - square(half_width)) - 2 * 0.55e-3) +
      square(brauer::radius) * std::asin(half_width / brauer::radius);
  for (const double slots : {1, 2, 3}) {
    const ResultPoint point = solve(folder / "slots.toml", {{"slots", slots}}, 1e-2);
    const double area = pi * square(brauer::radius) - slots * slot_area;
    expect_agrees(point["total.reluctance_dc"], 1 / (brauer::steel.permeability() * area), 1e-2);
  }
  EXPECT_NE(refusal_of(folder / "slots.toml", {{"slots", 4.5}}).find("whole number"), std::string::npos);
}

TEST(SlottedPole, SpiralLosesLessThanAnEndlessTapeButNotLessThanItsWholeTurns) {
  const ResultPoint point = solve(folder / "spiral.toml");
  expect_power_balance(point);
  const double tape = 1e-3 * (point.parameter("pitch") - point.parameter("cut_width"));
  const double per_length =
      square(applied_field) *
      axial::loss_of(axial::slab_flux(brauer::steel, tape, brauer::frequency), brauer::frequency);
  const auto filling = [&](double radius) {
    return per_length * pi * square(radius) / (1e-3 * point.parameter("pitch"));
  };
  // The outermost turn tapers to nothing, and a thinner tape loses less.
  EXPECT_LT(point["total.loss"].value.real(), filling(brauer::radius));
  EXPECT_GT(point["total.loss"].value.real(), filling(brauer::radius - tape));
}

TEST(SlottedPole, RadialProfileFollowsTheKelvinFunctions) {
  int compared = 0;
  for (const Value& value : solve(folder / "profile.toml").line_values) {
    if (value.quantity != "h_z" || !value.on_line) continue;
    const Complex exact =
        axial::cylinder_field(brauer::steel, brauer::radius, value.on_line->distance, brauer::frequency);
    check_for_row("slotted-pole/profile", value, applied_field * exact, 1e-4, applied_field);
    ++compared;
  }
  EXPECT_EQ(compared, 11);
}

TEST(SlottedPole, LaminationFollowsTheSlabFormulaFromThinToThick) {
  const Results results = solve_all(folder / "lamination.toml");
  ASSERT_EQ(results.points.size(), 7U);
  for (const ResultPoint& point : results.points) {
    const Complex flux = applied_field * point.parameter("height") *
                         axial::slab_flux(brauer::steel, point.parameter("width"), brauer::frequency);
    check_for_row("slotted-pole/lamination", point["total.flux"], flux, 1e-6);
    // The formula's imaginary part is 2e-5 of its size for the thinnest, which costs it that many digits.
    check_for_row("slotted-pole/lamination", point["total.loss"],
                  applied_field * axial::loss_of(flux, brauer::frequency), 1e-6, 0, 1e-10);
  }
}

TEST(SlottedPole, TubeScalesWithItsDepthAndField) {
  const ResultPoint point = solve(folder / "tube.toml");
  const axial::LayeredCylinder exact = axial::layered_cylinder({{8e-3, air}, {10e-3, copper}}, 1000);
  check_for_row("slotted-pole/tube", point["total.loss"], 0.25 * 1e6 * exact.losses[1], 1e-3);
  check_for_row("slotted-pole/tube", point["total.reluctance"], 0.25 / exact.flux, 1e-3);
  check_for_row("slotted-pole/tube", point["centre.h_z"], 1e3 * exact.centre_field, 1e-3);
}

TEST(AxialClosedForms, MeetTheirTextbookLimits) {
  const double omega = 2 * pi * 1e-3;
  const double b = steel.permeability();
  const double thin_sheet = steel.conductivity * square(omega * b) * std::pow(1e-3, 3) / 24;
  EXPECT_NEAR(axial::loss_of(axial::slab_flux(steel, 1e-3, 1e-3), 1e-3), thin_sheet, 1e-8 * thin_sheet);
  const double thin_rod = steel.conductivity * square(omega * b) * pi * std::pow(1e-3, 4) / 16;
  EXPECT_NEAR(axial::layered_cylinder({{1e-3, steel}}, 1e-3).losses[0], thin_rod, 1e-8 * thin_rod);
  // The series treats the two sides of a bar differently.
  const Complex bar = axial::bar_flux(steel, 2e-3, 5e-3, 600);
  EXPECT_LT(std::abs(bar - axial::bar_flux(steel, 5e-3, 2e-3, 600)), 1e-13 * std::abs(bar));
}

}  // namespace
}  // namespace eddy2d
