#pragma once

#include "accuracy/attempt.h"
#include "analyses/heartbeat.h"
#include "fem/assembly/discretisation.h"
#include "fem/spaces/space.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The static and the harmonic analysis: k(u) + j omega m(u) = 0, with omega zero in the first.
class SteadyAnalysis final : public Analysis {
 public:
  struct Known {
    std::shared_ptr<const Space> space;
    Vector u;
  };

  /// The nonlinear solutions from which the next ones start.
  struct Guesses {
    Known lower;
    Known finer;
  };

  /// `guesses` may be shared with similar cases on the same mesh.
  SteadyAnalysis(const Formulation& formulation, Log& log, std::shared_ptr<Guesses> guesses = nullptr);

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;
  [[nodiscard]] bool compares_first() const override {
    return !formulation_.has_constant_matrices() || bias_;
  }
  void confirm(Attempt& attempt) override;
  bool tighten(double factor) override;

 private:
  Attempt solve_linear(const std::shared_ptr<const Space>& space, Purpose purpose,
                       const std::vector<double>& exponents);
  Attempt solve_nonlinear(const std::shared_ptr<const Space>& space, Purpose purpose,
                          const std::vector<double>& exponents);
  [[nodiscard]] Vector guess_for(const Discretisation& discretisation, Purpose purpose);
  /// Solves the bias on a space, and gives what the materials remember of it.
  std::shared_ptr<const Memory> take_bias(const std::shared_ptr<const Space>& space, Purpose purpose,
                                          const std::vector<double>& exponents, Attempt& of_bias);

  const Formulation& formulation_;
  Log& log_;
  Heartbeat heartbeat_;
  /// An iteration ends at a correction of this share of the solution.
  double accuracy_;
  /// Further excitations wait for a grid on which the first one passes. These solve them there.
  std::function<Attempt()> deferred_;
  std::function<Attempt()> deferred_lower_;
  std::shared_ptr<Guesses> guesses_;
  Known latest_;  ///< of a nonlinear case
  bool has_estimated_ = false;
  std::unique_ptr<SteadyAnalysis> bias_;
};

/// The solution alone of a linear static or harmonic case. Throws if it cannot be found.
Vector solve_linear_system(const std::shared_ptr<const Space>& space, const Formulation& formulation);

}  // namespace eddy2d
