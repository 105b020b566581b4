#pragma once

#include <memory>
#include <vector>

#include "fem/equation.h"
#include "formulations/model/model.h"
#include "lumped/mechanics.h"
#include "quantities/local_fields.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// What the accuracy loop needs to know of a cell before anything is solved.
struct Medium {
  /// The coefficient of the equation's second derivatives. Its jumps make corners singular.
  double stiffness = 1;
  double skin_depth = infinity;
  double diffusivity = infinity;  ///< of the field, in m^2/s
  double speed = 0;               ///< at its greatest
};

struct NamedLoss {
  std::string name;
  double power = 0;
};

/// The power at an instant of a transient.
struct PowerFlows {
  std::vector<NamedLoss> losses;  ///< of the parts that can have any
  double input = 0;
  double mechanical = 0;
  double in_circuit = 0;  ///< the loss outside the device
  std::vector<bool> conducting_diodes{};
  std::vector<double> guards{};  ///< of the bodies' motions, and last their clearance
};

struct StoredEnergy {
  double energy = 0;
  /// The integral of the input power less the energy that has entered the device. A source's work I dPsi is
  /// integrated as -Psi dI, which needs no rate of the solution; this holds the rest.
  double offset = 0;
  double hysteresis = 0;  ///< lost so far
};

/// What the losses that follow from waveforms need of the field at a site.
struct FluxSample {
  Vec2 b;
  double j = 0;       ///< of a stranded winding
  double volume = 0;  ///< for each unit of area
};

/// The part `conductivity` e e' of a weak form, with the electric field e = applied - d/dt potential, and
/// e' = applied - potential for the test function. It has the weight of the SaturatingTerm beside it.
struct ConductingTerm {
  Field potential;  ///< of the unknown alone
  Field applied;    ///< of the lumped value alone
  double conductivity = 0;
};

/// A sum of the solutions for two further excitations, with results of its own.
struct Blend {
  int first = 0;
  int second = 0;
  Complex weight;  ///< of the second
  std::function<Quantities(Meter&)> measure;
};

/// One physical model: its equation, and the results that follow from a solution.
class Formulation : public Equation {
 public:
  explicit Formulation(Model model);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const std::vector<Seam>& seams() const override { return seams_; }

  /// False if a material saturates or a speed, a position or a circuit varies.
  [[nodiscard]] bool has_constant_matrices() const;
  /// Whether a few of its solutions can stand for many, on one grid.
  [[nodiscard]] bool is_reducible() const;
  [[nodiscard]] CellLaw law(int coarse_cell) const override;
  [[nodiscard]] virtual Medium medium(int coarse_cell) const = 0;
  /// Whether the field can enter a cell through this edge of it, and so form a skin there.
  [[nodiscard]] virtual bool has_skin(int coarse_edge, int coarse_cell) const = 0;

  /// Whether a SaturatingTerm and a ConductingTerm are all the terms of a cell, but for what its Warmth does
  /// to them.
  [[nodiscard]] virtual bool is_plain_steel(int /*coarse_cell*/) const { return false; }
  [[nodiscard]] virtual ConductingTerm conducting_term(const Site& /*site*/, const State& /*state*/) const {
    return {};
  }

  [[nodiscard]] virtual Quantities measure(Meter& meter) const = 0;
  [[nodiscard]] virtual PowerFlows power_flows(Meter& meter) const = 0;
  [[nodiscard]] virtual StoredEnergy stored_energy(Meter& meter) const = 0;
  [[nodiscard]] virtual LocalFields fields(const Site& site, const State& state) const = 0;

  /// The same device with other sources, for results that need more than one solution. All have one matrix.
  [[nodiscard]] virtual std::vector<const Formulation*> further_excitations() const { return {}; }

  /// `values` has those of each further excitation.
  [[nodiscard]] virtual std::vector<Blend> blends(const std::vector<std::vector<Value>>& /*values*/) const {
    return {};
  }

  /// For a small signal: the static problem whose field the materials remember, as its `remember_bias` writes
  /// it.
  [[nodiscard]] virtual const Formulation* bias() const { return nullptr; }
  virtual void remember_bias(const Site& /*site*/, const State& /*state*/,
                             std::span<double> /*memory*/) const {}

  /// Null if no body moves.
  [[nodiscard]] virtual const BodyMotions* motions() const { return nullptr; }

  /// The results beside the losses whose means a periodic state gives.
  [[nodiscard]] virtual Quantities signals(Meter& /*meter*/) const { return Quantities(false); }
  [[nodiscard]] virtual FluxSample flux_at(const Site& /*site*/, const State& /*state*/) const { return {}; }

  /// A formulation is made and checked on the whole mesh. Under a team it then forgets all but one rank's
  /// part, so whatever it holds by cell, edge or vertex must be renumbered here.
  virtual void keep(const MeshPart& part);
  virtual void add_needs(DealingNeeds& needs) const;

 private:
  Model model_;
  std::vector<Seam> seams_;
};

/// A cell in which the field diffuses. `speed` and `motional_rate` are zero unless it moves.
Medium conducting_medium(const Model& model, double stiffness, double diffusivity, double speed = 0,
                         double motional_rate = 0);

struct Losses {
  Measure eddy;  ///< all Joule heat
  Measure of_loss_angle;
  Measure of_power_law;
};

/// Adds the loss of a region or of "total", and its parts if a material there has hysteresis loss of either
/// kind.
void add_losses(const Model& model, const std::string& owner, const Losses& losses, double natural_size,
                Quantities& quantities);

/// Cautions that a region's field lies beyond its B-H data, if `area` is not zero.
void note_area_beyond_data(const Region& region, double area, Quantities& quantities);

}  // namespace eddy2d
