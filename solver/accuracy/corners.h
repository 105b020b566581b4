#pragma once

#include <vector>

#include "formulations/formulation.h"
#include "mesh/grid.h"

namespace eddy2d {

/// For each coarse vertex, the least exponent e of a field that goes as r^e near it; 1 if its gradient is
/// bounded.
std::vector<double> corner_exponents(const Formulation& formulation);

/// The least exponent at a cell's vertices.
double exponent_of(const Cell& cell, const std::vector<double>& exponents);

/// Nearly straight corners, as on a polygon that stands for a circle, need no special care.
inline bool is_singular(double exponent) { return exponent < 0.9; }

}  // namespace eddy2d
