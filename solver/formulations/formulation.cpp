#include "formulations/formulation.h"

#include "formulations/periodicity.h"

namespace eddy2d {

Formulation::Formulation(Model model) : model_(std::move(model)), seams_(find_seams(model_)) {}

}  // namespace eddy2d
