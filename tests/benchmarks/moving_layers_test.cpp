#include <gtest/gtest.h>

#include "benchmarks/deep-conductor/reference.h"
#include "benchmarks/transfer-relations/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

void check_transfer_relations(const std::string& file, LayerShape shape) {
  Comparison run("transfer-relations/" + file);
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const double slip = point.parameter("slip");
    const MovingLayer layer{shape,
                            point.parameter("inner"),
                            point.parameter("outer"),
                            point.parameter("sigma"),
                            point.parameter("mu_r"),
                            point.parameter("wavenumber"),
                            slip * 2 * pi * point.parameter("frequency")};
    const FaceValues sheets{point.parameter("inner_sheet"), point.parameter("outer_sheet")};
    const FaceValues a = layer.potentials(sheets);
    run.check(point["inner_face.a"], a.inner);
    run.check(point["outer_face.a"], a.outer);
    run.check(point["total.loss"], layer.loss(sheets));
    run.check(point["total.input_power"], layer.loss(sheets) / slip);
  }
}

TEST(TransferRelations, PlanarLayer) { check_transfer_relations("planar-layer.toml", LayerShape::planar); }

TEST(TransferRelations, RotatingCylinder) {
  check_transfer_relations("rotating-cylinder.toml", LayerShape::rotating_cylinder);
}

TEST(TransferRelations, TranslatingCylinder) {
  check_transfer_relations("translating-cylinder.toml", LayerShape::translating_cylinder);
}

TEST(DeepConductor, ForceLossAndEfficiencyAgainstSlip) {
  Comparison run("deep-conductor/slip.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const DeepConductor rotor{point.parameter("a"), point.parameter("d"), point.parameter("sigma"),
                              point.parameter("mu_r"), point.parameter("speed")};
    const double omega = 2 * pi * point.parameter("frequency");
    const double k = point.parameter("wavenumber");
    const double slip = point.parameter("slip");
    const Vec2 force = point.parameter("length") * rotor.stress(point.parameter("sheet"), omega, k);
    const double gap_power = force.y * omega / k;
    run.check(point["rotor.force_x"], force.x, length(force));
    run.check(point["rotor.force_y"], force.y, length(force));
    run.check(point["total.loss"], slip * gap_power);

    const Value& input = point["total.input_power"];
    run.check(input, gap_power);
    if (rotor.speed == 0) continue;
    const Value& output = point["total.mechanical_power"];
    run.check(output, force.y * rotor.speed);
    EXPECT_NEAR(output.value.real() / input.value.real(), 1 - slip,
                std::abs(1 - slip) * (relative_error(input) + relative_error(output)));
  }
}

/// The rail's force in units of the boundary-layer model's lift and drag.
Vec2 over_boundary_layer_model(Vec2 force, double sheet, double length, double reynolds) {
  const double pressure_force = mu0 * square(sheet) * length / 2;
  return {-force.x / pressure_force, -force.y / (4 * pressure_force / std::sqrt(pi * reynolds))};
}

TEST(BoundaryLayer, LiftAndDrag) {
  Comparison run("boundary-layer/lift-and-drag.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const DeepConductor rail{point.parameter("thickness"), point.parameter("gap"), point.parameter("sigma"),
                             1, point.parameter("speed")};
    const Vec2 force =
        rail.force_under_poles(point.parameter("sheet"), point.parameter("length"), point.parameter("pitch"));
    run.check(point["rail.force_x"], force.x, length(force));
    run.check(point["rail.force_y"], force.y, length(force));
    run.check(point["total.loss"], -force.y * rail.speed);
  }

  // The gap takes a share of the order of gap / length from the lift, and of its square root from the drag.
  const ResultPoint& fast = run.points().back();
  const double gap = fast.parameter("gap") / fast.parameter("length");
  const double reynolds = fast.parameter("reynolds");
  const Vec2 ratio =
      over_boundary_layer_model({fast["rail.force_x"].value.real(), fast["rail.force_y"].value.real()},
                                fast.parameter("sheet"), fast.parameter("length"), reynolds);
  EXPECT_NEAR(ratio.x, 1, 2 * gap + std::log(reynolds) / reynolds);
  EXPECT_NEAR(ratio.y, 1, std::sqrt(gap) + 1 / std::sqrt(reynolds));
}

TEST(BoundaryLayer, TheSeriesTendsToTheModelAsTheGapCloses) {
  constexpr double reynolds = 1e5;
  constexpr double gap = 1e-5;
  const DeepConductor rail{1, gap, 1, 1, reynolds / mu0};
  const Vec2 ratio = over_boundary_layer_model(rail.force_under_poles(1, 1, 10), 1, 1, reynolds);
  // The model leaves out terms of the order of sqrt(gap), 1 / sqrt(Rm) and (length / pitch)^1.5 / 4.
  EXPECT_NEAR(ratio.x, 1, 1e-3);
  EXPECT_NEAR(ratio.y, 1, 1e-2);
}

}  // namespace
}  // namespace eddy2d
