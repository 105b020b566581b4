#include <fmt/core.h>
#include <gmock/gmock.h>

#include "import/femm/translate_model.h"
#include "tests/support/femm_text.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

constexpr double coercivity = 2e5;
constexpr const char* magnet_keys = "BlockName = \"magnet\"; Mu_x = 1.5; Mu_y = 1.5; H_c = 2e5";

/// Of that magnet, with the radius 1 cm, and all the space around it.
double energy_of_magnet(bool is_sphere, double permeability_around) {
  const double volume = is_sphere ? 4 * pi / 3 * 1e-6 : pi * 1e-4;
  return mu0 * square(1.5 * coercivity) / (1.5 + (is_sphere ? 2 : 1) * permeability_around) * volume / 2;
}

TEST(FemmBoundaries, AKelvinExteriorIsAllOfSpace) {
  for (const bool is_sphere : {true, false}) {
    for (const double around : {1.0, 3.0}) {
      FemmText model(fmt::format(
          "LengthUnits = centimeters; Depth = 100; ProblemType = {}; extZo = 5; extRo = 0.5; extRi = 2",
          is_sphere ? "axisymmetric" : "planar"));
      const int upper = model.boundary("BdryName = \"upper\"; BdryType = 4");
      const int lower = model.boundary("BdryName = \"lower\"; BdryType = 4");
      model.point({0, 5}, model.point_property("PointName = \"far\""));
      for (const auto& [centre, radius] : {std::pair{0.0, 1.0}, {0, 2}, {5, 0.5}}) {
        if (is_sphere) model.half_circle(centre, radius, radius == 1 ? 0 : upper);
        if (!is_sphere) model.circle({0, centre}, radius, radius == 1 ? 0 : upper, radius == 1 ? 0 : lower);
      }
      const int space = model.material(fmt::format("BlockName = \"space\"; Mu_x = {0}; Mu_y = {0}", around));
      model.label({0.5, 0}, model.material(magnet_keys), {.angle = is_sphere ? 90.0 : 25.0});
      model.label({1.5, 0}, space);
      model.label({0.2, 5}, space, {.flags = 1});
      EXPECT_THAT(translate_femm_model(model.file()).case_text,
                  HasSubstr(around == 1 ? "type = \"open\"" : "kelvin = true"));
      expect_closed_form(model.solved()["total.energy"], energy_of_magnet(is_sphere, around));
    }
  }
}

TEST(FemmBoundaries, AMixedEdgeIsExactForADipoleAndItsEnergyIsNoPartOfTheTotal) {
  FemmText model("LengthUnits = centimeters; ProblemType = axisymmetric");
  model.half_circle(
      0, 1, model.boundary(fmt::format("BdryName = \"far\"; BdryType = 2; c0 = {}", 1 / (mu0 * 0.01))));
  model.label({0.5, 0}, model.material(magnet_keys), {.angle = 90});
  const ResultPoint point = model.solved();
  const double h = coercivity * 1.5 / 3.5;
  expect_closed_form(point["total.energy"], 1.5 * mu0 * h * h / 2 * 4 * pi / 3 * 1e-6);
  expect_within_bar(point["total.coenergy"], 1.5 * mu0 * square(coercivity - h) / 2 * 4 * pi / 3 * 1e-6);
}

TEST(FemmBoundaries, AMixedEdgeMayBeComplexAndLieInsideTheMesh) {
  // A is linear between A = 0 and the edge, and constant beyond that.
  const Complex c0(2e6, 5e5);
  const Complex c1(300, -400);
  for (const bool is_inside : {false, true}) {
    FemmText model("LengthUnits = meters; Frequency = 10");
    const int mixed =
        model.boundary("BdryName = \"mixed\"; BdryType = 2; c0 = 2e6; c0i = 5e5; c1 = 300; c1i = -400");
    model.box({0, 0}, {0.5, 1}, {0, mixed, 0, model.boundary("BdryName = \"zero\"")});
    if (is_inside) model.box({0.5, 0}, {0.8, 1});
    model.label({0.2, 0.5}, model.material("BlockName = \"air\""), {.flags = 2});
    const Complex b = c1 / (1 / mu0 + c0 * 0.5);
    const ResultPoint point = model.solved();
    expect_closed_form(point["total.energy"], std::norm(b) / (4 * mu0) * 0.5);
    expect_within_bar(point["total.input_power"], 0, 20 * pi * std::norm(b) / mu0);
  }
}

