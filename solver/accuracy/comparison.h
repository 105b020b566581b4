#pragma once

// A second opinion on each error: the change from a less accurate solution.

#include "accuracy/attempt.h"
#include "mesh/grid.h"

namespace eddy2d {

/// The change from one order less covers the error if that order more cuts it to two thirds or less.
inline constexpr double comparison_margin = 2;

Grid with_lower_order(Grid grid);

/// `lower` is the solution with every order lowered by one.
void add_comparison(Attempt& attempt, const Attempt& lower);
/// Widens the errors after a comparison, for a field that may be singular along whole lines, as a sheet's own
/// is.
void cover_singular_lines(Attempt& attempt, const Grid& grid);
/// For steel that saturates: a layer below the knee may lie between the quadrature points of both orders.
void cover_hidden_knees(Attempt& attempt, double tolerance);

/// `finer` has shorter time steps than `coarser`, on the same grid. The step errors are `margin` times the
/// change.
void add_step_errors(Attempt& attempt, const std::vector<Estimate>& coarser, const Attempt& finer,
                     double margin);

/// Likewise if the attempt itself is the coarser one. It takes the finer values.
void take_finer_steps(Attempt& attempt, const Attempt& finer, double margin);

}  // namespace eddy2d
