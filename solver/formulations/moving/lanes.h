#pragma once

// A body that turns, or that travels along a model which repeats, takes a whole lane of the mesh with it: a
// ring or a strip, which slides past the rest and does not deform.

#include "formulations/moving/walls.h"

namespace eddy2d {

struct LaneBorder {
  enum class Kind {
    unbounded,  ///< nothing lies beyond
    gap,        ///< air that is not meshed
    edges,      ///< of the mesh as it is
    new_curve
  };
  Kind kind = Kind::unbounded;
  double level = 0;
  double far_level = 0;  ///< beyond a gap
};

struct Lane {
  Track track;
  Repeat repeat;
  std::array<LaneBorder, 2> borders;  ///< below it and above
};

/// Empty for a body that needs the air to stretch. Throws an InputError if it has no clear way.
std::optional<Lane> lane_of(const Walls& walls, int body);

/// The edges on one level: the inner ones, or the outer ones with the mesh below or above them.
enum class MeshSide { both, below, above };
std::vector<int> edges_on_level(const Walls& walls, const Track& track, double level, MeshSide side);

}  // namespace eddy2d
