// Each bar against a closed form, at random points of many decades of size, frequency, permeability and
// tolerance. EDDY2D_TRIALS sets how many cases each test solves.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "benchmarks/skin-effect/reference.h"
#include "benchmarks/support/bessel.h"
#include "constitutive/bh_curve.h"
#include "mesh/line_rules.h"
#include "tests/support/drawing.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

class RandomErrorBars : public testing::Test {
 protected:
  /// Calls `trial` with a new size and tolerance each time.
  void repeat(int usual_count, double tightest_tolerance, const std::function<void()>& trial) {
    const char* asked = std::getenv("EDDY2D_TRIALS");
    for (int seed = 0; seed < (asked == nullptr ? usual_count : std::stoi(asked)); ++seed) {
      random_.seed(seed);
      random_.discard(3);
      size = decades(1e-5, 1);
      tolerance_ = decades(tightest_tolerance, 1e-2);
      SCOPED_TRACE(fmt::format("seed {}, size {:g} m, tolerance {:g}", seed, size, tolerance_));
      trial();
    }
    ASSERT_FALSE(shares_.empty());
    std::sort(shares_.begin(), shares_.end());
    fmt::print("{} values; their errors over their bars: median {:.1e}, greatest {:.2f}\n", shares_.size(),
               shares_[shares_.size() / 2], shares_.back());
  }

  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_()) / 0x1p32);
  }
  double decades(double low, double high) { return std::exp(between(std::log(low), std::log(high))); }

  /// A conductor of radius `size`, at the frequency at which that is so many skin depths.
  AlternatingConductor conductor(double skin_depths, double relative_permeability) {
    const double conductivity = decades(1e4, 6e7);
    return {conductivity, relative_permeability,
            2 * square(skin_depths / size) / (mu0 * relative_permeability * conductivity)};
  }

  static std::string harmonic(const std::string& formulation, const AlternatingConductor& metal) {
    return fmt::format(
        "problem = {{ formulation = '{}', analysis = 'harmonic', frequency = {} }}\n"
        "materials.metal = {{ conductivity = {}, relative_permeability = {} }}\n",
        formulation, metal.omega / (2 * pi), metal.conductivity, metal.relative_permeability);
  }

  /// Results that are not chosen must have honest bars too, so half of the cases choose only `main_result`.
  Results solve_script(const std::string& script, const std::string& tables, const std::string& main_result) {
    chosen_ = between(0, 1) < 0.5 ? main_result : "";
    TestFiles files;
    files.write("shape.geo", script);
    const std::string choice = chosen_.empty() ? "" : "accuracy.results = ['" + chosen_ + "']\n";
    Results results =
        solve_all(files.write("case.toml", "mesh = { file = 'shape.geo', unit = 'm' }\n" + choice + tables),
                  {}, tolerance_);
    EXPECT_TRUE(results.converged()) << tables;
    return results;
  }

  void check(const Value& value, Complex reference, double scale = 0) {
    const bool is_held = chosen_.empty() || value.name() == chosen_;
    expect_agrees(value, reference, is_held ? tolerance_ : infinity, scale);
    shares_.push_back(std::abs(value.value - reference) / value.error.value_or(0));
  }

  double size = 0;

 private:
  std::mt19937 random_;
  double tolerance_ = 0;
  std::string chosen_;
  std::vector<double> shares_;
};

TEST_F(RandomErrorBars, AWireInABeadUpToAQOfAMillion) {
  repeat(10, 1e-6, [&] {
    const AlternatingConductor metal =
        conductor(decades(0.03, 1e3), between(0, 1) < 0.5 ? 1 : decades(1, 1e3));
    const Complex own = metal.wire_impedance(size);
    const double reactance_of_air = metal.omega * mu0 / (2 * pi);
    const double bead = std::clamp(decades(1, 1e6) * own.real() / reactance_of_air, 1.0, 1e7);
    const Complex impedance = own + Complex(0, reactance_of_air * (std::log(3.0) + bead * std::log(2.0)));
    const std::string tables = harmonic("planar", metal) + fmt::format(R"(
      materials.bead.relative_permeability = {}
      regions = {{ wire.material = 'metal', gap.material = 'air', core.material = 'bead' }}
      windings.w = {{ kind = 'solid', go = ['wire'], current = {{ magnitude = 1, phase = {} }} }})",
                                                                       bead, between(0, 360));
    const ResultPoint point =
        solve_script(rings({{"wire", size}, {"gap", 3 * size}, {"core", 6 * size}}).script(), tables,
                     "w.resistance")
            .points.at(0);
    check(point["w.impedance"], impedance);
    check(point["w.resistance"], impedance.real());
    check(point["w.inductance"], impedance.imag() / metal.omega);
    check(point["wire.loss"], impedance.real() / 2);
    check(point["total.input_power"], impedance.real() / 2);
    check(point["core.energy"], bead * mu0 * std::log(2.0) / (8 * pi));
  });
}

