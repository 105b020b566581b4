#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/support/solving.h"

namespace eddy2d {

/// The largest size of a value, or of the vector of two, over the output times. A transient's tolerance is
/// relative to it.
double largest(const std::vector<ResultPoint>& points, const std::string& name,
               const std::string& other = "");

/// As expect_agrees, at every output time of a run that must have converged.
void expect_history(const Results& results, const std::string& name,
                    const std::function<double(double)>& exact);

/// Checks within the error bars that what came in is stored, dissipated, or has done work.
void expect_energy_balance(const ResultPoint& point, double initial_energy = 0);

}  // namespace eddy2d
