#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "base/vec2.h"

namespace eddy2d {

/// The point at a radius and an angle in degrees.
Vec2 polar_point(double radius, double degrees);

/// Composes a Gmsh script. Each outline returns its number; outlines share the sides that they have in
/// common. A side with a name joins that physical curve.
class Drawing {
 public:
  using Names = std::vector<std::string>;

  /// Side i starts at corner i.
  int polygon(const std::vector<Vec2>& corners, Names sides = {});
  /// The sides are bottom, right, top and left.
  int box(Vec2 low, Vec2 high, const Names& sides = {});
  int circle(Vec2 centre, double radius, const std::string& name = "");
  /// Counter-clockwise between two angles in degrees, with the sides "start", "rim", "end" and, unless
  /// `inner` is zero, "bore". "start" has a vertex that "end" lacks, so that the two cannot be meshed alike.
  int sector(double inner, double outer, double from, double to);
  /// Adds the surface inside the first outline and outside the others to a physical surface.
  void fill(const std::string& region, const std::vector<int>& outlines);

  [[nodiscard]] std::string script() const;

 private:
  int point(Vec2 position);
  /// A straight line, or an arc around the point `centre`.
  int side(Vec2 from, Vec2 to, const std::string& name, int centre = none);
  int outline(const std::vector<int>& sides);

  std::string entities_;
  std::vector<Vec2> points_;
  std::map<std::array<int, 3>, int> sides_;
  std::map<std::string, std::vector<int>> groups_;
  int last_number_ = 0;
};

/// Concentric regions, each given by its name and outer radius; one with no name is not meshed. The last
/// circle is "rim".
Drawing rings(const std::vector<std::pair<std::string, double>>& layers);

}  // namespace eddy2d
