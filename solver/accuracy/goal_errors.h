#pragma once

// The error of a value is the energy product of the solution's error with that of an adjoint solution, whose
// load is the value's derivative. Each cell's part is bounded by the product of their tails there, and the
// parts are added without sign, so that no luck can make the estimate small.

#include <vector>

#include "accuracy/attempt.h"
#include "fem/tails.h"
#include "linear/factorisation.h"
#include "quantities/meter.h"

namespace eddy2d {

struct SolvedSystem {
  const Discretisation& discretisation;
  const std::vector<CellMetric>& metrics;
  const Factorisation& factorisation;
  const std::vector<Tail>& tails;  ///< of the solution
  double rate_size = 0;
};

struct CellErrors {
  double sum = 0;
  std::shared_ptr<const std::vector<CellError>> cells;
};

/// The energy of the solution's own error: that of a value whose adjoint is the solution itself.
CellErrors cell_errors_of(const Space& space, const std::vector<Tail>& tails,
                          const std::vector<double>& exponents);

/// The quantities with no error yet.
std::vector<Estimate> without_errors(const std::vector<Quantity>& quantities);

std::vector<Estimate> estimate_errors(const SolvedSystem& system, const std::vector<Quantity>& quantities,
                                      const std::vector<Sensitivity>& sensitivities,
                                      const std::vector<double>& exponents);

}  // namespace eddy2d
