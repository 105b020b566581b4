#include "tests/support/axial_case.h"

#include <fmt/core.h>

namespace eddy2d {

std::string axial_case(const std::string& mesh_file, double frequency, const std::string& tables) {
  std::string text = fmt::format(
      "mesh = {{ file = '{}', unit = 'mm' }}\nproblem = {{ formulation = 'axial', analysis = {} }}\n",
      mesh_file, frequency == 0 ? "'static'" : fmt::format("'harmonic', frequency = {}", frequency));
  for (const auto& [name, substance] :
       {std::pair{"ferrite", ferrite}, {"copper", copper}, {"steel", steel}}) {
    text += fmt::format("materials.{} = {{ conductivity = {}, relative_permeability = {} }}\n", name,
                        substance.conductivity, substance.relative_permeability);
  }
  return text + tables;
}

ResultPoint solve_axial(const std::string& script, double frequency, const std::string& tables,
                        double tolerance) {
  TestFiles files;
  files.write("shape.geo", script);
  return solve(files.write("case.toml", axial_case("shape.geo", frequency, tables)), {}, tolerance);
}

void expect_flux(const ResultPoint& point, Complex flux, double frequency, double tolerance) {
  expect_agrees(point["total.flux"], flux, tolerance);
  expect_agrees(point["total.loss"], axial::loss_of(flux, frequency), tolerance);
  expect_agrees(point["total.reluctance"], 1.0 / flux, tolerance);
  expect_agrees(point["total.reluctance_re"], 1 / flux.real(), tolerance);
}

}  // namespace eddy2d
