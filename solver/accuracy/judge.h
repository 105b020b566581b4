#pragma once

#include <vector>

#include "accuracy/attempt.h"

namespace eddy2d {

/// Below this share of its natural size, a value is lost in rounding.
inline constexpr double negligible_share = 1e-10;

/// The error that the tolerance allows each estimate.
///
/// It is relative to the size of the value's vector, at its largest over a line or over the output times.
/// A vector that cannot be told from zero is judged against its natural size instead, and a quotient by such
/// a value is allowed any error.
std::vector<double> allowed_errors(const std::vector<Estimate>& estimates, double tolerance);

}  // namespace eddy2d
