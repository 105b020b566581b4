#pragma once

#include "analyses/heating/heat_terms.h"
#include "analyses/heating/split_curves.h"
#include "analyses/marching/time_stepper.h"
#include "formulations/heat/heat_results.h"

namespace eddy2d {

/// Solves for the field and the temperature together, on one space: at a stage of a time step, or with s = 0
/// for the steady state.
///
/// Its vectors hold the field, then the temperature's rise, then the energies that build up: the input, what
/// each part dissipates, and what each surface has lost. So one method integrates them all, and they balance.
/// The field stores nothing on this scale of time, and only the temperature counts in a size.
class CoupledSolver final : public ImplicitSolver {
 public:
  /// In kelvin: no rise is known better than a share of this.
  static constexpr double least_rise = 1e-4;

  CoupledSolver(const Formulation& formulation, const HeatConduction& heat,
                const std::shared_ptr<const Space>& space);

  [[nodiscard]] const HeatedParts& parts() const { return conduction_.parts(); }
  [[nodiscard]] const SubSpace& heated() const { return *heated_; }
  [[nodiscard]] HeatedField& field() { return field_; }
  [[nodiscard]] const std::shared_ptr<const Discretisation>& heat() const { return heat_; }
  [[nodiscard]] const FieldSolver& heat_solver() const { return *heat_solver_; }
  /// Of the heat's K + s M. It lasts until the next problem.
  const Factorisation& factorise_heat(const Vector& rise, double time, double s) {
    heat_rate_ = s;
    return heat_solver_->factorisation_at(rise, time, s);
  }
  [[nodiscard]] bool splits_curves() const { return !curves_.empty(); }
  /// Of those curves, from one solution to another.
  [[nodiscard]] double fading_between(const Vector& all, const Vector& other) const {
    return curves_.fading_between(rise_of(all), rise_of(other));
  }
  /// The densities of the last solution.
  [[nodiscard]] const Memory& loss() const { return *loss_; }

  [[nodiscard]] Vector field_of(const Vector& all) const { return all.head(field_size_); }
  [[nodiscard]] Vector rise_of(const Vector& all) const { return all.segment(field_size_, heat_->size()); }
  /// At the initial temperature, with no field.
  [[nodiscard]] Moment cold_start() const;
  /// From a solution on a coarser space, or on the same grid.
  [[nodiscard]] Vector guess_from(const SubSpace& other, const Vector& all) const;
  /// Where the sources come on, the field starts from this. It is then the one found there.
  Vector& strong_field() { return strong_field_; }
  /// `moment` is that of the last solution.
  [[nodiscard]] HeatAccounts accounts(const Moment& moment) const;

  [[nodiscard]] int size() const override { return first_energy() + energy_count_; }
  /// A problem that may not be cut is taken to follow a jump, which leaves the guess of the field far off.
  bool solve(const ImplicitProblem& problem, Vector& all, Vector& storage) override;
  [[nodiscard]] Size size_of(const Vector& all, const Vector& /*storage*/) const override {
    return {heat_->nodal_size(rise_of(all))};
  }
  [[nodiscard]] Size effect_of(const Vector& residual) const override {
    return {heat_->nodal_size(heat_solver_->last_factorisation().solve(rise_of(residual), Transpose::no))};
  }
  void remember(Solution& /*solution*/) const override {}
  void clear_circuits(Vector& values) const override { values.head(field_size_).setZero(); }
  [[nodiscard]] Vector on_grid(const Vector& values) const override { return values; }
  [[nodiscard]] Layout layout() const override {
    return {first_energy(), size(), Eigen::VectorXd::Ones(size())};
  }
  /// These two serve a transient's ledger and a periodic state, and heating has neither.
  [[nodiscard]] std::unique_ptr<Meter> meter(const Solution& /*solution*/,
                                             Reading /*reading*/) const override {
    throw std::logic_error("the field and the temperature each have a meter of their own");
  }
  [[nodiscard]] TangentStep tangent_step(const Solution& /*at*/, double /*s*/) override {
    throw std::logic_error("heating has no periodic state");
  }

 private:
  class Iteration;

  [[nodiscard]] int first_energy() const { return field_size_ + heat_->size(); }
  [[nodiscard]] std::vector<double> outflows(const Vector& rise, double time) const;
  void add_energies(const ImplicitProblem& problem, Vector& all, Vector& storage);

  const Formulation& formulation_;
  const HeatConduction& conduction_;
  std::shared_ptr<const SubSpace> heated_;
  HeatedField field_;
  SplitCurves curves_;
  int field_size_;
  std::shared_ptr<Memory> loss_;  ///< changed in place, as the field's warmth is
  std::shared_ptr<const Discretisation> heat_;
  HeatTerms heat_terms_;
  std::unique_ptr<FieldSolver> heat_solver_;
  double heat_rate_ = infinity;               ///< the s of its factorisation, if that is known
  std::vector<std::vector<int>> held_nodes_;  ///< by surface
  int energy_count_;
  std::vector<int> all_cells_;  ///< that are heated
  int rounds_with_lines_ = 0;
  Vector strong_field_;
  Vector last_field_;
  double greatest_field_ = 0;  ///< in the heated cells so far
  double last_loss_ = 0;
  std::vector<double> last_outflows_;
};

}  // namespace eddy2d
