#include "tests/support/given_cases.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>

namespace eddy2d {
namespace {

/// Three round parts and a ring in a circle, all to the right of the axis. The ring's hole need not be
/// meshed.
const char* const discs = R"(
  SetFactory("OpenCASCADE");
  DefineConstant[ has_hole = 0 ];
  Disk(1) = {40, 0, 0, 30}; Disk(2) = {28, -2, 0, 8}; Disk(3) = {46, 5, 0, 4}; Disk(4) = {47, -8, 0, 4};
  Disk(5) = {36, 18, 0, 4};
  BooleanFragments{ Surface{1:5}; Delete; }{}
  air() = {6};
  If (has_hole == 0) air() += {5}; EndIf
  Physical Surface("air") = {air()};
  Physical Surface("core") = {2}; Physical Surface("go") = {3}; Physical Surface("back") = {4};
  ring() = Boundary{ Surface{5}; };
  rim() = CombinedBoundary{ Surface{2:6}; };
  Physical Curve("ring") = {ring()}; Physical Curve("rim") = {rim()};
  Mesh.MeshSizeMax = 7;
  halved() = {2, 3};
)";

const char* const strip = R"(
  Point(1) = {0, 0, 0}; Point(2) = {20, 0, 0}; Point(3) = {20, 4, 0}; Point(4) = {20, 12, 0};
  Point(5) = {0, 12, 0}; Point(6) = {0, 4, 0};
  For i In {1:6}
    Line(i) = {i, i % 6 + 1};
  EndFor
  Line(7) = {6, 3};
  Curve Loop(1) = {1, 2, -7, 6}; Plane Surface(1) = {1};
  Curve Loop(2) = {7, 3, 4, 5}; Plane Surface(2) = {2};
  Physical Surface("plate") = {1}; Physical Surface("gap") = {2};
  Physical Curve("bottom") = {1}; Physical Curve("top") = {4};
  Physical Curve("left") = {5, 6}; Physical Curve("right") = {2, 3};
  Transfinite Curve{2} = 5;
  Mesh.MeshSizeMax = 2;
  halved() = {1};
)";

const char* const materials = R"(
  [materials]
  metal = { conductivity = 3e7 }
  poor = { conductivity = 1e6 }
  iron = { conductivity = 2e6, relative_permeability = 200 }
  steel = { conductivity = 2e6, bh_curve = 'steel.csv' }
  hard = { hysteresis = { coercivity = 2000, saturation = 1.2 } }
)";

const char* const probes = R"(
  probes.near.point = [0.0283, -0.0011]
  lines.across = { from = [0.0151, -0.0103], to = [0.0622, 0.0117], points = 7 }
)";

std::string device(const std::string& problem, const std::string& core, const std::string& source,
                   const std::string& rim) {
  return fmt::format(R"(
    mesh = {{ file = 'discs.geo', unit = 'mm' }}
    problem = {{ {} }}
    regions = {{ air.material = 'air', core.material = '{}', go.material = 'metal', back.material = 'metal' }}
    windings.coil = {{ kind = 'solid', go = ['go'], return = ['back'], {} }}
    boundaries.rim = {{ {} }}
    bodies.armature.regions = ['core']
    {})",
                     problem, core, source, rim, probes);
}

std::string plate(const std::string& problem, const std::string& regions, const std::string& more) {
  return fmt::format(R"(
    mesh = {{ file = 'discs.geo', unit = 'mm' }}
    parameters.has_hole = 1
    problem = {{ {} }}
    regions = {{ {}, core.material = 'air' }}
    {}
    {})",
                     problem, regions, more, probes);
}

std::string layers(const std::string& problem, const std::string& more) {
  return fmt::format(R"(
    mesh = {{ file = 'strip.geo', unit = 'mm' }}
    problem = {{ formulation = 'planar', {} }}
    regions = {{ plate = {{ material = 'metal', velocity = [3, 0] }}, gap.material = 'air' }}
    boundaries.left = {{ type = 'periodic', partner = 'right' }}
    boundaries.top.type = 'flux_normal'
    {})",
                     problem, more);
}

