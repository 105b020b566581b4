// FEMM's materials, each in a uniform field or as a magnet, where the answer is a closed form.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/femm_text.h"

namespace eddy2d {
namespace {

/// Of the box that `fill_uniform_box` draws.
constexpr double box_volume = 0.02 * 0.01 * 0.05;
constexpr const char* box_settings = "LengthUnits = millimeters; Depth = 50";

void fill_uniform_box(FemmText& model, int material, Vec2 b) {
  const int edge = model.boundary(
      fmt::format("BdryName = \"A\"; BdryType = 0; A_0 = 0.1; A_1 = {}; A_2 = {}", -b.y / 1000, b.x / 1000));
  model.box({0, 0}, {20, 10}, {edge, edge, edge, edge});
  model.label({5, 5}, material);
}

ResultPoint in_uniform_field(const std::string& keys, const std::vector<std::string>& curve, Vec2 b,
                             double frequency = 0) {
  FemmText model(fmt::format("{}; Frequency = {}", box_settings, frequency));
  fill_uniform_box(model, model.material("BlockName = \"steel\"; " + keys, curve), b);
  return model.solved();
}

const std::vector<std::string> three_points{"0 0", "1 1000", "2 4000"};

/// The natural spline through those has the curvature 3000 at B = 1, and goes on with the slope 3500.
double spline_field(double b) {
  const double beyond = std::max(b - 1, 0.0);
  return b > 2 ? 4000 + 3500 * (b - 2) : 500 * b + 500 * std::pow(b, 3) - 1000 * std::pow(beyond, 3);
}

TEST(FemmMaterials, AnAnisotropicOneHasItsOwnPermeabilityAndLagAlongEachAxis) {
  const Vec2 b{0.3, 0.4};
  const std::string keys = "Mu_x = 20; Mu_y = 5; Phi_hx = 10; Phi_hy = 30; Phi_h = 70";
  expect_closed_form(in_uniform_field(keys, {}, b)["total.energy"],
                     box_volume * (square(b.x) / 20 + square(b.y) / 5) / (2 * mu0));
  const ResultPoint point = in_uniform_field(keys, {}, b, 50);
  const Complex stored =
      box_volume / mu0 * (std::polar(square(b.x) / 20, pi / 18) + std::polar(square(b.y) / 5, pi / 6));
  expect_closed_form(point["total.energy"], stored.real() / 4);
  expect_closed_form(point["total.loss"], 50 * pi * stored.imag());
  expect_within_bar(point["total.input_power"], 50 * pi * stored.imag());
}

TEST(FemmMaterials, SheetsAreInParallelWithTheirInsulationAlongThemAndInSeriesAcross) {
  const Vec2 b{0.3, 0.4};
  const double along = 0.9 * 200 + 0.1;
  const double across = 1 / (0.9 / 200 + 0.1);
  for (const auto& [keys, permeability] :
       {std::pair{"LamType = 0; Mu_x = 200; Mu_y = 200", Vec2{along, along}},
        {"LamType = 0; d_lam = 0.5; Mu_x = 200; Mu_y = 200", {along, along}},
        {"LamType = 1; Mu_x = 200; Mu_y = 7", {along, across}},
        {"LamType = 2; Mu_x = 7; Mu_y = 200", {across, along}}}) {
    expect_closed_form(
        in_uniform_field(std::string(keys) + "; LamFill = 0.9; Sigma = 2", {}, b)["total.energy"],
        box_volume * (square(b.x) / permeability.x + square(b.y) / permeability.y) / (2 * mu0));
  }
}

TEST(FemmMaterials, ACurveIsTheNaturalSplineOfHAndGoesOnWithItsLastSlope) {
  for (const double b : {0.6, 1.45, 2.5}) {
    const ResultPoint point = in_uniform_field("Mu_x = 9", three_points, {0, b});
    const double field =
        (point["total.energy"].value + point["total.coenergy"].value).real() / (box_volume * b);
    // The curve is a second interpolant through samples of the spline.
    EXPECT_NEAR(field / spline_field(b), 1, 1e-4) << b;
    if (b < 1) {
      EXPECT_NEAR(point["steel.energy"].value.real() / (box_volume * (250 * b * b + 125 * std::pow(b, 4))), 1,
                  1e-4);
    }
  }
}

TEST(FemmMaterials, SaturatingSheetsOnEdgeShareHAlongThemAndBAcross) {
  // The steel is at the table's point of 1 T and 1000 A/m, at an angle to the sheets.
  const Vec2 in_steel{0.8, 0.6};
  const Vec2 b{0.7 * in_steel.x + 0.3 * mu0 * 1000 * in_steel.x, in_steel.y};
  const Vec2 h{1000 * in_steel.x, 0.7 * 1000 * in_steel.y + 0.3 * b.y / mu0};
  const double coenergy = 0.7 * (1000 - 375) + 0.3 * (mu0 * square(h.x) + square(b.y) / mu0) / 2;
  for (const int build : {1, 2}) {
    const ResultPoint point = in_uniform_field(fmt::format("LamType = {}; LamFill = 0.7", build),
                                               three_points, build == 1 ? b : Vec2{b.y, b.x});
    expect_agrees(point["total.energy"], box_volume * (dot(b, h) - coenergy), FemmText::tolerance, 0, 1e-6);
    EXPECT_NEAR(
        (point["total.energy"].value + point["total.coenergy"].value).real() / (box_volume * dot(b, h)), 1,
        1e-9);
  }
}

TEST(FemmMaterials, TheLagOfACurveIsInProportionToItsPermeability) {
  const double b = 1.8;
  const double permeability =
      box_volume * b * b /
      (4 * in_uniform_field("Phi_h = 0", three_points, {b, 0}, 50)["total.energy"].value.real());
  const ResultPoint point = in_uniform_field("Phi_h = 20", three_points, {b, 0}, 50);
  const double angle =
      std::atan2(point["total.loss"].value.real() / (200 * pi), point["total.energy"].value.real());
  // The greatest permeability is that at the origin.
  EXPECT_NEAR(angle * 180 / pi, 20 * permeability * 500, 0.01);
  EXPECT_LT(permeability * 500, 0.5);
}

TEST(FemmMaterials, AMagnetsCurveCountsHFromItsCoercivity) {
  const ResultPoint point = in_uniform_field("H_c = 1000", three_points, {0.5, 0});
  // Its remanence is 1 T, and the energy is the integral of H dB from there.
  EXPECT_NEAR(
      point["total.energy"].value.real() / (box_volume * (250 * 0.25 + 125 * 0.0625 - 375 + 1000 * 0.5)), 1,
      1e-4);
  EXPECT_NEAR(point["total.coenergy"].value.real() / (box_volume * (250 * 0.25 + 375 * 0.0625)), 1, 1e-4);
}

TEST(FemmMaterials, AMagnetPointsAlongItsLabelOrItsFormula) {
  // A Halbach ring inside ideal iron, with R > 0 for a condition that always holds.
  for (const std::vector<std::string>& curve :
       {std::vector<std::string>(), {"0 0", fmt::format("{} 1e6", mu0 * 1e6)}}) {
    FemmText model("LengthUnits = centimeters; Depth = 100");
    model.circle({}, 1);
    model.circle({}, 2);
    model.label({0, 0}, model.material("BlockName = \"air\""));
    model.label({1.5, 0}, model.material("BlockName = \"ring\"; H_c = 8e5; H_cAngle = 33", curve),
                {.angle = 77, .formula = "R > 0.5 and 2*theta or 0"});
    expect_within_bar(model.solved()["air.energy"], mu0 * square(8e5 * std::log(2.0)) / 2 * pi * 1e-4);
  }
}

TEST(FemmMaterials, WhatHasNoModelIsRefusedByItsName) {
  for (const auto& [keys, cause] :
       {std::pair{"LamType = 1; Mu_x = 50", "material 'odd' is laminated on edge"},
        {"Mu_x = -2", "material 'odd' needs a permeability"},
        {"LamType = 5; Sigma = 58; WireD = 0.1; NStrands = 0", "the wire 'odd' needs"},
        {"LamType = 12", "LamType = 12 is not known"}}) {
    FemmText model(std::string(box_settings) + "; Frequency = 50");
    fill_uniform_box(model, model.material(std::string("BlockName = \"odd\"; ") + keys), {1, 0});
    EXPECT_THAT(model.refusal(), testing::HasSubstr(cause));
  }
}

}  // namespace
}  // namespace eddy2d
