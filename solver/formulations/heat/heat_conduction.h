#pragma once

// Fourier's law in the heated regions, for the rise u of the temperature over the initial one:
//
//   d/dt int E(T) w dV + int k(T) grad T . grad w dV + int q(T) w dS - int p w dV = 0   for all w,
//
// where p is the loss density of the field, and q = h (T - T_a) + emissivity sigma (T^4 - T_a^4) leaves a
// surface. The storage is the enthalpy E, the integral of the heat capacity, so that no step passes a peak of
// that without paying for it (the enthalpy method: Voller, Swaminathan and Thomas, Int. J. Numer. Methods
// Eng. 30, 1990).

#include "formulations/heat/heated_parts.h"

namespace eddy2d {

/// Only the mesh tells what share of a region round wire fills.
inline double filled_share(const Region& region) { return region.wire ? region.wire->fill_factor : 1; }

/// On the space of the heated cells alone. The one number of a point's memory is the loss density there.
class HeatConduction final : public Equation {
 public:
  explicit HeatConduction(const Formulation& field) : parts_(field) {}

  [[nodiscard]] const HeatedParts& parts() const { return parts_; }
  [[nodiscard]] double temperature(const State& state) const {
    return parts_.heating().initial_temperature + state.u.value.real();
  }
  /// In J/m^3, from the initial temperature.
  [[nodiscard]] Field enthalpy(const Site& site, const State& state) const;
  /// What leaves through a surface that is not held, for each unit of an edge's length or of the faces' area.
  [[nodiscard]] Field outflow(int surface, const Site& site, const State& state) const;

  [[nodiscard]] const std::vector<Lumped>& lumped() const override { return lumped_; }
  /// The source of a held edge is the index of its surface.
  [[nodiscard]] Link edge_link(int coarse_edge) const override;
  [[nodiscard]] Complex prescribed(int source, Vec2 position, double time) const override;
  void cell_terms(const Site& site, const State& state, WeakForm& form) const override;
  [[nodiscard]] CellLaw law(int /*coarse_cell*/) const override { return CellLaw::general; }
  [[nodiscard]] bool has_side_terms(int coarse_edge, int /*coarse_cell*/) const override {
    return parts_.surface_of_edge(coarse_edge) != none && !parts_.is_held(coarse_edge);
  }
  void side_terms(const Site& site, const State& state, WeakForm& form) const override {
    form.flow.add(state.u, outflow(parts_.surface_of_edge(site.coarse_edge), site, state));
  }
  [[nodiscard]] int memory_size(int /*coarse_cell*/) const override { return 1; }
  [[nodiscard]] const std::vector<Seam>& seams() const override { return parts_.seams(); }
  [[nodiscard]] std::vector<Block> couplings(const Space& /*space*/) const override { return {}; }

 private:
  HeatedParts parts_;
  std::vector<Lumped> lumped_;  ///< it has none
};

}  // namespace eddy2d