std::vector<GivenCase> make_cases() {
  using enum Cells;
  const std::string harmonic = "formulation = 'planar', analysis = 'harmonic', frequency = 200";
  const std::string transient = "formulation = 'planar', analysis = 'transient', output_times = [1e-4, 2e-4]";
  const std::string open = "type = 'open', b = [1e-3, 0]";
  const std::string wall = "type = 'flux_parallel'";
  const std::string shell = "shells.ring = { material = 'metal', thickness = 2e-4 }\n";
  constexpr double of_newton = 1e-6;
  constexpr double of_newton_in_steps = 1e-4;
  return {
      {"open",
       device(harmonic + ", impedance_matrix = true", "iron", "voltage = 1, series_capacitance = 1e-2",
              open) +
           shell,
       mixed},
      {"fourth_order", device(harmonic, "iron", "current = 50", open), quadrilaterals, 4},
      {"floating",
       device("formulation = 'planar', analysis = 'static'", "iron", "current = 50", "type = 'flux_normal'"),
       triangles, 1},
      {"axisymmetric", device("formulation = 'axisymmetric', analysis = 'harmonic', frequency = 200", "iron",
                              "current = 50", "type = 'uniform_field', b = [0, 1e-3]")},
      {"iterative", device(harmonic, "iron", "voltage = 1", wall), triangles, 2, 1e-7, "iterative"},
      {"saturating", device("formulation = 'planar', analysis = 'static'", "steel", "current = 1e5", wall),
       mixed, 2, of_newton},
      {"saturating_harmonic", device(harmonic, "steel", "current = 5e4", wall), triangles, 1, of_newton},
      {"transient", device(transient, "iron", "voltage = '1e4 * t'", open), triangles, 1},
      {"saturating_transient", device(transient, "steel", "current = '3e8 * t'", wall), triangles, 1,
       of_newton_in_steps},
      {"rectifier", device(transient, "iron", "nodes = ['b', '0']", wall) + R"toml(
         circuit.supply = { kind = 'voltage', nodes = ['a', '0'], value = 'cos(4e4 * t)' }
         circuit.valve = { kind = 'diode', nodes = ['a', 'b'], on_resistance = 0.01 })toml",
       triangles, 1, of_newton_in_steps},
      {"periodic_state",
       device("formulation = 'planar', analysis = 'periodic', frequency = 200", "iron",
              "voltage = '1e-2 * sin(400 * pi * t)'", wall),
       triangles, 1, of_newton_in_steps},
      {"hysteresis", device(transient, "hard", "current = '2e7 * t'", wall), triangles, 1,
       of_newton_in_steps},
      {"periodic", layers("analysis = 'harmonic', frequency = 200", R"(
         boundaries.bottom.type = 'flux_normal'
         windings.w = { kind = 'stranded', sheet = 'top', turns_density = 'cos(100 * pi * x)', current = 1e3 }
         bodies.plate.regions = ['plate'])"),
       quadrilaterals, 3},
      {"modes", layers("analysis = 'modes', modes = 3", ""), mixed},
      {"axial", plate("formulation = 'axial', analysis = 'harmonic', frequency = 500",
                      "air.material = 'poor', go.material = 'metal', back.material = 'iron'",
                      "boundaries.rim = { type = 'field', h = 100 }\nprobes.hole.point = [0.036, 0.018]")},
      {"sheet",
       plate("formulation = 'sheet', analysis = 'harmonic', frequency = 50, thickness = 1e-3",
             "air = { material = 'metal', applied_field = '1e-2 + x' }, go.material = 'poor', "
             "back = { material = 'metal', applied_field = 0.1, gap = 3e-3, yoke_reluctance = 1e7 }",
             "bodies.all.regions = ['air', 'go', 'back']"),
       mixed}};
}

}  // namespace

std::filesystem::path GivenCase::write(TestFiles& files) const {
  const std::string recombination =
      cells == Cells::triangles ? ""
      : cells == Cells::mixed   ? "Recombine Surface{halved()};\n"
                                : "Mesh.MeshSizeMax = 2 * Mesh.MeshSizeMax; Mesh.SubdivisionAlgorithm = 1;\n";
  files.write("discs.geo", discs + recombination);
  files.write("strip.geo", strip + recombination);
  files.write("steel.csv", "H,B\n0,0\n100,0.6\n300,1.2\n1000,1.5\n10000,1.8\n100000,2.1\n");
  return files.write("case.toml",
                     fmt::format("accuracy = {{ adapt = false, order = {}, solver = '{}' }}\n{}\n{}", order,
                                 solver, tables, materials));
}

const std::vector<GivenCase>& given_cases() {
  static const std::vector<GivenCase> cases = make_cases();
  return cases;
}

const GivenCase& given_case(const std::string& name) {
  return *std::ranges::find(given_cases(), name, &GivenCase::name);
}

void expect_same_values(const std::vector<Value>& found, const std::vector<Value>& wanted, double agreement) {
  ASSERT_EQ(found.size(), wanted.size());
  ASSERT_FALSE(wanted.empty());
  std::map<std::string, double> greatest;
  for (const Value& value : wanted)
    greatest[value.unit] = std::max(greatest[value.unit], std::abs(value.value));
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    ASSERT_EQ(found[i].name(), wanted[i].name());
    EXPECT_LE(std::abs(found[i].value - wanted[i].value), agreement * greatest[wanted[i].unit])
        << wanted[i].name() << " = " << wanted[i].value;
  }
}

}  // namespace eddy2d
