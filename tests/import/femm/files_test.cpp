#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "import/femm/direction_formula.h"
#include "import/femm/translate_model.h"
#include "tests/support/femm_text.h"
#include "tests/support/program.h"
#include "text/expression.h"

namespace eddy2d {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// A wire of the radius 1 in a sheath of the radius 3.
void draw_coaxial_line(FemmText& model, Vec2 label_of_air = {2, 0}, double degrees_of_chord = 1) {
  const int zero = model.boundary("BdryName = \"A = \"0\"\"");
  model.circle({}, 3, zero, zero);
  model.arc({1, 0}, {-1, 0}, 180, 0, degrees_of_chord);
  model.arc({-1, 0}, {1, 0}, 180, 0, degrees_of_chord);
  model.label({0, 0}, model.material("BlockName = \"Cu*\"; Sigma = 58"),
              {.circuit = model.circuit("CircuitName = \"Spule ü\"; TotalAmps_re = 1e+000; CircuitType = 1"),
               .group = 2});
  model.label(label_of_air, model.material("BlockName = \"total\""));
}

const double coaxial_inductance = mu0 / (2 * pi) * (std::log(3.0) + 0.25);

std::string with_replaced(std::string text, const std::string& old, const std::string& fresh) {
  for (std::size_t at = text.find(old); at != std::string::npos; at = text.find(old, at + fresh.size()))
    text.replace(at, old.size(), fresh);
  return text;
}

TEST(FemmFiles, AnImportedPairGivesTheResultsOfItsModel) {
  FemmText model("LengthUnits = mils; Comment = \"first\\nsecond\"");
  draw_coaxial_line(model);
  TestFiles files;
  files.write("My Line.FEM", model.text());
  const std::filesystem::path folder = files / "";
  const auto values_of = [&](const std::string& file) {
    EXPECT_EQ(run_program({"run", file, "--output", "out", "--no-fields", "--threads", "1"}, folder).status,
              0);
    return nlohmann::json::parse(contents_of(folder / "out/results.json"))["points"][0]["values"];
  };
  const ProgramRun run = run_program({"import", "My Line.FEM", "pair"}, folder);
  ASSERT_EQ(run.status, 0) << run.errors;
  EXPECT_THAT(run.errors, HasSubstr("note: arcs are true arcs"));
  const nlohmann::json values = values_of("My Line.FEM");
  EXPECT_EQ(values, values_of("pair/My Line.toml"));
  EXPECT_NEAR(values["Spule ü.inductance"]["value"].get<double>() / coaxial_inductance, 1, 1e-3);
  EXPECT_TRUE(values.contains("group2.torque"));

  files.write("pair/My Line.toml", "# the user's own work\n");
  EXPECT_EQ(run_program({"import", "My Line.FEM", "pair"}, folder).status, 2);
  EXPECT_EQ(contents_of(folder / "pair/My Line.toml"), "# the user's own work\n");
}

TEST(FemmFiles, EncodingsLineEndsAndTheCaseOfKeysChangeNothing) {
  FemmText model("LengthUnits = microns");
  draw_coaxial_line(model);
  const std::string text = model.text();
  const std::string windows = with_replaced(with_replaced(text, "\n", "\r\n"), "ü", "\xFC");
  std::string wide = "\xFF\xFE";
  for (const char letter : windows) wide += std::string{letter, '\0'};
  const ImportedModel plain = translate_femm_model(model.file());
  TestFiles files;
  for (const std::string& bytes :
       {windows, wide, "\xEF\xBB\xBF" + with_replaced(text, "\t", "  "),
        with_replaced(text, "NumPoints", "numpoints"), "[Comment] = \"two\nlines\"\n" + text}) {
    const ImportedModel other = translate_femm_model(files.write("model.fem", bytes));
    EXPECT_EQ(other.script, plain.script);
    EXPECT_EQ(other.case_text.substr(other.case_text.find("title")),
              plain.case_text.substr(plain.case_text.find("title")));
  }
}

TEST(FemmFiles, ALabelBetweenAnArcAndItsChordLiesWhereItDoesInFemm) {
  FemmText model("LengthUnits = meters");
  draw_coaxial_line(model, {0.6, 0.6}, 90);
  expect_closed_form(model.solved()["Spule ü.inductance"], coaxial_inductance);
}

TEST(FemmFiles, DanglingLinesAndLonePointsChangeNothing) {
  FemmText model("LengthUnits = meters");
  draw_coaxial_line(model);
  model.line({1, 0}, {3, 0});
  model.line({0, 1.5}, {0, 4});
  model.point({-2, 0.3});
  expect_closed_form(model.solved()["Spule ü.inductance"], coaxial_inductance);
}

TEST(FemmFiles, NothingIsDroppedInSilence) {
  FemmText model("LengthUnits = meters; Novelty = 3");
  draw_coaxial_line(model);
  model.label({9, 9}, 1);
  model.circuit("CircuitName = \"idle\"");
  const ImportedModel imported = translate_femm_model(model.file());
  EXPECT_THAT(imported.warnings, Contains(HasSubstr("the key 'NOVELTY' is not known")));
  EXPECT_THAT(imported.warnings, Contains(HasSubstr("label at (9, 9) lies in no meshed face")));
  EXPECT_THAT(imported.notes, Contains(HasSubstr("circuit 'idle' has no turns")));
  model.circle({0, 2}, 0.5);
  EXPECT_THAT(model.refusal(), HasSubstr("the face at (0, 2) has no block label"));
}

TEST(FemmFiles, DamageAndEarlierSolutionsAreRefused) {
  FemmText model("LengthUnits = meters");
  draw_coaxial_line(model);
  const std::string text = model.text();
  TestFiles files;
  for (const auto& [bytes, cause] :
       {std::pair{"[PrevSoln] = \"bias.ans\"\n" + text, "earlier solution 'bias.ans'"},
        {text.substr(0, text.rfind("2\t0\t2")), "ends after 1 of its 2 rows"},
        {with_replaced(text, "<Sigma> = 58", "<Sigma> = 5,8"), "'5,8' is no number"},
        {with_replaced(text, "meters", "feet"), "[LengthUnits] = feet"},
        {with_replaced(text, "0\t1\t180", "0\t9\t180"), "there is no point 9"},
        {with_replaced(text, "[NumHoles] = 0", "[NumHoles] = 1e9"), "from 0 to 100000 rows"},
        {"Frequency 60\n", "before version 3"}})
    EXPECT_THAT(refusal_of(files.write("model.fem", bytes)), HasSubstr(cause));
  EXPECT_THAT(refusal_of(files.write("model.feh", text)), HasSubstr("only a magnetics model"));
}

TEST(FemmFormulas, HaveLuasPrecedencesAndTheModelsUnit) {
  for (const auto& [formula, value] : {std::pair{"theta + 180", 180 + std::atan2(-4, 3) * 180 / pi},
                                       {"R*r - z", 19},
                                       {"-2^2 + 2^3^2 - -1", 509},
                                       {"mod(y, 3) + log(exp(2))/4", -0.5},
                                       {"deg(math.atan2(x, x)) + PI*0", 45},
                                       {"x > 5 and 1 or y ~= 0 and 0 or 2", 0},
                                       {"(x < 0 or y < 0) and 90 or 270", 90},
                                       {"2^-1*.5e1", 2.5}}) {
    const Expression translated(femm::translated_direction(formula, 0.01, {}), {}, {true, false}, {});
    EXPECT_NEAR(translated({0.03, -0.04}), value, 1e-10) << formula;
  }
}

TEST(FemmFormulas, AreNeverRun) {
  for (const std::string& formula : {std::string("execute(\"touch x\")"),
                                     {"os.exit()"},
                                     {"theta; x = 1"},
                                     {"x > 0"},
                                     {"1 and 2"},
                                     {"sin(x"},
                                     {"3 --1"},
                                     std::string(500, '(') + "1"})
    EXPECT_THROW(femm::translated_direction(formula, 1, {}), InputError) << formula;
}

}  // namespace
}  // namespace eddy2d
