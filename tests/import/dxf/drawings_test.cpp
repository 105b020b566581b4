#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

#include "import/dxf/drawn_faces.h"
#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

/// Each word becomes a line of the file.
std::string dxf_text(const std::string& entities, const std::string& earlier_sections = "") {
  std::istringstream words(earlier_sections + " 0 SECTION 2 ENTITIES " + entities + " 0 ENDSEC 0 EOF");
  std::string text;
  for (std::string word; words >> word;) text += word + "\r\n";
  return text;
}

std::string dxf_line(Vec2 from, Vec2 to, const std::string& layer = "0") {
  return fmt::format(" 0 LINE 8 {} 10 {} 20 {} 11 {} 21 {} ", layer, from.x, from.y, to.x, to.y);
}
std::string dxf_circle(Vec2 centre, double radius, const std::string& layer = "0") {
  return fmt::format(" 0 CIRCLE 8 {} 10 {} 20 {} 40 {} ", layer, centre.x, centre.y, radius);
}
std::string dxf_box(Vec2 low, Vec2 high) {
  return fmt::format(" 0 LWPOLYLINE 90 4 70 1 10 {0} 20 {1} 10 {2} 20 {1} 10 {2} 20 {3} 10 {0} 20 {3} ",
                     low.x, low.y, high.x, high.y);
}

class SaidLog final : public Log {
 public:
  void note(const std::string& message) override { said += "note: " + message + "\n"; }
  void warning(const std::string& message) override { said += "warning: " + message + "\n"; }
  std::string said;
};

class Dxf : public testing::Test {
 protected:
  Faces faces_of(const std::string& entities, const std::string& earlier_sections = "") {
    log.said.clear();
    return find_drawn_faces(
               {files.write("shape.dxf", dxf_text(entities, earlier_sections)), 1, false, {"test"}}, false,
               log)
        .faces;
  }

  /// The largest first.
  static void expect_areas(const Faces& faces, const std::vector<double>& areas, double slack = 1e-9) {
    ASSERT_EQ(faces.list().size(), areas.size());
    for (int face = 0; face < count_of(areas); ++face) {
      EXPECT_NEAR(faces.list()[face].area, areas[face], slack * areas[face]) << face;
      EXPECT_EQ(faces.face_at(faces.point_in(face).position), face);
    }
  }

  std::filesystem::path case_on(const std::string& text, const std::string& mesh_keys,
                                const std::string& tables) {
    files.write("shape.DXF", text);
    return files.write(
        "case.toml",
        "problem = { formulation = 'planar', analysis = 'static' }\nmesh = { file = 'shape.DXF'" + mesh_keys +
            " }\n" + tables);
  }

  TestFiles files;
  SaidLog log;
};

TEST_F(Dxf, EachKindOfCurveEnclosesItsArea) {
  expect_areas(faces_of("0 LWPOLYLINE 90 99999999 70 1 10 0 20 0 10 4 20 0 42 1 10 4 20 2 10 0 20 2 42 "
                        "-0.41421356237309503"),
               {8 + pi / 2 - (pi / 2 - 1)});
  expect_areas(faces_of("0 POLYLINE 66 1 70 1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 2 "
                        "20 0 42 1 0 SEQEND"),
               {pi});
  expect_areas(faces_of("0 ARC 10 0 20 0 40 2 50 300 51 210" + dxf_line({}, rotated({2, 0}, -pi / 3)) +
                        dxf_line({}, rotated({2, 0}, 7 * pi / 6))),
               {3 * pi});
  expect_areas(faces_of("0 ELLIPSE 10 1 20 1 11 3 21 4 40 0.2 41 0 42 6.283185"), {5 * pi}, 1e-6);
  // A quarter of a circle as a rational spline, and a parabola.
  const std::string quadratic = "0 SPLINE 70 12 71 2 72 6 73 3 40 0 40 0 40 0 40 1 40 1 40 1 ";
  expect_areas(faces_of(quadratic + "41 1 41 0.7071067811865476 41 1 10 1 20 0 10 1 20 1 10 0 20 1" +
                        dxf_line({1, 0}, {0, 1})),
               {pi / 4 - 0.5}, 1e-6);
  expect_areas(faces_of(quadratic + "10 -1 20 0 10 0 20 2 10 1 20 0" + dxf_line({-1, 0}, {1, 0})), {4.0 / 3},
               1e-6);
  // The periodic cubic spline through the corners of a square has the slope 3/2 along its diagonals' length.
  expect_areas(faces_of("0 SPLINE 70 1 71 3 74 4 11 1 21 0 11 0 21 1 11 -1 21 0 11 0 21 -1"), {3.05}, 1e-6);
  EXPECT_THAT(log.said, HasSubstr("only fit points"));
}

