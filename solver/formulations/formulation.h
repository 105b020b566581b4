#pragma once

#include <memory>
#include <vector>

#include "fem/equation.h"
#include "formulations/model.h"
#include "quantities/local_fields.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// What the accuracy loop needs to know of a cell before anything is solved.
struct Medium {
  /// The coefficient of the equation's second derivatives. Its jumps make corners singular.
  double stiffness = 1;
  double skin_depth = infinity;
};

/// One physical model: its equation, and the results that follow from a solution.
class Formulation : public Equation {
 public:
  explicit Formulation(Model model);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const std::vector<Seam>& seams() const override { return seams_; }

  [[nodiscard]] virtual Medium medium(int coarse_cell) const = 0;
  /// Whether the field can enter a cell through this edge of it, and so form a skin there.
  [[nodiscard]] virtual bool has_skin(int coarse_edge, int coarse_cell) const = 0;

  [[nodiscard]] virtual Quantities measure(Meter& meter) const = 0;
  [[nodiscard]] virtual LocalFields fields(const Site& site, const State& state) const = 0;

  /// The same device with other sources, for results that need more than one solution. All have one matrix.
  [[nodiscard]] virtual std::vector<const Formulation*> further_excitations() const { return {}; }

 private:
  Model model_;
  std::vector<Seam> seams_;
};

/// The depth at which a field of angular frequency `omega` has fallen to 1/e.
inline double skin_depth(double omega, double permeability, double conductivity) {
  return std::sqrt(2 / (omega * permeability * conductivity));
}

}  // namespace eddy2d
