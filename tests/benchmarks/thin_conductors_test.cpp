#include <gtest/gtest.h>

#include "benchmarks/curved-shells/reference.h"
#include "benchmarks/deep-conductor/reference.h"
#include "benchmarks/magnetic-pressure/reference.h"
#include "benchmarks/receding-image/reference.h"
#include "benchmarks/thin-sheet-machine/reference.h"
#include "tests/benchmarks/comparison.h"

namespace eddy2d {
namespace {

double conductance_of(const ResultPoint& point) {
  return point.parameter("sigma") * point.parameter("thickness");
}

double omega_of(const ResultPoint& point) { return 2 * pi * point.parameter("frequency"); }

double force_size(const ResultPoint& point, const std::string& body) {
  return std::hypot(point[body + ".force_x"].value.real(), point[body + ".force_y"].value.real());
}

TEST(RecedingImage, LiftAndDrag) {
  Comparison run("receding-image/lift-and-drag.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const RecedingImage row{point.parameter("current"), point.parameter("height"), point.parameter("pitch"),
                            conductance_of(point)};
    const Vec2 force = row.force(point.parameter("speed"));
    // The model ends at `reach`, which reflects this much of the longest wave.
    const double doubt = std::exp(-2 * pi * point.parameter("reach") / row.pitch) * 10;
    for (const auto& [body, sign] : {std::pair{"vehicle", 1}, std::pair{"track", -1}}) {
      run.check(point[std::string(body) + ".force_x"], sign * force.x, length(force), doubt);
      run.check(point[std::string(body) + ".force_y"], sign * force.y, length(force), doubt);
    }
    run.check(point["sheet.loss"], -force.x * point.parameter("speed"), 0, doubt);
  }
}

ThinSheetMachine machine_of(const ResultPoint& point) {
  return {point.parameter("width"), point.parameter("height"), conductance_of(point),
          point.parameter("speed"), omega_of(point),           point.parameter("turns_density")};
}

TEST(ThinSheetMachine, TwoPhaseForceAndEquivalentCircuit) {
  Comparison run("thin-sheet-machine/two-phase.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const ThinSheetMachine machine = machine_of(point);
    const double thrust = machine.thrust(machine.turns_density * point.parameter("current"), 0);
    run.check(point["rotor.force_y"], thrust, force_size(point, "rotor"));
    run.check(point["left.loss"], thrust * (machine.omega / machine.wavenumber() - machine.speed));
    run.check(point["a.impedance"], machine.impedance());
    run.check(point["b.impedance"], machine.impedance());
  }
}

TEST(ThinSheetMachine, SinglePhaseForce) {
  Comparison run("thin-sheet-machine/single-phase.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const ThinSheetMachine machine = machine_of(point);
    const double wave = machine.turns_density * point.parameter("current") / 2;
    run.check(point["rotor.force_y"], machine.thrust(wave, wave), force_size(point, "rotor"));
  }
}

TEST(ThinSheetMachine, TachometerVoltage) {
  Comparison run("thin-sheet-machine/tachometer.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    run.check(point["a.voltage"], machine_of(point).tachometer_voltage(point.parameter("current")));
  }
}

TEST(ThinSheetMachine, NaturalModes) {
  Comparison run("thin-sheet-machine/modes.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const ThinSheetMachine machine{point.parameter("width"), point.parameter("height"), conductance_of(point),
                                   point.parameter("speed")};
    for (int mode = 1; mode <= 3; ++mode) {
      // At rest the cosine and the sine are two modes. Motion makes them a conjugate pair, reported as one.
      const int waves = machine.speed == 0 ? (mode + 1) / 2 : mode;
      const std::string name = "mode" + std::to_string(mode);
      const double drift = waves * machine.wavenumber() * machine.speed;
      run.check(point[name + ".time_constant"], machine.time_constant(waves));
      run.check(point[name + ".angular_frequency"], drift,
                drift > 0 ? drift : 1 / machine.time_constant(waves));
    }
  }
}

