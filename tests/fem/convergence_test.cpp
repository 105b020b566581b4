#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/support/axial_case.h"

namespace eddy2d {
namespace {

constexpr double frequency = 60;

struct Element {
  bool quadrilateral = false;
  int order = 1;
};

/// The slope of the flux's error as a structured mesh of curve 1 to 4 is halved.
double observed_order(const std::string& shape, const std::string& tables, Complex exact, Element element) {
  const auto error_with = [&](int cells) {
    const std::string script =
        shape + fmt::format("Transfinite Curve{{:}} = {}; Transfinite Surface{{1}};\n{}", cells + 1,
                            element.quadrilateral ? "Recombine Surface{1};\n" : "");
    const ResultPoint point =
        solve_axial(script, frequency,
                    tables + fmt::format("accuracy = {{ adapt = false, order = {} }}\n", element.order));
    EXPECT_FALSE(point["total.flux"].error.has_value());
    return std::abs(point["total.flux"].value - exact);
  };
  return std::log2(error_with(12) / error_with(24));
}

// An integral of the field converges twice as fast as its gradient. The margin is for the next term of the
// error, which is smaller by about the square of the cell size over the skin depth.
constexpr double margin = 0.1;

TEST(Convergence, FluxErrorFallsAsTwiceTheOrderOnStraightCells) {
  const std::string slab = "width = 3; height = 2; Include \"@/meshes/rectangle.geo\";\n";
  const std::string tables = R"(
    regions.body.material = 'steel'
    boundaries.left = { type = 'field', h = 1 }
    boundaries.right = { type = 'field', h = 1 }
    boundaries.top.type = 'symmetry'
    boundaries.bottom.type = 'symmetry'
  )";
  const Complex exact = 2e-3 * axial::slab_flux(steel, 3e-3, frequency);
  for (const Element element : {Element{false, 1}, {false, 2}, {true, 1}, {true, 2}, {true, 3}}) {
    EXPECT_NEAR(observed_order(slab, tables, exact, element), 2 * element.order, margin)
        << "quadrilateral " << element.quadrilateral;
  }
}

TEST(Convergence, CurvedCellsKeepThatOrder) {
  const std::string quarter_tube = R"(
    Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {4, 0, 0}; Point(4) = {0, 4, 0}; Point(5) = {0, 2, 0};
    Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    Physical Surface("body") = {1}; Physical Curve("rim") = {2}; Physical Curve("cuts") = {1, 3};
  )";
  const std::string tables = steel_in_unit_field + "boundaries.cuts.type = 'symmetry'\n";
  const Complex exact = axial::layered_cylinder({{2e-3, air}, {4e-3, steel}}, frequency).flux / 4.0;
  for (const Element element : {Element{false, 1}, {false, 2}, {true, 1}, {true, 2}}) {
    EXPECT_GT(observed_order(quarter_tube, tables, exact, element), 2 * element.order - margin)
        << "quadrilateral " << element.quadrilateral;
  }
}

}  // namespace
}  // namespace eddy2d