TEST_F(RandomErrorBars, ACylinderAcrossAField) {
  repeat(8, 1e-6, [&] {
    const AlternatingConductor metal = conductor(decades(0.1, 300), decades(1, 1e4));
    const Complex x = metal.gamma() * size;
    const Complex slope =
        (x * scaled_bessel_i(0, x) / scaled_bessel_i(1, x) - 1.0) / metal.relative_permeability;
    const Complex dipole = square(size) * (1.0 - slope) / (1.0 + slope);
    const Vec2 centre = polar_point(between(0, 1.5) * size, between(0, 360));
    const Vec2 place = polar_point(between(1.05, 1.4) * size, between(0, 360));
    Drawing drawing;
    const int rod = drawing.circle(centre, size);
    drawing.fill("rod", {rod});
    drawing.fill("space", {drawing.circle({}, 3 * size, "rim"), rod});
    const std::string tables =
        harmonic("planar", metal) + fmt::format(R"(
      regions = {{ rod.material = 'metal', space.material = 'air' }}
      boundaries.rim = {{ type = 'open', b = [1, 0] }}
      probes.near.point = [{}, {}])",
                                                centre.x + place.x, centre.y + place.y);
    const ResultPoint point = solve_script(drawing.script(), tables, "rod.loss").points.at(0);
    check(point["rod.loss"], -pi * metal.omega * dipole.imag() / mu0);
    const Complex b_x = 1.0 + dipole * (square(place.x) - square(place.y)) / square(dot(place, place));
    const Complex b_y = dipole * 2.0 * place.x * place.y / square(dot(place, place));
    const double b = std::hypot(std::abs(b_x), std::abs(b_y));
    check(point["near.b_x"], b_x, b);
    check(point["near.b_y"], b_y, b);
  });
}

TEST_F(RandomErrorBars, ASphereInAField) {
  repeat(6, 1e-6, [&] {
    const AlternatingConductor metal = conductor(decades(0.1, 300), decades(1, 1e4));
    const Complex x = metal.gamma() * size;
    const Complex slope =
        (x * scaled_bessel_i(0.5, x) / scaled_bessel_i(1.5, x) - 1.0) / metal.relative_permeability;
    const Complex dipole = (2.0 - slope) / (1.0 + slope);
    const double distance = between(1.1, 1.9);
    const std::string script = fmt::format(R"(a = {}; shift = {} * a;
      Point(1) = {{0, 0, 0}}; Point(2) = {{0, -a, 0}}; Point(3) = {{a, 0, 0}}; Point(4) = {{0, a, 0}};
      Point(5) = {{0, shift, 0}}; Point(6) = {{0, shift - 3 * a, 0}}; Point(7) = {{3 * a, shift, 0}};
      Point(8) = {{0, shift + 3 * a, 0}};
      Circle(1) = {{2, 1, 3}}; Circle(2) = {{3, 1, 4}}; Line(3) = {{4, 2}};
      Circle(4) = {{6, 5, 7}}; Circle(5) = {{7, 5, 8}}; Line(6) = {{8, 4}}; Line(7) = {{2, 6}};
      Curve Loop(1) = {{1, 2, 3}}; Plane Surface(1) = {{1}};
      Curve Loop(2) = {{4, 5, 6, -2, -1, 7}}; Plane Surface(2) = {{2}};
      Physical Surface("ball") = {{1}}; Physical Surface("space") = {{2}}; Physical Curve("rim") = {{4, 5}};
      )",
                                           size, between(0.1, 0.9));
    const std::string tables = harmonic("axisymmetric", metal) + fmt::format(R"(
      regions = {{ ball.material = 'metal', space.material = 'air' }}
      boundaries.rim = {{ type = 'open', b = [0, 1] }}
      probes.above.point = [0, {}])",
                                                                             distance * size);
    const ResultPoint point = solve_script(script, tables, "ball.loss").points.at(0);
    check(point["ball.loss"], -pi * metal.omega * std::pow(size, 3) * dipole.imag() / mu0);
    check(point["above.b_y"], 1.0 + dipole / std::pow(distance, 3));
  });
}