TEST_F(Dxf, BlocksAreScaledTurnedMirroredAndNested) {
  const std::string blocks =
      "0 SECTION 2 BLOCKS 0 BLOCK 2 Half 10 1 20 0 0 ARC 10 1 20 0 40 1 50 0 51 180" +
      dxf_line({0, 0}, {2, 0}) +
      "0 ENDBLK 0 BLOCK 2 row 10 0 20 0 0 INSERT 2 HALF 10 0 20 0 70 2 44 3 0 ENDBLK 0 BLOCK 2 unused" +
      dxf_circle({}, 99) + "0 ENDBLK 0 ENDSEC";
  const Faces faces = faces_of(
      "0 INSERT 2 row 10 10 20 0 50 90 0 INSERT 2 half 10 0 20 0 41 2 42 -3 0 INSERT 2 half 10 20 20 0 41 2 "
      "42 2 210 0 220 0 230 -1",
      blocks);
  expect_areas(faces, {3 * pi, 2 * pi, pi / 2, pi / 2}, 1e-6);
  EXPECT_EQ(faces.face_at({0, -2.9}), 0);
  EXPECT_EQ(faces.face_at({-20, 1.9}), 1);
  EXPECT_NE(faces.face_at({9.5, 3}), none);
  EXPECT_EQ(faces.face_at({10.5, 3}), none);
}

TEST_F(Dxf, AnArcWhoseNormalPointsDownIsMirrored) {
  const Faces faces =
      faces_of("0 ARC 10 5 20 0 40 1 210 0 220 0 230 -1 50 270 51 90" + dxf_line({-5, -1}, {-5, 1}));
  expect_areas(faces, {pi / 2});
  EXPECT_EQ(faces.face_at({-5.5, 0}), 0);
}

TEST_F(Dxf, FaultsAreHealedAndNamed) {
  const std::string sides = dxf_line({0, 0}, {70, 0}) + dxf_line({100, 0}, {30, 0}) +
                            dxf_line({100, -0.004}, {100, 50}) + dxf_line({100, 50}, {0, 50}) +
                            dxf_line({0, 50}, {100, 50}) + dxf_line({0, 50}, {0, 0.005}) +
                            dxf_line({7, 7}, {7, 7});
  expect_areas(faces_of(sides + dxf_line({20, 0.0002}, {20, 49.994}) + dxf_circle({20, 25}, 5) +
                        "0 TEXT 1 hello 0 DIMENSION 2 *D1 0 DIMENSION 0 REGION"),
               {4000 - 12.5 * pi, 1000 - 12.5 * pi, 12.5 * pi, 12.5 * pi}, 1e-4);
  for (const char* words :
       {"skipped 2 DIMENSION, 1 TEXT", "warning: shape.dxf: cannot read 1 REGION",
        "the widest is 0.006, at (20, 50)", "merged 2 duplicate", "dropped 2 tiny curves"})
    EXPECT_THAT(log.said, HasSubstr(words));
  expect_areas(faces_of(dxf_box({0, 0}, {100, 50}) + dxf_line({20, 0}, {20, 49.5})), {5000});
  EXPECT_THAT(log.said, HasSubstr("loose ends at (20, 49.5)"));
}

TEST_F(Dxf, HiddenLayersAndPaperSpaceAreLeftOut) {
  const std::string layers =
      "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 Off 62 -7 0 LAYER 2 frozen 70 1 62 7 0 ENDTAB 0 ENDSEC";
  expect_areas(faces_of(dxf_circle({}, 1) + dxf_circle({}, 2, "OFF") + dxf_circle({}, 3, "frozen") +
                            dxf_circle({}, 4) + "67 1",
                        layers),
               {pi});
  EXPECT_THAT(log.said, HasSubstr("1 in paper space, 1 on the hidden layer 'OFF'"));
}

TEST_F(Dxf, DamageIsRefusedWithItsLine) {
  const std::string whole = dxf_text(dxf_circle({}, 1));
  const std::string endless = "0 SECTION 2 BLOCKS 0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK 0 ENDSEC";
  for (const auto& [text, cause] :
       {std::pair{whole.substr(0, whole.find("ENDSEC") - 3), "is the file cut off?"},
        {dxf_text("0 CIRCLE 10 0 20 0 40 1.0.0"), "line 12 has '1.0.0'"},
        {dxf_text("0 CIRCLE 10 0 20 0 40 1 210 1 220 0 230 0"),
         "shape.DXF:6: this CIRCLE does not lie in the x-y plane"},
        {dxf_text("0 INSERT 2 a", endless), "holds itself"},
        {dxf_text("0 INSERT 2 a"), "'a' is not defined"},
        {dxf_text(dxf_line({0, 0}, {1, 2})),
         "enclose no face: nothing lies within 0.00022 of the loose ends at (0, 0), (1, 2)"},
        {"AutoCAD Binary DXF\r\n", "save it as an ASCII DXF"}})
    EXPECT_THAT(refusal_of(case_on(text, ", unit = 'm'", "regions.all = { at = 'rest', material = 'air' }")),
                HasSubstr(cause));
}

