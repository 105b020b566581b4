#pragma once

#include <string>

#include "accuracy/attempt.h"
#include "formulations/formulation.h"

namespace eddy2d {

struct Outcome {
  /// Its values have their errors, unless none was estimated.
  Attempt best;
  /// Why the tolerance was not reached. Empty if it was, or if the case asked for no adaptation.
  std::string shortfall;
};

/// Solves, estimates and refines until every value meets the case's tolerance, or no more can be done.
Outcome solve_to_tolerance(const Formulation& formulation, Analysis& analysis, Log& log);

/// Throws an InputError if the case cannot be solved on its mesh as given, although it asks for that.
void check_mesh_as_given(const Model& model);

}  // namespace eddy2d