TEST(ThinSheetMachine, AMeshedLayerTendsToTheShell) {
  const ResultPoint shell = solve("benchmarks/thin-sheet-machine/two-phase.toml", {{"speed_ratio", 0}});
  Comparison run("thin-sheet-machine/meshed-layer.toml");
  std::vector<double> slopes;
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const DeepConductor layer{point.parameter("a"), point.parameter("d"), point.parameter("sigma")};
    const Vec2 force = point.parameter("length") *
                       layer.stress(point.parameter("sheet"), omega_of(point), point.parameter("wavenumber"));
    run.check(point["rotor.force_y"], force.y, length(force));
    const double excess = point["rotor.force_y"].value.real() / shell["rotor.force_y"].value.real() - 1;
    std::printf("a layer of %g m differs from the shell by %.2e\n", layer.thickness, excess);
    slopes.push_back(excess / layer.thickness);
  }
  // The difference is of first order in the thickness; the next term is smaller by thickness / gap.
  for (std::size_t i = 0; i + 1 < slopes.size(); ++i)
    EXPECT_NEAR(slopes[i] / slopes.back(), 1,
                run.points()[i].parameter("a") / run.points()[i].parameter("d"));
}

TEST(CurvedShells, RotatingCylinder) {
  Comparison run("curved-shells/rotating-cylinder.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const CurvedShell shell{point.parameter("radius"), conductance_of(point)};
    const double spin = point.parameter("spin");
    const double torque = shell.torque(point.parameter("field"), spin);
    const Complex inside = shell.field_inside(point.parameter("field"), spin);
    run.check(point["rotor.torque"], torque);
    run.check(point["shell.loss"], -torque * spin);
    run.check(point["centre.b_x"], inside.real(), std::abs(inside));
    run.check(point["centre.b_y"], inside.imag(), std::abs(inside));
  }
}

TEST(CurvedShells, TranslatingCylinder) {
  Comparison run("curved-shells/translating-cylinder.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const CurvedShell tube{point.parameter("middle"), conductance_of(point)};
    const double k = point.parameter("wavenumber");
    const double slip_frequency = point.parameter("slip") * omega_of(point);
    const Complex a =
        point.parameter("sheet") * tube.tube_potential(point.parameter("outer"), k, slip_frequency);
    const double loss =
        pi * tube.radius * point.parameter("length") * tube.conductance * std::norm(slip_frequency * a);
    run.check(point["wall.a"], a);
    run.check(point["shell.loss"], loss);
    run.check(point["tube.force_y"], loss * k / slip_frequency);
  }
}

TEST(CurvedShells, SphereDecay) {
  Comparison run("curved-shells/sphere-decay.toml");
  const ResultPoint& point = run.points().front();
  const CurvedShell shell{point.parameter("radius"), conductance_of(point)};
  for (int degree = 1; degree <= 4; ++degree)
    run.check(point["mode" + std::to_string(degree) + ".time_constant"], shell.sphere_time_constant(degree));
}

ShortSkin skin_of(const ResultPoint& point, const std::string& gap) {
  return {point.parameter(gap),     point.parameter("wavenumber"), point.parameter("sheet"),
          point.parameter("sigma"), point.parameter("mu_r"),       point.parameter("skin_depth")};
}

TEST(MagneticPressure, BySurfaceImpedance) {
  Comparison run("magnetic-pressure/impedance.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const ShortSkin skin = skin_of(point, "width");
    const Vec2 force = point.parameter("height") * skin.stress();
    run.check(point["left.loss"], point.parameter("height") * skin.loss());
    run.check(point["slab.force_x"], force.x, length(force));
    run.check(point["slab.force_y"], force.y, length(force));
  }
}

TEST(MagneticPressure, ByMeshing) {
  Comparison run("magnetic-pressure/meshed.toml");
  for (const ResultPoint& point : run.points()) {
    SCOPED_TRACE(settings_of(point));
    const ShortSkin skin = skin_of(point, "d");
    const double area = point.parameter("length");
    const DeepConductor slab{point.parameter("a"), skin.gap, skin.conductivity, skin.relative_permeability};
    const Vec2 force = area * slab.stress(skin.sheet, omega_of(point), skin.wavenumber);
    run.check(point["layer.loss"], force.y * omega_of(point) / skin.wavenumber);
    run.check(point["slab.force_x"], force.x, length(force));
    run.check(point["slab.force_y"], force.y, length(force));

    // The short-skin limit drops terms of the order of (k delta)^2, and its pressure of (mu_r k delta)^2.
    const double loss_ratio = point["layer.loss"].value.real() / (area * skin.loss());
    const double pressure_ratio = -point["slab.force_x"].value.real() / (area * skin.pressure());
    EXPECT_NEAR(loss_ratio, 1, square(skin.wavenumber * skin.skin_depth));
    EXPECT_NEAR(pressure_ratio, 1, square(skin.penetration()));
    std::printf("mu_r %g, skin depth %g m: loss %.6f and pressure %.6f of the limit\n",
                skin.relative_permeability, skin.skin_depth, loss_ratio, pressure_ratio);
  }
}

}  // namespace
}  // namespace eddy2d
