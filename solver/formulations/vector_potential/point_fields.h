#pragma once

#include "formulations/vector_potential/circuits.h"
#include "formulations/vector_potential/kinematics.h"

namespace eddy2d {

/// The physical fields of a vector-potential model at a site.
class PointFields : public Kinematics {
 public:
  PointFields(const Model& model, const Circuits& circuits)
      : Kinematics(model.problem()), model_(model), circuits_(circuits) {}

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Circuits& circuits() const { return circuits_; }

  [[nodiscard]] Field2 field_strength(const Site& site, const Field2& b) const {
    return 1 / model_.region(site.coarse_cell).material.permeability() * b;
  }
  /// Zero but in a conductor with eddy currents.
  [[nodiscard]] Vec2 velocity(const Site& site, double /*time*/) const {
    if (circuits_.supply(site.coarse_cell).kind != Supply::Kind::eddy) return {};
    return model_.region(site.coarse_cell).motion.at(site.position);
  }
  /// The current density but for its part -sigma dA/dt.
  [[nodiscard]] Field driven_current_density(const Site& site, const State& state, const Field2& b) const;
  [[nodiscard]] Field current_density(const Site& site, const State& state, const Field2& b) const;
  /// The size that the current density would have if its parts did not cancel.
  [[nodiscard]] double gross_current_density(const Site& site, const State& state, const Field2& b) const;

 private:
  const Model& model_;
  const Circuits& circuits_;
};

}  // namespace eddy2d