TEST_F(Dxf, AnEllipticWireHasTheResistanceOfItsAreaInTheDrawingsUnit) {
  const std::string text = dxf_text("0 ELLIPSE 10 0 20 0 11 2 21 0 40 0.5 41 0 42 6.283185307179586",
                                    "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC");
  const std::string tables = R"(
    materials.metal.conductivity = 1e7
    regions.wire = { at = [[0, 0]], material = 'metal' }
    regions.air = { at = 'rest', material = 'air' }
    boundaries.rim = { at = [[0, 5]], type = 'open' }
    windings.coil = { kind = 'solid', go = ['wire'], current = 1 })";
  expect_agrees(solve(case_on(text, ", added_circles = [[0, 0, 5]]", tables), {}, 1e-6)["coil.resistance"],
                1 / (1e7 * 2 * pi * square(0.0254)), 1e-6, 0, 1e-9);
}

TEST_F(Dxf, CirclesThatTouchWithinTheToleranceAreSolved) {
  for (const double miss : {0.0, 3e-6, -3e-6}) {
    // The second circle and the line touch the wire and the sheath, but are air.
    const std::string text = dxf_text(dxf_circle({}, 1) + dxf_circle({}, 3, "Sheath") +
                                      dxf_circle(rotated({2, 0}, 0.7), 1 + miss) +
                                      dxf_line({-4, -1 - miss}, {4, -1 - miss}, "cut"));
    const std::string tables = R"(
      regions.wire = { at = [[0, 0]], material = 'air' }
      regions.air = { at = 'rest', material = 'air' }
      boundaries.sheath = { type = 'flux_parallel' }
      windings.coil = { kind = 'stranded', turns = 1, go = ['wire'], current = 1 })";
    expect_agrees(solve(case_on(text, ", unit = 'mm'", tables))["coil.inductance"],
                  mu0 / (2 * pi) * (std::log(3.0) + 0.25), 1e-3, 0, 1e-5);
  }
}

TEST_F(Dxf, ThePeriodicSidesOfASectorArePickedByPointsAndNeedNotMatchExactly) {
  // Half of a coaxial line with a hollow wire. The case draws one side itself.
  const std::string text = dxf_text("0 ARC 10 0 20 0 40 3 50 0 51 180 0 ARC 10 0 20 0 40 1 50 0 51 180" +
                                    dxf_line({0, 0}, {3.00002, 0}));
  const std::string tables = R"(
    regions.wire = { at = [[0, 0.5]], material = 'air' }
    regions.air = { at = [[0, 2]], material = 'air' }
    boundaries.side = { type = 'periodic', at = [[1.5, 0]], partner_at = [[-1.5, 0.01]] }
    windings.coil = { kind = 'stranded', turns = 1, go = ['wire'], current = 1 })";
  expect_agrees(
      solve(case_on(text, ", unit = 'm', added_lines = [[[-3.0001, 0], [0, 0]]]", tables))["coil.inductance"],
      mu0 / pi * (std::log(3.0) + 0.25), 1e-3, 0, 1e-5);
}

TEST_F(Dxf, EachFaceNeedsOneRegionOrAHole) {
  const std::string text = dxf_text(dxf_circle({}, 1, "inner") + dxf_circle({}, 3));
  const std::string ring = "regions.ring = { at = [[2, 0]], material = 'air' }\n";
  for (const auto& [keys, tables, cause] :
       {std::tuple{", unit = 'm'", ring, "face 2 at (0, 0) is in no region"},
        {", holes = [[0, 0]]", ring, "does not state its unit"},
        {", unit = 'm', holes = [[0, 2]]", ring, "lies in a face that 'mesh.holes' already has"},
        {", unit = 'm', holes = [[0, 7]]", ring, "(0, 7) lies in no face"},
        {", unit = 'm', layers = ['iner']", ring, "no curves on a layer 'iner'"},
        {", unit = 'm', layers = ['0']", ring + "boundaries.inner.type = 'flux_normal'",
         "is on a layer 'inner'"},
        {", unit = 'm', holes = [[0, 0]]", ring + "boundaries.rim = { type = 'flux_normal', at = [[0, 2]] }",
         "lies near no edge"},
        {", unit = 'm'", "regions.ring.material = 'air'", "needs 'at'"}})
    EXPECT_THAT(refusal_of(case_on(text, keys, tables)), HasSubstr(cause));
}

TEST_F(Dxf, InitListsEachFaceAndDrawsThem) {
  files.write("shape.dxf", dxf_text(dxf_circle({}, 1) + dxf_circle({}, 3)));
  const ProgramRun run = run_program({"init", "shape.dxf"}, files / "");
  ASSERT_EQ(run.status, 0) << run.errors;
  EXPECT_THAT(contents_of(files / "shape-faces.svg"), HasSubstr(">2</text>"));
  const std::string winding = "[windings.coil]\nkind = 'stranded'\nturns = 1\ngo = ['face2']\ncurrent = 1\n";
  expect_agrees(solve(files.write("case.toml", run.output + winding))["total.energy"],
                mu0 / (8 * pi) * (std::log(3.0) + 0.25), 1e-3);
}

}  // namespace
}  // namespace eddy2d
