#pragma once

#include <memory>
#include <vector>

#include "formulations/formulation.h"
#include "mesh/adaptive_grid.h"

namespace eddy2d {

struct FirstGrid {
  std::unique_ptr<AdaptiveGrid> grid;
  /// How many times too thick the cells in a skin still are, because of the limit on unknowns. Zero if none
  /// is.
  double unresolved_skin = 0;
};

/// Grades a grid that served a similar case for this one's skins. Returns false if the limit on unknowns
/// forbids that.
bool regrade(const Formulation& formulation, AdaptiveGrid& grid);

/// A grid that already sees every skin and singular corner, so that the first estimate can be trusted.
FirstGrid make_first_grid(const Formulation& formulation, const std::vector<double>& exponents);

/// Throws an InputError if cells as thin as the skin would be lost in rounding.
void require_resolvable_skin(const Formulation& formulation);

}  // namespace eddy2d
