#include "formulations/formulation.h"

#include <fmt/core.h>

#include "formulations/periodicity.h"

namespace eddy2d {

Formulation::Formulation(Model model) : model_(std::move(model)), seams_(find_seams(model_)) {}

bool Formulation::has_constant_matrices() const {
  const std::vector<Region>& regions = model_.description().regions;
  return std::none_of(regions.begin(), regions.end(),
                      [](const Region& region) { return region.material.curve || region.motion.varies(); });
}

Medium conducting_medium(const Model& model, double stiffness, double diffusivity, double speed,
                         double motional_rate) {
  return {stiffness, std::sqrt(2 * diffusivity / (model.problem().quickest_rate() + motional_rate)),
          diffusivity, speed};
}

void note_area_beyond_data(const Region& region, double area, Quantities& quantities) {
  if (area == 0) return;
  quantities.cautions.push_back(
      {region.name, area,
       fmt::format("in {:.2g} m^2 of region '{}' the field lies beyond the B-H data of '{}', "
                   "where the curve is continued towards a slope of mu0",
                   area, region.name, region.material.name)});
}

}  // namespace eddy2d
