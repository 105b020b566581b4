#pragma once

#include "accuracy/attempt.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The static and the harmonic analysis: (K + j omega M) u = f, with omega zero in the first.
class SteadyAnalysis final : public Analysis {
 public:
  explicit SteadyAnalysis(const Formulation& formulation) : formulation_(formulation) {}

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;

 private:
  const Formulation& formulation_;
};

}  // namespace eddy2d
