#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/vec2.h"
#include "study/device.h"

namespace eddy2d {

/// Where the parts of a model are in its mesh.
struct Scene {
  static constexpr int points_on_edge = 9;

  /// One edge of a shell, or of an impedance boundary.
  struct Curve {
    std::string part;
    std::vector<Vec2> points;
  };

  std::map<int, std::string> regions;  ///< by physical group
  std::set<int> air;                   ///< the groups that are no part of the device
  std::vector<Curve> curves;
};

Scene scene_of(const Model& model);

}  // namespace eddy2d
