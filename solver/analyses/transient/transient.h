#pragma once

#include <functional>

#include "accuracy/attempt.h"
#include "analyses/marching/time_march.h"
#include "analyses/periodic/shooting.h"
#include "analyses/transient/projection.h"

namespace eddy2d {

/// Marches in time on one space after another: from a start, or through the period that comes back to its
/// own.
///
/// Each pass chooses long steps, and its comparison takes the same ones at the lower order. Only on a grid
/// that passes are those steps halved, which shows their error. A saturating case does that at the lower
/// order, and at its own only if the long steps fail. A linear case marches in a small space, and halves them
/// in a larger one.
class TransientAnalysis final : public Analysis {
 public:
  /// Is given each output time as soon as it is reached, in the first pass and in any that may give the
  /// results.
  using Listener =
      std::function<void(int instant, int unknowns, const std::vector<Quantity>&, const FieldView&)>;

  TransientAnalysis(const Formulation& formulation, Listener listener, Log& log);
  ~TransientAnalysis() override;

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;
  [[nodiscard]] bool compares_first() const override { return false; }
  void confirm(Attempt& attempt) override;
  void confirm_with_finer_steps(Attempt& attempt) override;
  bool tighten(double factor) override;

 private:
  class Pass;
  struct Comparison {
    std::unique_ptr<Pass> pass;
    std::vector<Estimate> estimates;
  };

  const Formulation& formulation_;
  Listener listener_;
  Log& log_;
  double step_tolerance_;
  std::optional<ProjectionGoal> projection_goal_;  ///< empty for a march on the grid itself
  std::optional<PeriodStops> period_;
  /// The start of the period on the last grid, as a guess for the next.
  std::shared_ptr<const Space> known_space_;
  Vector known_start_;
  StridePlan plan_;
  int steps_ = 1;  ///< in each of its strides
  bool has_listened_ = false;
  std::unique_ptr<Pass> latest_;  ///< with estimates
  Comparison lower_;              ///< where steps are costly
};

}  // namespace eddy2d
