// Layers in a slot: A is zero at its mouth, and ideal iron lies behind its other edges, so the field has one
// dimension.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/femm_text.h"

namespace eddy2d {
namespace {

/// The slot is 10 mm wide and 1 m deep, and has two layers that are 4 mm high.
constexpr double slot_width = 0.01;
constexpr double layer_height = 0.004;
constexpr double slot_copper = 58e6;
constexpr double layer_resistance = 1 / (slot_copper * slot_width * layer_height);

void draw_slot(FemmText& model) {
  model.box({0, 0}, {10, 8}, {0, 0, model.boundary("BdryName = \"mouth\"")});
  model.line({0, 4}, {10, 4});
}

/// With these ampere-turns, each spread evenly over its layer.
double slot_energy(double lower, double upper) {
  return mu0 * layer_height / (2 * slot_width) *
         (square(lower) / 3 + square(lower) + lower * upper + square(upper) / 3);
}

TEST(FemmCircuits, InSeriesEachBlockCarriesItsOwnTurns) {
  for (const auto& [lower, upper] : {std::pair{30.0, -12.0}, {-5, -5}, {1, 20}}) {
    FemmText model("LengthUnits = millimeters; Depth = 1000");
    draw_slot(model);
    const int coil =
        model.circuit("CircuitName = \"Coil A\"; TotalAmps_re = 2; TotalAmps_im = 7; CircuitType = 1");
    const int copper = model.material("BlockName = \"Coil A\"; Sigma = 58");
    model.label({5, 2}, copper, {.circuit = coil, .turns = lower});
    model.label({5, 6}, copper, {.circuit = coil, .turns = upper});
    const ResultPoint point = model.solved();
    expect_closed_form(point["Coil A.voltage"], 2 * layer_resistance * (square(lower) + square(upper)));
    expect_closed_form(point["Coil A.flux_linkage"], 4 * slot_energy(lower, upper));
    expect_closed_form(point["Coil A.inductance"], 2 * slot_energy(lower, upper));
  }
}

TEST(FemmCircuits, InParallelSolidBlocksShareOneVoltage) {
  FemmText model("LengthUnits = millimeters; Depth = 1000; Frequency = 400");
  draw_slot(model);
  const int bar =
      model.circuit("CircuitName = \"bar\"; TotalAmps_re = 3; TotalAmps_im = -4; CircuitType = 0");
  const int copper = model.material("BlockName = \"copper\"; Sigma = 58");
  for (const double height : {2.0, 6.0}) model.label({5, height}, copper, {.circuit = bar});
  const ResultPoint point = model.solved();
  const Complex z = 2 * layer_height * std::sqrt(Complex(0, 800 * pi * mu0 * slot_copper));
  const Complex voltage = Complex(3, -4) * layer_resistance / 2.0 * z / std::tanh(z);
  expect_closed_form(point["bar.voltage"], voltage);
  expect_closed_form(point["bar.flux_linkage"],
                     (voltage - Complex(3, -4) * layer_resistance / 2.0) / Complex(0, 800 * pi));
}

TEST(FemmCircuits, InParallelADirectCurrentDividesByConductanceOrElseByArea) {
  for (const auto& [lower, upper, share] : {std::tuple{58, 174, 0.25}, {0, 0, 0.5}, {58, 0, 1}}) {
    FemmText model("LengthUnits = millimeters; Depth = 1000");
    draw_slot(model);
    const int bar = model.circuit("CircuitName = \"bar\"; TotalAmps_re = 1");
    model.label({5, 2}, model.material(fmt::format("BlockName = \"lower\"; Sigma = {}", lower)),
                {.circuit = bar});
    model.label({5, 6}, model.material(fmt::format("BlockName = \"upper\"; Sigma = {}", upper)),
                {.circuit = bar});
    expect_closed_form(model.solved()["bar.flux_linkage"], 2 * slot_energy(share, 1 - share));
  }
}

TEST(FemmCircuits, OutsideACircuitEddyCurrentsAddToTheMaterialsCurrentDensity) {
  FemmText model("LengthUnits = millimeters; Depth = 1000; Frequency = 400");
  draw_slot(model);
  model.label({5, 2}, model.material("BlockName = \"copper\"; Sigma = 58; J_re = 2"), {.flags = 2});
  const ResultPoint point = model.solved();
  const Complex z = 2 * layer_height * std::sqrt(Complex(0, 800 * pi * mu0 * slot_copper));
  const Complex current = 2e6 * slot_width * 2 * layer_height * std::tanh(z) / z;
  expect_within_bar(point["copper.current"], current);
  expect_closed_form(point["total.loss"], 2e6 / slot_copper * current.real() / 2);
  expect_within_bar(point["total.input_power"], 2e6 / slot_copper * current.real() / 2);
}

TEST(FemmCircuits, AWireHasTheResistanceOfItsMetalEvenIfItOverfillsItsBlock) {
  for (const auto& [keys, area] : {std::pair{"LamType = 3; WireD = 0.5; Mu_x = 40", pi / 16},
                                   {"LamType = 4; WireD = 0.1; NStrands = 7", 7 * pi / 400},
                                   {"LamType = 5; WireD = 0.1; NStrands = 9", 9 * pi / 400},
                                   {"LamType = 6; WireD = 0.7", 0.49}}) {
    FemmText model("LengthUnits = millimeters; Depth = 1000");
    draw_slot(model);
    model.label({5, 2},
                model.material(std::string("BlockName = \"wire\"; Sigma = 58; LamFill = 0.3; ") + keys),
                {.circuit = model.circuit("CircuitName = \"coil\"; TotalAmps_re = 1; CircuitType = 1"),
                 .turns = 100});
    model.label({5, 6}, model.material("BlockName = \"air\""));
    expect_closed_form(model.solved()["coil.resistance"], 100 / (slot_copper * area * 1e-6));
  }
}

TEST(FemmCircuits, OneWireInARoundBlockHasTheInductanceOfACoaxialLine) {
  FemmText model("LengthUnits = millimeters; Depth = 1000");
  const int zero = model.boundary("BdryName = \"sheath\"");
  model.circle({}, 5, zero, zero);
  model.label({0, 0}, model.material("BlockName = \"wire\"; Sigma = 58; LamType = 3; WireD = 1"),
              {.circuit = model.circuit("CircuitName = \"line\"; TotalAmps_re = 3; CircuitType = 1")});
  const ResultPoint point = model.solved();
  const double inductance = mu0 / (2 * pi) * (std::log(10.0) + 0.25);
  expect_closed_form(point["line.inductance"], inductance);
  expect_closed_form(point["total.energy"], 4.5 * inductance);
}

}  // namespace
}  // namespace eddy2d
