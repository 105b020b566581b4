// Scripts that Gmsh reads otherwise than a person would.

#include <gmock/gmock.h>

#include "mesh/geo_script.h"
#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class OddScripts : public testing::Test {
 protected:
  /// A case for a square whose script goes on in an included file.
  std::filesystem::path case_including(const std::string& script, const std::string& keys = "") {
    files.write("mes pièces/suite.geo", script);
    files.write("shape.geo", "Include \"@/meshes/rectangle.geo\";\nInclude \"mes pièces/suite.geo\";\n");
    return files.write("case.toml", keys + R"(
        mesh = { file = 'shape.geo', unit = 'm' }
        problem = { formulation = 'planar', analysis = 'static' }
        regions.body.material = 'air')");
  }
  std::vector<std::string> warnings_of(const std::string& script) {
    return survey_scripts(files.write("shape.geo", script)).warnings;
  }

  TestFiles files;
};

TEST_F(OddScripts, ALastLineThatGmshCutsShortIsPointedOut) {
  EXPECT_THAT(solve_all(case_including("a = 1;\nb = 2; c = 3;")).warnings,
              ElementsAre(HasSubstr("suite.geo:2")));
  for (const char* whole :
       {"b = 2; c = 3;\n", "a = 1;\nb = 2; // c = 3;", "Translate{1, 0, 0}{ Surface{1}; }"})
    EXPECT_THAT(warnings_of(whole), testing::IsEmpty()) << whole;
}

TEST_F(OddScripts, FaultsInIncludedFilesGiveStatus2AndNoCrash) {
  EXPECT_THAT(refusal_of(case_including({"\xFF\xFE/\0/\0", 6})),
              AllOf(HasSubstr("suite.geo"), HasSubstr("UTF-16")));
  std::string errors;
  for (int line = 0; line < 40; ++line) errors += "Foo(;\n";
  for (const auto& [script, cause] : {std::pair{errors, "suite.geo:1: Gmsh reports"}, {"Exit;\n", "Exit"}}) {
    const ProgramRun run = run_program({"check", case_including(script)});
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.errors, HasSubstr(cause));
  }
}

TEST_F(OddScripts, NamesInAWindowsCodePageMatchThoseOfTheCase) {
  const auto file =
      case_including("Physical Curve(\"c\xF4t\xE9\") = {1};\n", "boundaries.'côté'.type = 'flux_normal'");
  EXPECT_THAT(solve_all(file).warnings, ElementsAre(AllOf(HasSubstr("Windows-1252"), HasSubstr("côté"))));
}

TEST_F(OddScripts, TheGuardEndsCommentsAndStringsWhereGmshDoes) {
  const std::string command = "\nSave \"made.msh\"; // \"\n";
  for (const std::string& before : {std::string("// \r\""), "a = \"" + std::string(1100, ' ')})
    EXPECT_TRUE(survey_scripts(files.write("shape.geo", before + command)).hazard.has_value());
}

}  // namespace
}  // namespace eddy2d
