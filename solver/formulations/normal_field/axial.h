#pragma once

// The field H lies along z and the currents flow in the plane:
//
//   J = (dH/dy, -dH/dx),     div(grad(H) / sigma) = d(mu H)/dt.
//
// H is uniform in each pool of insulator. Testing the weak form with a function that is 1 on a pool gives
// Faraday's law around it.

#include "formulations/formulation.h"
#include "formulations/normal_field/pools.h"
#include "formulations/sample_points.h"

namespace eddy2d {

class Axial final : public Formulation {
 public:
  Axial(Model model, Log& log);

  [[nodiscard]] const std::vector<Lumped>& lumped() const override { return lumped_; }
  [[nodiscard]] Link edge_link(int coarse_edge) const override;
  [[nodiscard]] Link cell_link(int coarse_cell) const override;
  [[nodiscard]] Complex prescribed(int source, Vec2 position, double time) const override;
  void cell_terms(const Site& site, const State& state, WeakForm& form) const override;
  [[nodiscard]] std::vector<Block> couplings(const Space& space) const override;

  [[nodiscard]] Medium medium(int coarse_cell) const override;
  [[nodiscard]] bool has_skin(int coarse_edge, int coarse_cell) const override;
  [[nodiscard]] Quantities measure(Meter& meter) const override;
  [[nodiscard]] LocalFields fields(const Site& site, const State& state) const override;

 private:
  [[nodiscard]] Field2 current_density(const Site& site, const State& state) const;
  void add_reluctances(const Measure& flux, Quantities& quantities) const;
  void add_sample(const SamplePoint& point, double typical_field, Meter& meter, Quantities& quantities) const;

  Voids voids_;
  Pools pools_;
  std::vector<Lumped> lumped_;  ///< the field of each pool
  std::vector<SamplePoint> samples_;
  /// The one applied field, if all `field` edges have the same and it is not zero.
  std::optional<Complex> applied_field_;
};

}  // namespace eddy2d
