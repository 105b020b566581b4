#include "input/potential_tables.h"

#include <utility>

namespace eddy2d {
namespace {

KelvinImage read_kelvin_image(const ValueReader& value, const Material& material) {
  if (material.curve || material.conducts() || material.has_core_loss())
    value.fail("the material of a Kelvin image must be linear, and have no conductivity or loss");
  TableReader table(value, Section::kelvin_image);
  return {{0, table["centre"].number()},
          table["model_radius"].positive() / std::pow(table["radius"].positive(), 3)};
}

/// It is a property of the edge, and so stays when the sources are off.
Complex read_mixed_coefficient(const ValueReader& value) {
  Scope& scope = value.scope();
  const bool had_sources = std::exchange(scope.sources, true);
  const bool had_time = std::exchange(scope.time, false);
  const Complex coefficient = value.lumped_source()();
  scope.sources = had_sources;
  scope.time = had_time;
  if (coefficient.real() < 0)
    value.fail("must not be negative: the space beyond the edge would give out energy");
  return coefficient;
}

}  // namespace

void read_potential_keys(TableReader& table, const Problem& problem, Region& region) {
  if (problem.formulation == FormulationKind::axisymmetric && table.has("kelvin_image"))
    region.material.kelvin_image = read_kelvin_image(table["kelvin_image"], region.material);
  if (region.motion.moves() && region.material.kelvin_image) table.fail("a Kelvin image cannot move");
  if (!region.motion.angular.is_zero() && !region.material.is_isotropic())
    table["angular_velocity"].fail("turning would change the axes of this anisotropic material");
  if (!table.has("eddy_currents") || !table["eddy_currents"].flag()) return;
  if (!region.current_density || !region.material.conducts() || region.motion.moves())
    table["eddy_currents"].fail("this is for a conductor at rest that has a 'current_density'");
  region.has_eddy_currents = true;
  region.ends = Ends::shorted;
}

void read_potential_keys(TableReader& table, Boundary& boundary) {
  if (boundary.type == BoundaryType::potential) boundary.strength = table["a"].distributed_source();
  if (boundary.type == BoundaryType::mixed) {
    boundary.c0 = read_mixed_coefficient(table["c0"]);
    if (table.has("k")) boundary.strength = table["k"].distributed_source();
  }
  if (boundary.is_periodic() && table.has("kelvin")) boundary.is_kelvin = table["kelvin"].flag();
}

PointPotential read_point_potential(const ValueReader& value) {
  TableReader table(value, Section::potential);
  return {{value.node().key, value.node().where},
          table["point"].point(),
          table.has("a") ? table["a"].lumped_source() : Source()};
}

}  // namespace eddy2d
