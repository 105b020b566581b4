#pragma once

#include "accuracy/attempt.h"
#include "fem/space.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The static and the harmonic analysis: k(u) + j omega m(u) = 0, with omega zero in the first.
class SteadyAnalysis final : public Analysis {
 public:
  explicit SteadyAnalysis(const Formulation& formulation) : formulation_(formulation) {}

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;

 private:
  Attempt solve_linear(const std::shared_ptr<const Space>& space, Purpose purpose,
                       const std::vector<double>& exponents) const;
  Attempt solve_nonlinear(const std::shared_ptr<const Space>& space, Purpose purpose,
                          const std::vector<double>& exponents);

  const Formulation& formulation_;
  /// The last nonlinear solution, from which the next starts.
  std::shared_ptr<const Space> last_space_;
  Vector last_u_;
};

/// The solution alone of a linear static or harmonic case. Throws if it cannot be found.
Vector solve_linear_system(const std::shared_ptr<const Space>& space, const Formulation& formulation);

}  // namespace eddy2d
