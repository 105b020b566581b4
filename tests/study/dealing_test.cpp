// Ranks that share a mesh, against one process.

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/support/given_cases.h"
#include "tests/support/mesh_tools.h"
#include "tests/support/program.h"

namespace eddy2d {
namespace {

using nlohmann::json;

json points_on(int ranks, const std::filesystem::path& file, const std::filesystem::path& output) {
  const ProgramRun run = run_on_ranks(ranks, {"run", file, "--output", output});
  EXPECT_EQ(run.status, 0) << run.errors;
  return json::parse(contents_of(output / "results.json"))["points"];
}

void expect_same_points(const json& points, const Results& alone, double agreement) {
  ASSERT_EQ(points.size(), alone.points.size());
  std::vector<Value> found;
  std::vector<Value> wanted;
  for (std::size_t i = 0; i < points.size(); ++i) {
    EXPECT_EQ(points[i]["unknowns"], alone.points[i].unknowns);
    for (const Value& value : alone.points[i].values) {
      const json& number = points[i]["values"].at(value.name()).at("value");
      wanted.push_back(value);
      found.emplace_back(value).value = value.is_complex
                                            ? Complex(number.at(0).get<double>(), number.at(1).get<double>())
                                            : Complex(number.get<double>());
    }
  }
  expect_same_values(found, wanted, agreement);
}

TEST(Ranks, OneTwoAndThreeAgreeOnEveryKindOfCase) {
  for (const GivenCase& given : given_cases()) {
    TestFiles files;
    const auto file = given.write(files);
    const Results alone = solve_all(file);
    for (const int ranks : {2, 3}) {
      SCOPED_TRACE(given.name + " on " + std::to_string(ranks));
      expect_same_points(points_on(ranks, file, files / std::to_string(ranks)), alone, given.agreement);
    }
  }
}

TEST(Ranks, ShareTheMeshesOfASweep) {
  TestFiles files;
  const GivenCase& given = given_case("axisymmetric");
  const auto file = given.write(files);
  std::ofstream(file, std::ios::app) << "[parameters]\nhas_hole = 0\n[sweep]\nhas_hole = [0, 1]\n";
  const Results alone = solve_all(file);
  for (const int ranks : {1, 2})
    expect_same_points(points_on(ranks, file, files / "out"), alone, given.agreement);
  EXPECT_THAT(contents_of(files / "out/fields.pvd"), testing::HasSubstr("fields-0001.vtu"));
}

/// The cells, the area that they cover, and the integral of |B|, roughly. None depends on the order of the
/// cells.
std::array<double, 3> sums_in(const std::filesystem::path& file) {
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  vtkUnstructuredGrid& grid = *reader->GetOutput();
  std::array<double, 3> sums{static_cast<double>(grid.GetNumberOfCells())};
  for (vtkIdType index = 0; index < grid.GetNumberOfCells(); ++index) {
    vtkCell& cell = *grid.GetCell(index);
    sums[1] += cell.GetLength2();
    sums[2] += cell.GetLength2() * grid.GetPointData()->GetArray("B_abs")->GetTuple1(cell.GetPointId(1));
  }
  return sums;
}

TEST(Ranks, WriteOneFieldFileAndDrawOnePicture) {
  TestFiles files;
  const auto file = given_case("open").write(files);
  for (const int ranks : {1, 3}) points_on(ranks, file, files / std::to_string(ranks));
  const auto alone = sums_in(files / "1/fields.vtu");
  const auto shared = sums_in(files / "3/fields.vtu");
  ASSERT_GT(alone[0], 0);
  for (int i = 0; i < 3; ++i) EXPECT_NEAR(shared[i] / alone[i], 1, 1e-6) << i;

  run_meshio({{"measure", files / "1/fields.vtu", files / "1.txt", "B_re"},
              {"measure", files / "3/fields.vtu", files / "3.txt", "B_re"}});
  std::array<std::array<double, 2>, 2> by_meshio{};
  std::ifstream(files / "1.txt") >> by_meshio[0][0] >> by_meshio[0][1];
  std::ifstream(files / "3.txt") >> by_meshio[1][0] >> by_meshio[1][1];
  EXPECT_EQ(by_meshio[1][0], alone[0]);
  EXPECT_NEAR(by_meshio[1][1] / by_meshio[0][1], 1, 1e-6);

  const auto triangles = [&](const char* report) {
    const std::string page = contents_of(files / report);
    const std::string key = "\"triangles\":";
    return std::stod(page.substr(page.find(key) + key.size()));
  };
  EXPECT_EQ(triangles("3/report.html"), triangles("1/report.html"));
}

TEST(Ranks, LeaveAMeshOfTooFewCellsToTheFirst) {
  TestFiles files;
  files.write("two.geo", R"(
    SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1};
    Transfinite Curve{:} = 2; Transfinite Surface{1};
    Physical Surface("bar") = {1}; Physical Curve("outline") = {1:4};)");
  const auto file = files.write("case.toml", R"(
    mesh = { file = 'two.geo', unit = 'mm' }
    problem = { formulation = 'axial', analysis = 'harmonic', frequency = 50 }
    accuracy.adapt = false
    regions.bar.material = 'copper'
    boundaries.outline = { type = 'field', h = 1 })");
  const Results alone = solve_all(file);
  for (const int ranks : {2, 3}) expect_same_points(points_on(ranks, file, files / "out"), alone, 1e-9);
}

}  // namespace
}  // namespace eddy2d
