#include "formulations/make_formulation.h"

#include "formulations/normal_field/axial.h"
#include "formulations/vector_potential/vector_potential.h"

namespace eddy2d {

std::unique_ptr<Formulation> make_formulation(Model model, Log& log) {
  if (model.problem().formulation == FormulationKind::axial)
    return std::make_unique<Axial>(std::move(model), log);
  return std::make_unique<VectorPotential>(std::move(model), log);
}

}  // namespace eddy2d
