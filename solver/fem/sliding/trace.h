#pragma once

#include "fem/spaces/space.h"
#include "mesh/movement.h"

namespace eddy2d {

/// The field on one side of a slide, as a piecewise polynomial of the coordinate along the track.
struct Trace {
  struct Segment {
    std::array<double, 2> ends{};  ///< rising, as drawn
    std::array<Pose, 2> weights{};
    std::vector<int> columns;  ///< of its nodes, from the first end to the second

    [[nodiscard]] int order() const { return count_of(columns) - 1; }
  };

  Trace(const Space& space, const Track& track, const std::vector<int>& coarse_edges);

  std::vector<Segment> segments;  ///< in their order
  std::vector<int> nodes;         ///< by column
};

/// The freedoms whose weights differ between the two sides. The first side moves as one, if at all.
std::vector<int> freedoms_between(const Trace& rigid, const Trace& partner);

}  // namespace eddy2d
