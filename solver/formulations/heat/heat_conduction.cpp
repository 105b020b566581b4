#include "formulations/heat/heat_conduction.h"

namespace eddy2d {
namespace {

/// In W/m^2/K^4 (CODATA 2018).
constexpr double stefan_boltzmann = 5.670374419e-8;
/// In kelvin, for the slope of a coefficient. It only steers the iteration.
constexpr double coefficient_step = 1e-3;

}  // namespace

Field HeatConduction::enthalpy(const Site& site, const State& state) const {
  const Region& region = parts_.model().region(site.coarse_cell);
  const auto [value, capacity] = region.material.thermal->capacity.integral(temperature(state));
  return filled_share(region) * Field{value, (capacity * state.u).slope};
}

Field HeatConduction::outflow(int surface, const Site& site, const State& state) const {
  const HeatSurface& entry = parts_.heating().surfaces[surface];
  const double ambient = entry.ambient(site.position, state.time);
  const double own = temperature(state);
  // An iterate may lie where a formula has no meaning. Whether the solution does is checked apart.
  const auto coefficient = [&](const TemperatureLaw& law, double at) {
    try {
      return std::abs(law(at, state.time));
    } catch (const InputError&) {
      return 0.0;
    }
  };
  const double convection = coefficient(entry.convection, own);
  const double growth =
      entry.convection.varies()
          ? (coefficient(entry.convection, own + coefficient_step) - convection) / coefficient_step
          : 0;
  const double radiation = stefan_boltzmann * coefficient(entry.emissivity, own);
  const double kelvin = std::max(own - absolute_zero, 0.0);
  const double flux = convection * (own - ambient) +
                      radiation * (square(square(kelvin)) - square(square(ambient - absolute_zero)));
  const double slope =
      convection + std::max(growth * (own - ambient), 0.0) + 4 * radiation * kelvin * square(kelvin);
  return (entry.is_faces ? 2 : parts_.thickness(site)) * Field{flux, (slope * state.u).slope};
}

Link HeatConduction::edge_link(int coarse_edge) const {
  return parts_.is_held(coarse_edge) ? Link{Link::Kind::prescribed, parts_.surface_of_edge(coarse_edge)}
                                     : Link();
}

Complex HeatConduction::prescribed(int source, Vec2 position, double time) const {
  return parts_.heating().surfaces[source].held.value_or(Expression())(position, time) -
         parts_.heating().initial_temperature;
}

// The matrix leaves out the slope of k, and so stays symmetric.
void HeatConduction::cell_terms(const Site& site, const State& state, WeakForm& form) const {
  const double thickness = parts_.thickness(site);
  const ThermalMaterial& material = *parts_.model().region(site.coarse_cell).material.thermal;
  form.storage.add(state.u, thickness * enthalpy(site, state));
  form.flow.add(state.gradient, thickness * material.conduction(temperature(state)) * state.gradient);
  form.flow.add(state.u, Field{-thickness * state.memory[0]});
  if (const int faces = parts_.faces_of(site.coarse_cell); faces != none)
    form.flow.add(state.u, outflow(faces, site, state));
}

}  // namespace eddy2d
