#include "formulations/vector_potential/point_fields.h"

namespace eddy2d {

Field PointFields::driven_current_density(const Site& site, const State& state, const Field2& b) const {
  const Supply& supply = circuits_.supply(site.coarse_cell);
  switch (supply.kind) {
    case Supply::Kind::nothing: return {};
    case Supply::Kind::stranded: return supply.factor * state.lumped;
    case Supply::Kind::given:
      return {(*model_.region(site.coarse_cell).current_density)(site.position, state.time)};
    case Supply::Kind::eddy: break;
  }
  const Field applied = supply.lumped == none ? Field{} : supply.factor / path(site.position) * state.lumped;
  return 1 / supply.resistivity * (applied + cross(velocity(site, state.time), b));
}

Field PointFields::current_density(const Site& site, const State& state, const Field2& b) const {
  const Supply& supply = circuits_.supply(site.coarse_cell);
  const Field driven = driven_current_density(site, state, b);
  return supply.kind == Supply::Kind::eddy ? driven - 1 / supply.resistivity * potential_rate(site, state)
                                           : driven;
}

double PointFields::gross_current_density(const Site& site, const State& state, const Field2& b) const {
  const Supply& supply = circuits_.supply(site.coarse_cell);
  const double driven = std::norm(driven_current_density(site, state, b).value);
  if (supply.kind != Supply::Kind::eddy) return std::sqrt(driven);
  const Vec2 v = velocity(site, state.time);
  return std::sqrt(driven + (std::norm(potential_rate(site, state).value) + dot(v, v) * squared_size(b)) /
                                square(supply.resistivity));
}

}  // namespace eddy2d