TEST(FemmBoundaries, APrescribedPotentialMayReachTheAxisIfItIsZeroThere) {
  for (const double constant : {0.0, 1e-3}) {
    FemmText model("LengthUnits = inches; ProblemType = axisymmetric");
    const int edge =
        model.boundary(fmt::format("BdryName = \"A\"; A_0 = {}; A_1 = {}; Phi = 60", constant, 0.0254));
    model.half_circle(1, 2, edge);
    model.label({1, 1}, model.material("BlockName = \"air\""));
    if (constant != 0) {
      EXPECT_THAT(model.refusal(), HasSubstr("A is zero on the axis"));
    } else {
      expect_closed_form(model.solved()["total.energy"], 1 / (2 * mu0) * 4 * pi / 3 * std::pow(0.0508, 3));
    }
  }
}

TEST(FemmBoundaries, APointSetsTheLevelOfAButCannotHoldItAgainstAnEdge) {
  for (const bool has_edge : {false, true}) {
    FemmText model("LengthUnits = meters");
    model.point({0.3, 0.7}, model.point_property("PointName = \"level\"; A_re = 0.25"));
    model.box({0, 0}, {1, 1}, {has_edge ? model.boundary("BdryName = \"zero\"") : 0});
    model.label({0.5, 0.5}, model.material("BlockName = \"air\""),
                {.circuit = model.circuit("CircuitName = \"search\"; CircuitType = 1"), .turns = 8});
    if (has_edge) {
      EXPECT_THAT(model.refusal(), HasSubstr("the potential 'level' has no effect"));
    } else {
      expect_closed_form(model.solved()["search.flux_linkage"], 2);
    }
  }
}

TEST(FemmBoundaries, APointWithACurrentIsAThinWireThatFeelsItsImage) {
  FemmText model("LengthUnits = meters");
  const int zero = model.boundary("BdryName = \"zero\"");
  model.circle({}, 1, zero, zero);
  model.point({0, 0.5}, model.point_property("PointName = \"wire\"; I_re = 100"), 4);
  model.label({0, 0}, model.material("BlockName = \"air\""));
  const ResultPoint point = model.solved();
  expect_within_bar(point["group4.force_y"], -mu0 * 1e4 / (2 * pi * 1.5));
  expect_closed_form(point["total.energy"], mu0 * 1e4 / (4 * pi) * (std::log(0.75 / 0.5e-3) + 0.25));
}

TEST(FemmBoundaries, AnAirGapTurnsTheRotorAndGivesItsTorque) {
  // A magnet of the moment 20 A m^2 in the uniform field of 1 T that a magnetised Kelvin exterior gives.
  FemmText model("LengthUnits = centimeters; Depth = 20");
  const int upper = model.boundary("BdryName = \"upper\"; BdryType = 4");
  const int lower = model.boundary("BdryName = \"lower\"; BdryType = 4");
  const int gap = model.boundary("BdryName = \"gap\"; BdryType = 6; innerangle = 40; outerangle = 10");
  model.circle({}, 2, upper, lower);
  model.circle({5, 0}, 2, upper, lower);
  for (const double radius : {1.4, 1.5}) model.circle({}, radius, gap, gap);
  model.circle({}, 1);
  model.hole({1.45, 0});
  model.label({0, 0}, model.material(fmt::format("BlockName = \"magnet\"; H_c = {}", 1e6 / pi)),
              {.group = 1});
  model.label({5, 0}, model.material(fmt::format("BlockName = \"far\"; H_c = {}", 2 / mu0)), {.angle = 180});
  model.label({1.2, 0}, model.material("BlockName = \"air\""), {.flags = 2});
  expect_within_bar(model.solved()["gap.torque"], 20 * std::sin(pi / 6));
  for (const double angle : {0.0, 90.0, 200.0}) {
    const ResultPoint point = model.solved({{"angle_gap", angle}});
    for (const char* name : {"gap.torque", "group1.torque"})
      expect_within_bar(point[name], 20 * std::sin(angle * pi / 180), 20);
  }
}

TEST(FemmBoundaries, WhatCannotBeHonouredIsRefusedByItsName) {
  for (const auto& [type, cause] : {std::pair{3, "'odd' is a strategic dual image"},
                                    {4, "'odd' must be on exactly two"},
                                    {6, "the air gap 'odd' must be"}}) {
    FemmText model("LengthUnits = meters");
    const int edge = model.boundary(fmt::format("BdryName = \"odd\"; BdryType = {}", type));
    model.box({0, 0}, {1, 1}, {edge, edge, edge});
    model.label({0.5, 0.5}, model.material("BlockName = \"air\""));
    EXPECT_THAT(model.refusal(), HasSubstr(cause));
  }
}

}  // namespace
}  // namespace eddy2d
