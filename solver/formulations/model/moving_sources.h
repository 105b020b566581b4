#pragma once

// A velocity adds v x B to a conductor, and moves nothing else: windings, current densities, magnets and
// applied fields stay as they are drawn. These checks refuse a motion that would have changed one of them.

#include "formulations/model/model.h"

namespace eddy2d {

/// A point that a moving material passes.
struct Transit {
  int region = none;
  Vec2 position;
};

/// Whether material that leaves one region and enters another goes on being fed in the same way. `sign` is
/// that of a periodic pair between the two points.
bool keeps_its_supply(const Model& model, Transit from, Transit to, double sign = 1);

/// The InputError for a source that a motion would change, as `how` says.
[[noreturn]] void refuse_moving_source(const Region& region, const std::string& how);

/// Checks what moves within a region: the pattern of a current density, a magnet, a pole over a sheet.
void check_moving_sources(const Model& model, Log& log);

}  // namespace eddy2d
