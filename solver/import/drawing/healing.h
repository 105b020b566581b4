#pragma once

#include <array>
#include <vector>

#include "base/errors.h"
#include "import/drawing/stroke.h"

namespace eddy2d {

/// A stroke of a drawing, with the number of whatever drew it.
struct DrawnStroke {
  Stroke stroke;
  int source = 0;
};

/// Strokes that meet only at their ends.
struct PlaneGraph {
  struct Edge {
    Stroke stroke;
    std::array<int, 2> ends{};
    std::vector<int> sources;  ///< several where strokes lay on each other
  };
  std::vector<Vec2> points;
  std::vector<Edge> edges;
};

struct HealingSettings {
  double tolerance = 0;   ///< points and curves that are closer become one
  double reach = 0;       ///< an end that is still loose is joined to anything this near
  bool has_axis = false;  ///< a point within the tolerance of x = 0 goes there
};

struct Healed {
  PlaneGraph graph;
  int gaps = 0;
  double widest_gap = 0;
  Vec2 place_of_widest;
  int duplicates = 0;
  int crossings = 0;
  int specks = 0;  ///< strokes shorter than the tolerance, and loose stubs shorter than the reach
  std::vector<Vec2> loose_ends;

  /// What was changed, as "closed 2 gaps ..."; empty if nothing.
  [[nodiscard]] std::string summary() const;
};

Box bounds_of(const std::vector<DrawnStroke>& strokes);

/// Throws an InputError for a drawing that is beyond the limits.
Healed heal(const std::vector<DrawnStroke>& strokes, const HealingSettings& settings, const Location& where);

}  // namespace eddy2d
