#pragma once

#include <cstdint>
#include <vector>

#include "output/report/framing.h"

namespace eddy2d {

/// Flat triangles that look like the curved cells of a snapshot. They are as fine as the eye needs, however
/// many cells there are.
struct Sketch {
  Vec2 origin;
  double step = 0;  ///< the length of one unit of `x` and `y`
  // By vertex. Regions share none.
  std::vector<std::int32_t> x;
  std::vector<std::int32_t> y;
  std::vector<std::int32_t> regions;
  std::vector<std::vector<float>> planes;
  // By triangle.
  std::vector<std::int32_t> corners;  ///< three each
  std::vector<std::int32_t> cells;
};

/// `planes` are values at the snapshot's points, and become values at the vertices. The triangles depend on
/// the grid alone. A team sketches together, and the sketch is whole on its first rank.
Sketch sketch_of(const FieldSnapshot& snapshot, const Framing& framing,
                 const std::vector<const std::vector<float>*>& planes, int most_vertices);

}  // namespace eddy2d
