#pragma once

#include <string>
#include <vector>

#include "base/vec2.h"
#include "tests/support/solving.h"

namespace eddy2d {

/// Composes a FEMM model. Keys are given as "Mu_x = 2; H_c = 1e5". Each property returns its number in the
/// file.
class FemmText {
 public:
  static constexpr double tolerance = 1e-5;

  explicit FemmText(const std::string& settings);

  /// `curve` has the rows "B H".
  int material(const std::string& keys, const std::vector<std::string>& curve = {});
  int boundary(const std::string& keys);
  int circuit(const std::string& keys);
  int point_property(const std::string& keys);

  int point(Vec2 position, int property = 0, int group = 0);
  void line(Vec2 from, Vec2 to, int boundary = 0);
  void arc(Vec2 from, Vec2 to, double degrees, int boundary = 0, double degrees_of_chord = 1);
  /// The sides are bottom, right, top and left.
  void box(Vec2 low, Vec2 high, std::vector<int> boundaries = {});
  void circle(Vec2 centre, double radius, int upper_boundary = 0, int lower_boundary = 0);
  /// From the axis to the axis, with the piece of the axis between.
  void half_circle(double centre, double radius, int boundary = 0);
  void hole(Vec2 position);

  struct Label {
    int circuit = 0;
    double turns = 1;
    int group = 0;
    double angle = 0;
    int flags = 0;
    std::string formula{};
  };
  void label(Vec2 position, int material, const Label& label);
  void label(Vec2 position, int material) { label(position, material, {}); }

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::filesystem::path file() { return files_.write("model.fem", text()); }
  [[nodiscard]] ResultPoint solved(const Parameters& settings = {}) {
    return solve(file(), settings, tolerance);
  }
  [[nodiscard]] std::string refusal() { return refusal_of(file()); }

 private:
  using Items = std::vector<std::string>;

  std::string settings_;
  Items materials_, boundaries_, circuits_, point_properties_, points_, lines_, arcs_, holes_, labels_;
  std::vector<Vec2> places_;
  TestFiles files_;
};

/// As expect_agrees, at the tolerance of a FemmText.
inline void expect_closed_form(const Value& value, Complex reference) {
  expect_agrees(value, reference, FemmText::tolerance);
}

/// For a result that is not held to the tolerance: it lies within its bar, and that is below a hundredth of
/// `scale`.
void expect_within_bar(const Value& value, Complex reference, double scale = 0);

}  // namespace eddy2d
