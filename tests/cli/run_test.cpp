#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/axial_case.h"
#include "tests/support/program.h"

namespace eddy2d {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using Record = std::map<std::string, std::string>;

/// The rows of a CSV file without quoted cells, by the titles of their columns.
std::vector<Record> read_csv(const std::filesystem::path& file) {
  const auto split = [](const std::string& text, char separator) {
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
    return parts;
  };
  const std::vector<std::string> lines = split(contents_of(file), '\n');
  const std::vector<std::string> titles = split(lines.at(0), ',');
  std::vector<Record> records(lines.size() - 1);
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const std::vector<std::string> cells = split(lines[row], ',');
    for (std::size_t i = 0; i < titles.size(); ++i) records[row - 1][titles[i]] = cells.at(i);
  }
  return records;
}

class Run : public testing::Test {
 protected:
  /// Writes rod.toml, a steel rod at 60 Hz, and runs it.
  ProgramRun run_rod(const std::string& tables, std::vector<std::string> options = {}) {
    files.write("rod.geo",
                open_cascade + "DefineConstant[ radius = 1 ]; Disk(1) = {0, 0, 0, radius};" + body_and_rim);
    files.write("rod.toml", axial_case("rod.geo", 60, R"(
      parameters = { radius = 2, field = 1 }
      regions.body.material = 'steel'
      boundaries.rim = { type = 'field', h = 'field' }
    )" + tables));
    options.insert(options.begin(), {"run", "rod.toml"});
    return run_program(options, files / "");
  }
  Json results(const std::string& folder = "rod-results") {
    return Json::parse(contents_of(files / folder / "results.json"));
  }
  static void expect_rod_loss(const Json& point, double radius, double field, double tolerance) {
    const Json& loss = point["values"]["total.loss"];
    const double exact = square(field) * axial::layered_cylinder({{1e-3 * radius, steel}}, 60).losses[0];
    EXPECT_NEAR(loss["value"].get<double>(), exact, loss["error"].get<double>());
    EXPECT_LE(loss["error"].get<double>(), tolerance * exact);
  }

  TestFiles files;
};

TEST_F(Run, WritesTheSameResultsToTheTerminalJsonAndCsv) {
  const ProgramRun run = run_rod(
      "lines.radius = { from = [0, 0], to = [3e-3, 0], points = 4 }",
      {"--set", "radius=1 + 2", "--set", "field=5", "--tolerance", "1e-7", "--output", "a folder/out"});
  ASSERT_EQ(run.status, 0) << run.errors;
  EXPECT_THAT(run.output,
              AllOf(HasSubstr("total.loss"), HasSubstr("±"), HasSubstr("peak"), Not(HasSubstr("pass 1"))));
  EXPECT_THAT(run.errors, HasSubstr("pass 1"));

  const Json json = results("a folder/out");
  EXPECT_EQ(json["format"], 1);
  EXPECT_EQ(json["status"], "converged");
  const Json& point = json["points"].at(0);
  EXPECT_EQ(point["parameters"]["radius"], 3);
  expect_rod_loss(point, 3, 5, 1e-7);
  const Json& flux = point["values"]["total.flux"];
  EXPECT_EQ(flux["unit"], "Wb");
  const Record row = read_csv(files / "a folder/out/results.csv").at(0);
  EXPECT_EQ(std::stod(row.at("total.flux re (Wb)")), flux["value"][0]);
  EXPECT_EQ(std::stod(row.at("total.flux im (Wb)")), flux["value"][1]);
  EXPECT_EQ(std::stod(row.at("total.flux error (Wb)")), flux["error"]);

  const Record place = read_csv(files / "a folder/out/line-radius.csv").at(2);
  EXPECT_DOUBLE_EQ(std::stod(place.at("x (m)")), 2e-3);
  EXPECT_NEAR(std::stod(place.at("h_z im (A/m)")), 5 * axial::cylinder_field(steel, 3e-3, 2e-3, 60).imag(),
              std::stod(place.at("h_z error (A/m)")));
}

TEST_F(Run, SweepsEveryCombinationOfGeometryAndSource) {
  const std::string sweep =
      "sweep = { radius = { from = 1, to = 4, points = 3, scale = 'log' }, field = [1, 7] }";
  ASSERT_EQ(run_rod(sweep).status, 0);
  const Json points = results()["points"];
  ASSERT_EQ(points.size(), 6U);
  EXPECT_EQ(read_csv(files / "rod-results/results.csv").size(), 6U);
  for (int i = 0; i < 6; ++i) {
    expect_rod_loss(points[i], 1 << (i / 2), i % 2 == 0 ? 1 : 7, 1e-3);
    const std::string name = "fields-000" + std::to_string(i) + ".vtu";
    EXPECT_THAT(contents_of(files / "rod-results/fields.pvd"), HasSubstr(name));
    EXPECT_TRUE(exists(files / "rod-results" / name));
  }

  // A shorter sweep leaves no stale fields, and its one parameter labels the steps.
  ASSERT_EQ(run_rod(sweep, {"--set", "radius=2"}).status, 0);
  EXPECT_THAT(contents_of(files / "rod-results/fields.pvd"),
              HasSubstr("timestep=\"7\" file=\"fields-0001.vtu\""));
  EXPECT_FALSE(exists(files / "rod-results/fields-0002.vtu"));
}

TEST_F(Run, StopsAtMaxUnknownsWithStatus3AndMarkedResults) {
  const ProgramRun run = run_rod("accuracy = { tolerance = 1e-10, max_unknowns = 400 }");
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.errors, HasSubstr("max_unknowns = 400"));
  EXPECT_THAT(run.output, HasSubstr("NOT CONVERGED"));
  const Json json = results();
  EXPECT_EQ(json["status"], "not_converged");
  EXPECT_EQ(json["points"][0]["values"]["total.loss"]["status"], "not_converged");
  expect_rod_loss(json["points"][0], 2, 1, 0.1);
}

TEST_F(Run, EstimatesNoErrorOnAMeshAsGiven) {
  const ProgramRun run = run_rod("accuracy.adapt = false");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.output, HasSubstr("not estimated"));
  EXPECT_TRUE(results()["points"][0]["values"]["total.loss"].at("error").is_null());
}

TEST_F(Run, BadInputGivesStatus2AndWritesNothing) {
  const auto expect_refused = [&](const ProgramRun& run, const std::string& message) {
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.errors, HasSubstr(message));
    EXPECT_EQ(run.output, "");
    EXPECT_FALSE(exists(files / "rod-results"));
  };
  expect_refused(run_rod("accuracy.tolerence = 1e-3"), "error: rod.toml:10: accuracy.tolerence: unknown key");
  expect_refused(run_rod("", {"--set", "radios=3"}), "no parameter 'radios'");
  expect_refused(run_rod("", {"--set", "radius"}), "NAME=VALUE");
  expect_refused(run_rod("", {"--tolerance", "fine"}), "--tolerance");
  expect_refused(run_rod("", {"--output", "rod.geo"}), "cannot write the results here");
  expect_refused(run_rod("sweep.radius = [1, -1]"), "radius = -1");
  files.write("rod.geo", "Exit;\n");
  expect_refused(run_program({"run", "rod.toml"}, files / ""), "does it call Exit?");
}

TEST(Keys, PageInTheDocsIsWhatTheProgramPrints) {
  EXPECT_EQ(run_program({"keys"}).output, contents_of(project_file("docs/case-keys.md")))
      << "run: build/eddy2d keys > docs/case-keys.md";
}

}  // namespace
}  // namespace eddy2d
