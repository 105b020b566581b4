#pragma once

#include "accuracy/attempt.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The slowest free decays: K u = alpha M u, for fields that go as exp(-alpha t).
class ModalAnalysis final : public Analysis {
 public:
  explicit ModalAnalysis(const Formulation& formulation) : formulation_(formulation) {}

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;

 private:
  const Formulation& formulation_;
};

}  // namespace eddy2d