TEST_F(RandomErrorBars, ASectorWithASingularCorner) {
  repeat(6, 1e-5, [&] {
    const AlternatingConductor metal = conductor(decades(0.1, 30), decades(1, 1e4));
    const double degrees = between(190, 355);
    const double order = 180 / degrees;
    const Complex x = metal.gamma() * size;
    const double radius = decades(0.01, 0.9);
    const double angle = between(0.1, 0.9) * degrees;
    const Vec2 place = polar_point(radius * size, angle);
    Drawing drawing;
    drawing.fill("body", {drawing.sector(0, size, 0, degrees)});
    const std::string tables = harmonic("axial", metal) + fmt::format(R"toml(
      regions.body.material = 'metal'
      boundaries.start = {{ type = 'field', h = 0 }}
      boundaries.end = {{ type = 'field', h = 0 }}
      boundaries.rim = {{ type = 'field', h = 'sin({} * (mod(atan2(y, x) + 0.01, 2 * pi) - 0.01))' }}
      probes.near.point = [{}, {}])toml",
                                                                      order, place.x, place.y);
    const ResultPoint point = solve_script(drawing.script(), tables, "total.loss").points.at(0);
    const Complex slope = order + x * scaled_bessel_i(order + 1, x) / scaled_bessel_i(order, x);
    check(point["total.loss"], pi / order * slope.real() / (4 * metal.conductivity));
    const Complex field = std::sin(order * angle * pi / 180) * std::exp(x * (radius - 1)) *
                          scaled_bessel_i(order, x * radius) / scaled_bessel_i(order, x);
    // Deep in the skin a field is judged by that on the rim.
    check(point["near.h_z"], field, std::max(std::abs(field), 1e-6));
  });
}

// The iron's pull on a current is that of two images: one at the inverse point, and its opposite at the
// centre.
TEST_F(RandomErrorBars, TwoWiresPullAnIronCylinder) {
  repeat(6, 1e-6, [&] {
    const double permeability = decades(1.1, 1e5);
    const double first_angle = between(0, 360);
    const std::array<Vec2, 2> wires{
        polar_point(size * (1.2 + decades(0.01, 1)), first_angle),
        polar_point(size * (1.2 + decades(0.01, 1)), first_angle + between(30, 330))};
    Drawing drawing;
    const std::array<int, 3> parts{drawing.circle({}, size), drawing.circle(wires[0], 0.2 * size),
                                   drawing.circle(wires[1], 0.2 * size)};
    drawing.fill("iron", {parts[0]});
    drawing.fill("go", {parts[1]});
    drawing.fill("back", {parts[2]});
    drawing.fill("space", {drawing.circle({}, 3 * size, "rim"), parts[0], parts[1], parts[2]});
    const std::string tables = fmt::format(R"(
      problem = {{ formulation = 'planar', analysis = 'static' }}
      materials.iron.relative_permeability = {}
      regions = {{ iron.material = 'iron', go.material = 'air', back.material = 'air', space.material = 'air' }}
      windings.w = {{ kind = 'stranded', turns = 1, go = ['go'], return = ['back'], current = 1 }}
      boundaries.rim.type = 'open'
      bodies.core.regions = ['iron'])",
                                           permeability);
    Vec2 force;
    for (const int wire : {0, 1}) {
      for (const int source : {0, 1}) {
        const Vec2 apart = wires[wire] - square(size) / dot(wires[source], wires[source]) * wires[source];
        force += (wire == source ? 1 : -1) * (permeability - 1) / (permeability + 1) * mu0 / (2 * pi) /
                 dot(apart, apart) * apart;
      }
    }
    const ResultPoint point = solve_script(drawing.script(), tables, "core.force_x").points.at(0);
    check(point["core.force_x"], force.x, length(force));
    check(point["core.force_y"], force.y, length(force));
  });
}

