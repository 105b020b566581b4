// check, init, examples, the report, and the guard on Gmsh scripts.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

const std::string square_script = "Include \"@/meshes/rectangle.geo\";\n";

std::string square_case(const std::string& mesh, const std::string& more = "") {
  return more + "\nmesh = { file = '" + mesh + R"(', unit = 'mm' }
    problem = { formulation = 'planar', analysis = 'harmonic', frequency = 50 }
    regions.body = { material = 'copper', current_density = 1e6 }
  )";
}

TEST(Check, SaysWhatWouldBeSolvedAndWritesNothing) {
  TestFiles files;
  const ProgramRun run =
      run_program({"check", project_file("benchmarks/team30/three-phase.toml")}, files / "");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.output, AllOf(HasSubstr("planar, harmonic at 60 Hz, RMS"), HasSubstr("rotor_steel"),
                                HasSubstr("7 points")));
  EXPECT_TRUE(std::filesystem::is_empty(files / ""));
  const auto faulty = files.write("case.toml", square_case("@/meshes/disk.geo"));
  EXPECT_EQ(run_program({"check", faulty}).status, 2);
}

TEST(Init, PrintsACaseThatIsValidWhateverTheGroupsAreCalled) {
  TestFiles files;
  files.write("pièce 1.geo", R"(SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Disk(2) = {3, 0, 0, 1};
    Physical Surface("left bar.1") = {1}; Physical Surface(7) = {2}; Physical Curve("rim") = {1};
  )");
  const ProgramRun run = run_program({"init", "pièce 1.geo"}, files / "");
  ASSERT_EQ(run.status, 0) << run.errors;
  EXPECT_THAT(run.output, AllOf(HasSubstr("[regions.\"left bar.1\"]"), HasSubstr("[regions.7]"),
                                HasSubstr("# [boundaries.rim]")));
  EXPECT_EQ(solve(files.write("case.toml", run.output))["7.loss"].value, 0.0);
}

TEST(Examples, ACopyStandsAloneAndOverwritesNothing) {
  TestFiles files;
  EXPECT_THAT(run_program({"examples"}).output,
              AllOf(HasSubstr("team30/three-phase"), HasSubstr("TEAM Workshop")));
  ASSERT_EQ(run_program({"examples", "slotted-pole/tube", "mine"}, files / "").status, 0);
  EXPECT_THAT(contents_of(files / "mine/tube.toml"), Not(HasSubstr("../")));
  EXPECT_EQ(run_program({"check", files / "mine/tube.toml"}).status, 0);

  files.write("mine/tube.toml", "my own work");
  EXPECT_EQ(run_program({"examples", "slotted-pole/tube", "mine"}, files / "").status, 2);
  EXPECT_EQ(contents_of(files / "mine/tube.toml"), "my own work");
  EXPECT_THAT(run_program({"examples", "slotted-pole/tub"}).errors,
              HasSubstr("did you mean 'slotted-pole/tube'"));
}

TEST(Report, HoldsPicturesCurvesAndValuesAndKeepsNamesAsText) {
  TestFiles files;
  const auto file = files.write(
      "case.toml",
      square_case("@/meshes/rectangle.geo",
                  "title = '<script>&'\nsweep.width = [1, 2]\nprobes.'=<b>'.point = [2e-4, 3e-4]"));
  ASSERT_EQ(run_program({"run", file, "--output", files / "out"}).status, 0);
  const std::string page = contents_of(files / "out/report.html");
  EXPECT_THAT(page, AllOf(HasSubstr("id='maps'"), HasSubstr("total.loss"),
                          HasSubstr("flux_parallel (A = 0) by default")));
  EXPECT_THAT(page, AllOf(Not(HasSubstr("<script>&")), Not(HasSubstr("=<b>")), Not(HasSubstr("src=\"http")),
                          HasSubstr("&#60;script")));
  EXPECT_THAT(contents_of(files / "out/results.csv"), HasSubstr(",'=<b>.a re"));
}

TEST(Scripts, ThoseThatWouldRunOrWriteAreRefusedUnread) {
  for (const char* command :
       {"SystemCall \"touch made\";", "Save \"made.msh\";", "Printf(\"x\") > \"made\";",
        "CreateDir \"made\";", "Include StrCat(\"other\", \".geo\");", "Merge \"tool.py\";"}) {
    for (const char* place : {"shape.geo", "included.geo", "shape.geo.opt"}) {
      TestFiles files;
      const auto text = [&](const std::string& name, const std::string& start) {
        files.write(name, start + (name == place ? command : "") + "\n");
      };
      text("shape.geo", square_script + "Include \"included.geo\";\n");
      text("included.geo", "// nothing\n\n");
      text("shape.geo.opt", "// nothing\n\n");
      EXPECT_THAT(refusal_of(files.write("case.toml", square_case("shape.geo"))),
                  AllOf(HasSubstr(std::string(place) + ":3"), HasSubstr("--allow-commands")));
      EXPECT_FALSE(std::filesystem::exists(files / "made"));
    }
  }
}

TEST(Scripts, CommentsAndNamesAreNoCommandsAndTheFlagAllowsThem) {
  TestFiles files;
  const auto file = files.write("case.toml", square_case("shape.geo"));
  files.write("shape.geo", square_script + "// SystemCall\nPrintf(\"Save %g\", 2 > 1);\n");
  EXPECT_EQ(run_program({"check", file}).status, 0);
  files.write("shape.geo", square_script + "Printf(\"x\") > \"made\";\n");
  EXPECT_EQ(run_program({"init", files / "shape.geo"}).status, 2);
  EXPECT_FALSE(std::filesystem::exists(files / "made"));
  EXPECT_EQ(run_program({"check", file, "--allow-commands"}).status, 0);
  EXPECT_TRUE(std::filesystem::exists(files / "made"));
}

}  // namespace
}  // namespace eddy2d
