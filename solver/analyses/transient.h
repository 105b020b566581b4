#pragma once

#include <functional>

#include "accuracy/attempt.h"
#include "analyses/time_march.h"

namespace eddy2d {

/// Marches in time on one space after another.
///
/// The comparison takes the same steps on its lower order, and then half as many: the first shows the
/// error in space, the second that in time.
class TransientAnalysis final : public Analysis {
 public:
  /// Is given each output time of each pass as soon as it is reached.
  using Listener =
      std::function<void(int instant, int unknowns, const std::vector<Quantity>&, const FieldView&)>;

  TransientAnalysis(const Formulation& formulation, Listener listener, Log& log);

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;
  bool tighten(double factor) override;

 private:
  class Pass;

  const Formulation& formulation_;
  Listener listener_;
  Log& log_;
  double step_tolerance_;
  StridePlan plan_;
};

}  // namespace eddy2d