// Ampere's law gives H in the ring, whatever the steel does.
TEST_F(RandomErrorBars, ASaturatingRing) {
  repeat(5, 1e-5, [&] {
    const double knee = decades(30, 3000);
    std::vector<BhPoint> points{{0, 0}};
    std::string table = "H (A/m),B (T)\n0,0\n";
    for (int i = -8; i < 20; ++i) {
      const double h = knee * std::pow(1.4, i);
      points.push_back({h, mu0 * h + 1.8 * h / std::hypot(h, knee)});
      table += fmt::format("{},{}\n", h, points.back().b);
    }
    const BhCurve curve(points);
    TestFiles files;
    const double width = decades(1.2, 10);
    const double current = 2 * pi * size * knee * decades(0.3, 100);
    const std::string tables = fmt::format(R"(
      problem = {{ formulation = 'planar', analysis = 'static' }}
      materials.steel.bh_curve = '{}'
      regions = {{ wire.material = 'air', ring.material = 'steel' }}
      windings.w = {{ kind = 'stranded', turns = 1, go = ['wire'], current = {} }})",
                                           files.write("steel.csv", table).string(), current);
    double flux = mu0 * current / (8 * pi);
    double energy = 0;
    constexpr int pieces = 2000;
    for (int piece = 0; piece < pieces; ++piece) {
      for (const auto& [along, weight] : gauss_rule(4)) {
        const double r = size * std::lerp(1.0, width, (piece + along) / pieces);
        const double h = current / (2 * pi * r);
        const double step = weight * size * (width - 1) / pieces;
        flux += step * curve.flux_density(h).value;
        energy += step * 2 * pi * r * (h * curve.flux_density(h).value - curve.coenergy(h));
      }
    }
    const ResultPoint point =
        solve_script(rings({{"wire", size}, {"ring", width * size}}).script(), tables, "w.flux_linkage")
            .points.at(0);
    check(point["w.flux_linkage"], flux);
    check(point["ring.energy"], energy);
  });
}

// Some trials start with strides so short that the voltage is mostly rounding.
TEST_F(RandomErrorBars, AStepOfCurrentInAWire) {
  repeat(60, 1e-4, [&] {
    const AlternatingConductor metal = conductor(1, decades(1, 1e3));
    const double tau = mu0 * metal.relative_permeability * metal.conductivity * square(size);
    const double end = decades(3e-3, 1) * tau;
    const int outputs = between(0, 1) < 0.5 ? 2 : 10;
    const std::string tables =
        fmt::format(R"(
      problem = {{ formulation = 'planar', analysis = 'transient', output_times = {{ from = {}, to = {}, points = {} }} }}
      materials.metal = {{ conductivity = {}, relative_permeability = {} }}
      regions = {{ wire.material = 'metal', gap.material = 'air' }}
      windings.w = {{ kind = 'solid', go = ['wire'], current = 1 }})",
                    end / outputs, end, outputs, metal.conductivity, metal.relative_permeability);
    const Results results =
        solve_script(rings({{"wire", size}, {"gap", 2 * size}}).script(), tables, "w.voltage");
    const double resistance = 1 / (metal.conductivity * pi * square(size));
    // The squares of the zeros of J1 have reciprocals that sum to 1/8.
    const auto at = [&](double time) {
      std::array<double, 3> voltage_loss_heat{1, 1, time + tau / 16};
      for (int n = 1; n < 200; ++n) {
        static std::vector<double> rates{0};
        if (n == count_of(rates)) rates.push_back(square(bessel_j_zero(1, n)));
        const double decay = std::exp(-rates[n] * time / tau);
        voltage_loss_heat[0] += decay;
        voltage_loss_heat[1] += square(decay);
        voltage_loss_heat[2] -= square(decay) * tau / (2 * rates[n]);
      }
      return voltage_loss_heat;
    };
    for (const ResultPoint& point : results.points) {
      const std::array<double, 3> now = at(point.time.value_or(0));
      check(point["w.voltage"], resistance * now[0], resistance * at(end / outputs)[0]);
      check(point["total.loss"], resistance * now[1], resistance * at(end / outputs)[1]);
      check(point["total.dissipated_energy"], resistance * now[2], resistance * at(end)[2]);
    }
  });
}

}  // namespace
}  // namespace eddy2d
