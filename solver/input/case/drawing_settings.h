#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/vec2.h"

namespace eddy2d {

/// The faces or edges of a drawing that get one name. Points are in the drawing's unit.
struct Pick {
  std::string name;
  Location where;
  std::vector<Vec2> points;  ///< empty for the faces that nothing else picks, or the edges on a layer
  std::string layer{};
};

/// How a case turns a DXF drawing into physical groups.
struct DrawingSettings {
  bool has_unit = true;             ///< otherwise the drawing must state it
  std::vector<std::string> layers;  ///< empty for all that are shown
  std::vector<Vec2> holes;
  struct Circle {
    Vec2 centre;
    double radius = 0;
  };
  std::vector<Circle> added_circles;
  std::vector<std::vector<Vec2>> added_lines;  ///< each is a chain of points
  std::vector<Pick> faces;
  std::vector<Pick> edges;
};

/// What takes the place of a file of geometry, for a case that was translated from another program's.
struct Translation {
  std::string script;
  std::vector<std::string> notes;
};

}  // namespace eddy2d
