#include "formulations/formulation.h"

#include "formulations/normal_field/axial.h"

namespace eddy2d {

std::unique_ptr<Formulation> make_formulation(Model model, Log& log) {
  if (model.problem().formulation != FormulationKind::axial)
    throw InputError(model.problem().where, "only 'axial' is available");
  return std::make_unique<Axial>(std::move(model), log);
}

}  // namespace eddy2d
