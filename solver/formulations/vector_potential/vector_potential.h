#pragma once

// The currents cross the plane, and the flux lies in it:
//
//   curl(H(curl A)) = J,     J = sigma (V / path - dA/dt + v x B) in a conductor with eddy currents,
//
// where V is the voltage along the conductor. kinematics.h has the signs of the two geometries, and
// circuits.cpp the equations of the lumped voltages and currents. The method is Galerkin's, for the textbook
// weak form
//
//   int H(B(A)).B(w) dV - int J w dV - int K w dS = 0   for all w,
//
// where K is the current of sheets and shells.

#include <memory>
#include <optional>
#include <vector>

#include "formulations/formulation.h"
#include "formulations/model/sample_points.h"
#include "formulations/vector_potential/cage_rings.h"
#include "formulations/vector_potential/excitations.h"
#include "formulations/vector_potential/forces.h"
#include "formulations/vector_potential/gauge.h"
#include "lumped/network.h"

namespace eddy2d {

struct TypicalSizes;

class VectorPotential final : public Formulation {
 public:
  /// With any other excitation than the given one, it yields only the results that this is for.
  VectorPotential(Model bound, Log& log, Excitation excitation = {});

  [[nodiscard]] const std::vector<Lumped>& lumped() const override { return lumped_; }
  [[nodiscard]] Link edge_link(int coarse_edge) const override;
  [[nodiscard]] Complex prescribed(int source, Vec2 position, double time) const override;
  [[nodiscard]] int lumped_at(const Site& site) const override;
  void cell_terms(const Site& site, const State& state, WeakForm& form) const override;
  [[nodiscard]] CellLaw law(int coarse_cell) const override;
  [[nodiscard]] SaturatingTerm saturating_term(const Site& site, const State& state) const override;
  [[nodiscard]] bool is_plain_steel(int coarse_cell) const override;
  [[nodiscard]] ConductingTerm conducting_term(const Site& site, const State& state) const override;
  void terms_beside_saturation(const Site& site, const State& state, WeakForm& form) const override;
  [[nodiscard]] bool has_source(int coarse_cell) const override {
    return model().region(coarse_cell).current_density || model().region(coarse_cell).material.remanence != 0;
  }
  [[nodiscard]] bool needs_rate_gradient(int coarse_cell) const override {
    return model().region(coarse_cell).material.has_core_loss();
  }
  [[nodiscard]] int memory_size(int coarse_cell) const override {
    return MagneticResponse::memory_size(model().region(coarse_cell).material);
  }
  void remember(const Site& site, const State& state, std::span<double> memory) const override {
    fields_.response(site, state, fields_.flux_density(site, state)).remember(memory);
  }
  [[nodiscard]] bool has_side_terms(int coarse_edge, int coarse_cell) const override;
  void side_terms(const Site& site, const State& state, WeakForm& form) const override;
  [[nodiscard]] std::vector<Block> couplings(const Space& space) const override;
  [[nodiscard]] Complex lumped_source(int lumped, double time) const override {
    return circuits_.source_in_equation_of(lumped, time) + network_.source_in_equation_of(lumped, time) +
           gauge_.source_in_equation_of(lumped, time);
  }
  [[nodiscard]] std::vector<VaryingTerm> varying_terms(std::span<const Complex> lumped_values,
                                                       double time) const override;
  void begin_period(std::span<double> memory, double sign) const override {
    MagneticResponse::begin_period(memory, sign);
  }

  [[nodiscard]] Pose pose(std::span<const Complex> lumped_values, double time) const override {
    return motions_.pose(lumped_values, time);
  }
  [[nodiscard]] FreeTravel free_travel(int freedom) const override { return motions_.free_travel(freedom); }
  [[nodiscard]] double stiffness_of_air(Vec2 position) const override {
    return fields_.path(position) * square(fields_.potential_per_unknown(position)) / mu0;
  }
  [[nodiscard]] const BodyMotions* motions() const override {
    return motions_.count() > 0 ? &motions_ : nullptr;
  }

  [[nodiscard]] Medium medium(int coarse_cell) const override;
  [[nodiscard]] bool has_skin(int coarse_edge, int coarse_cell) const override;
  [[nodiscard]] Quantities measure(Meter& meter) const override;
  [[nodiscard]] PowerFlows power_flows(Meter& meter) const override;
  [[nodiscard]] StoredEnergy stored_energy(Meter& meter) const override;
  [[nodiscard]] LocalFields fields(const Site& site, const State& state) const override;
  [[nodiscard]] std::vector<const Formulation*> further_excitations() const override;
  [[nodiscard]] std::vector<Blend> blends(const std::vector<std::vector<Value>>& values) const override;
  [[nodiscard]] const Formulation* bias() const override { return bias_.get(); }
  void remember_bias(const Site& site, const State& state, std::span<double> memory) const override {
    fields_.response(site, state, fields_.flux_density(site, state)).remember_as_bias(memory);
  }
  [[nodiscard]] Quantities signals(Meter& meter) const override;
  [[nodiscard]] FluxSample flux_at(const Site& site, const State& state) const override;
  void keep(const MeshPart& part) override;
  void add_needs(DealingNeeds& needs) const override;

 private:
  [[nodiscard]] std::unique_ptr<VectorPotential> with(Excitation excitation, Log& log) const;
  void add_matrix_columns(Log& log);
  void add_motion_results(Meter& meter, Quantities& quantities) const;
  void separate_inductance(int winding, Log& log);
  void add_current_terms(const Site& site, const State& state, const Field2& b, WeakForm& form) const;
  void add_sample(const SamplePoint& point, const TypicalSizes& typical, Meter& meter,
                  Quantities& quantities) const;

  Excitation excitation_;
  std::vector<Lumped> lumped_;
  EdgeConditions edges_;
  Circuits circuits_;
  Network network_;
  BodyMotions motions_;
  std::vector<CageRings> cages_;
  PointFields fields_;
  Gauge gauge_;
  std::vector<BodyForce> bodies_;
  std::vector<SamplePoint> samples_;
  std::vector<std::unique_ptr<VectorPotential>> further_;
  std::unique_ptr<VectorPotential> bias_;
  /// The windings whose inductances cannot be had from this solution, since it holds the flux of other
  /// sources.
  std::vector<std::string> sharing_flux_;
};

}  // namespace eddy2d
