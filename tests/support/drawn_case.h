#pragma once

#include "tests/support/drawing.h"
#include "tests/support/solving.h"

namespace eddy2d {

/// A case file on a drawing in metres. `tables` is all of the case but its mesh.
class DrawnCase {
 public:
  static constexpr double tolerance = 1e-5;

  DrawnCase(const Drawing& drawing, const std::string& tables) {
    files_.write("shape.geo", drawing.script());
    file_ = files_.write("case.toml", "mesh = { file = 'shape.geo', unit = 'm' }\n" + tables);
  }

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  [[nodiscard]] ResultPoint point(const Parameters& settings = {}) const {
    return solve(file_, settings, tolerance);
  }
  [[nodiscard]] Results results(const Parameters& settings = {}) const {
    return solve_all(file_, settings, tolerance);
  }
  [[nodiscard]] std::string refusal() const { return refusal_of(file_); }

 private:
  TestFiles files_;
  std::filesystem::path file_;
};

/// As expect_agrees, at the tolerance of a DrawnCase.
inline void expect_exact(const Value& value, Complex reference, double scale = 0) {
  expect_agrees(value, reference, DrawnCase::tolerance, scale);
}

/// For the components `name`_x and `name`_y.
inline void expect_vector(const ResultPoint& point, const std::string& name, Vec2 reference) {
  expect_exact(point[name + "_x"], reference.x, length(reference));
  expect_exact(point[name + "_y"], reference.y, length(reference));
}

}  // namespace eddy2d
