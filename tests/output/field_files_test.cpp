// Reads field files with VTK, and evaluates their cells with VTK's own shape functions, between the points.

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <vtkCell.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <map>

#include "output/result_folder.h"
#include "tests/support/axial_case.h"
#include "tests/support/drawn_case.h"

namespace eddy2d {
namespace {

struct Sample {
  int region = 0;
  int cell_type = 0;
  Vec2 position;
  std::map<std::string, std::array<double, 3>> arrays;

  [[nodiscard]] Complex phasor(const std::string& name, int component) const {
    return {arrays.at(name + "_re")[component], arrays.at(name + "_im")[component]};
  }
};

Sample sample_of(vtkUnstructuredGrid& grid, vtkIdType index, std::array<double, 3> reference) {
  vtkCell& cell = *grid.GetCell(index);
  std::vector<double> weights(cell.GetNumberOfPoints());
  std::array<double, 3> xyz{};
  int part = 0;
  cell.EvaluateLocation(part, reference.data(), xyz.data(), weights.data());
  Sample sample{static_cast<int>(grid.GetCellData()->GetArray("region")->GetTuple1(index)),
                cell.GetCellType(),
                {xyz[0], xyz[1]},
                {}};
  for (int a = 0; a < grid.GetPointData()->GetNumberOfArrays(); ++a) {
    vtkDataArray& array = *grid.GetPointData()->GetArray(a);
    for (int c = 0; c < array.GetNumberOfComponents(); ++c) {
      for (int i = 0; i < count_of(weights); ++i)
        sample.arrays[array.GetName()][c] += weights[i] * array.GetComponent(cell.GetPointId(i), c);
    }
  }
  return sample;
}

std::vector<Sample> samples_of(const std::filesystem::path& case_file) {
  const TestFiles files;
  Log quiet;
  const Study study = read_study(case_file);
  ResultFolder folder(files / "out", study);
  folder.finish(solve_study(study, quiet, folder));
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName((files / "out/fields.vtu").c_str());
  reader->Update();
  std::vector<Sample> samples;
  for (vtkIdType cell = 0; cell < reader->GetOutput()->GetNumberOfCells(); ++cell) {
    // No symmetry of a cell maps these places onto each other, so points in a wrong order would show.
    for (const std::array<double, 3> reference :
         {std::array{0.13, 0.71, 0.0}, {0.58, 0.0, 0.0}, {0.0, 0.23, 0.0}})
      samples.push_back(sample_of(*reader->GetOutput(), cell, reference));
  }
  EXPECT_FALSE(samples.empty());
  return samples;
}

std::vector<Sample> samples_of(const std::string& script, double frequency, const std::string& tables) {
  TestFiles files;
  files.write("shape.geo", script);
  return samples_of(files.write("case.toml", axial_case("shape.geo", frequency, tables)));
}

TEST(FieldFiles, HighOrderCellsHoldTheFieldsOfARod) {
  const double radius = 2.5e-3;
  const auto field = [&](double r) { return axial::cylinder_field(steel, radius, r, 60); };
  const double rim_current = std::abs(steel.wave_number(60));
  // The file's interpolation of squares and magnitudes is coarser than the solution itself.
  const double slack = 1e-4;
  const std::string rod = open_cascade + "Disk(1) = {0, 0, 0, 2.5};" + body_and_rim;
  for (const Sample& sample : samples_of(rod, 60, steel_in_unit_field + "accuracy.tolerance = 1e-9")) {
    const double r = length(sample.position);
    const Complex slope = (field(r + 1e-8) - field(r - 1e-8)) / 2e-8;
    EXPECT_EQ(sample.cell_type, VTK_LAGRANGE_QUADRILATERAL);
    // Single precision.
    EXPECT_LT(std::abs(sample.phasor("H", 2) - field(r)), 1e-6);
    EXPECT_LT(std::abs(sample.phasor("B", 2) / steel.permeability() - field(r)), 1e-6);
    EXPECT_NEAR(sample.arrays.at("H_abs")[0], std::abs(field(r)), slack);
    EXPECT_LT(std::abs(sample.phasor("J", 0) - slope * sample.position.y / r), slack * rim_current);
    EXPECT_LT(std::abs(sample.phasor("J", 1) + slope * sample.position.x / r), slack * rim_current);
    EXPECT_NEAR(sample.arrays.at("loss_density")[0] * 2 * steel.conductivity, std::norm(slope),
                slack * square(rim_current));
  }
}

TEST(FieldFiles, SecondOrderTrianglesHoldAQuadraticFieldExactly) {
  const std::string plate = open_cascade + "Rectangle(1) = {0, 0, 0, 1, 1};" + body_and_rim;
  for (const Sample& sample : samples_of(plate, 0, R"toml(
      accuracy = { adapt = false, order = 2 }
      regions.body.material = 'copper'
      boundaries.rim = { type = 'field', h = '1e6 * (x^2 - y^2 + x * y)' })toml")) {
    const Vec2 p = 1e3 * sample.position;
    EXPECT_EQ(sample.cell_type, VTK_LAGRANGE_TRIANGLE);
    EXPECT_NEAR(sample.arrays.at("H")[2], p.x * p.x - p.y * p.y + p.x * p.y, 1e-6);
    EXPECT_NEAR(sample.arrays.at("J")[0], 1e3 * (p.x - 2 * p.y), 1e-3);
  }
}

TEST(FieldFiles, NothingIsSmearedAcrossAMaterialEdge) {
  const Complex bore_field = axial::layered_cylinder({{2e-3, air}, {3e-3, steel}}, 60).centre_field;
  std::map<int, int> on_edge;
  for (const Sample& sample :
       samples_of("inner_radius = 2; outer_radius = 3; Include \"@/meshes/two-circles.geo\";\n", 60, R"(
      accuracy.tolerance = 1e-7
      regions = { inner.material = 'air', outer.material = 'steel' }
      boundaries.rim = { type = 'field', h = 1 })")) {
    const bool in_bore = sample.region == 1;
    EXPECT_EQ(sample.arrays.at("loss_density")[0] == 0, in_bore);
    if (std::abs(length(sample.position) - 2e-3) > 1e-8) continue;
    ++on_edge[sample.region];
    EXPECT_LT(std::abs(sample.phasor("B", 2) / (in_bore ? air : steel).permeability() - bore_field), 1e-6);
  }
  EXPECT_EQ(on_edge.size(), 2U);
}

TEST(FieldFiles, HoldThePotentialFluxFunctionAndForceDensityOfAWire) {
  const DrawnCase wire(rings({{"wire", 1}}), R"(
      problem = { formulation = 'planar', analysis = 'harmonic', frequency = 50 }
      accuracy.tolerance = 1e-9
      regions.wire = { material = 'air', current_density = { re = 0, im = '4 / mu0' } })");
  for (const Sample& sample : samples_of(wire.file())) {
    const Complex a(0, 1 - dot(sample.position, sample.position));
    EXPECT_LT(std::abs(sample.phasor("A", 0) - a), 1e-6);
    EXPECT_LT(std::abs(sample.phasor("flux_function", 0) - a), 1e-6);
    const auto& force = sample.arrays.at("force_density");
    EXPECT_LT(length(mu0 / 4 * Vec2{force[0], force[1]} + sample.position), 1e-6);
  }
}

TEST(FieldFiles, TheFluxFunctionOfASolenoidIsTheRadiusTimesThePotential) {
  Drawing solenoid;
  solenoid.fill("coil", {solenoid.box({0, 0}, {1, 1}, {"iron", "iron", "iron"})});
  const DrawnCase drawn(solenoid, R"(
      problem = { formulation = 'axisymmetric', analysis = 'static' }
      accuracy = { adapt = false, order = 2 }
      regions.coil.material = 'air'
      boundaries.iron = { type = 'surface_current', k = 'x > 1 - 1e-9 ? 2 / mu0 : 0' })");
  for (const Sample& sample : samples_of(drawn.file())) {
    EXPECT_NEAR(sample.arrays.at("B")[1], 2, 1e-6);
    EXPECT_NEAR(sample.arrays.at("A")[0], sample.position.x, 1e-6);
    EXPECT_NEAR(sample.arrays.at("flux_function")[0], square(sample.position.x), 1e-6);
  }
}

TEST(FieldFiles, HoldTheStreamFunctionOfADisk) {
  const DrawnCase disk(rings({{"disk", 1}}), R"(
      problem = { formulation = 'sheet', analysis = 'harmonic', frequency = '2 / pi', thickness = 1e-3 }
      accuracy.tolerance = 1e-9
      materials.metal.conductivity = 1e3
      regions.disk = { material = 'metal', applied_field = 1 })");
  for (const Sample& sample : samples_of(disk.file())) {
    const Complex stream(0, dot(sample.position, sample.position) - 1);
    EXPECT_LT(std::abs(sample.phasor("stream_function", 0) - stream), 1e-6);
  }
}

}  // namespace
}  // namespace eddy2d
