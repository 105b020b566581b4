#pragma once

#include "analyses/implicit_solver.h"
#include "fem/assembly/nonlinear_terms.h"
#include "fem/spaces/sub_space.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The harmonic or static field of a device at a given temperature.
class HeatedField {
 public:
  /// `heated` is a part of `space`.
  HeatedField(const Formulation& formulation, std::shared_ptr<const Space> space, const SubSpace& heated);

  [[nodiscard]] const std::shared_ptr<const Discretisation>& discretisation() const {
    return discretisation_;
  }
  [[nodiscard]] Complex rate() const { return s_; }
  /// Whether a material saturates, so that even at one temperature the field takes an iteration.
  [[nodiscard]] bool saturates() const { return saturates_; }

  /// All that follows is at this rise over the initial temperature, until the next call.
  void warm(const Vector& rise);

  /// By Newton's method, from any guess. `doubt` is then what that may have left undone.
  bool solve(Vector& u, double time, double accuracy);
  [[nodiscard]] const Vector& doubt() const { return doubt_; }
  [[nodiscard]] bool has_sources(double time) const;
  [[nodiscard]] Vector residual(const Vector& u, double time);
  /// These three need an earlier `solve`.
  const Factorisation& factorise(const Vector& u, double time) {
    return solver_->factorisation_at(u, time, s_);
  }
  [[nodiscard]] const Factorisation& factorisation() const { return solver_->last_factorisation(); }
  /// For weighing the errors of `u`, at which the matrix was factorised.
  [[nodiscard]] std::vector<CellMetric> metrics(const Vector& u, double time) const;

  /// Writes the loss density at the quadrature points of some heated cells.
  void deposit(const Vector& u, double time, std::span<const int> cells, Memory& loss) const;
  /// A Warmth for each of its points.
  [[nodiscard]] const Eigen::MatrixXd& warmth_of(int heated_cell) const {
    return (*warmth_)[heated_.whole_cell(heated_cell)];
  }
  /// With `keeps_temperature`, it outlasts the next call of `warm`.
  [[nodiscard]] Solution solution(Vector u, double time, bool keeps_temperature = false) const;
  [[nodiscard]] Meter::Settings meter_settings(bool with_sensitivities) const {
    return {formulation_.model().problem().mean_factor(), s_, with_sensitivities};
  }

 private:
  /// At the quadrature points of a heated cell. They last until this thread's next call.
  [[nodiscard]] std::span<const LocalFields> fields_in(int cell, const Solution& field) const;

  const Formulation& formulation_;
  const SubSpace& heated_;
  Complex s_;
  bool saturates_;
  /// The discretisation reads it as what its materials know from the start, so it is changed in place.
  std::shared_ptr<Memory> warmth_;
  std::shared_ptr<const Discretisation> discretisation_;
  Vector doubt_;
  std::unique_ptr<FieldSolver> solver_;
  std::optional<NonlinearTerms> terms_;
  bool is_factorised_ = false;
};

/// Zeros for each quadrature point of the heated cells, in the cells of the whole space or of that part.
enum class Numbering { of_whole, of_part };
std::shared_ptr<Memory> blank_memory(const SubSpace& heated, int size, Numbering numbering);

}  // namespace eddy2d
