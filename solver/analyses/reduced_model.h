#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "accuracy/attempt.h"
#include "analyses/affine_sweep.h"
#include "fem/discretisation.h"
#include "formulations/formulation.h"
#include "linear/rational_interpolant.h"

namespace eddy2d {

bool have_same_values(const std::vector<Estimate>& a, const std::vector<Estimate>& b);

/// The solutions of a sweep on one grid, as a rational function of its parameter.
class ReducedModel {
 public:
  ReducedModel(Grid grid, const std::vector<SweepPoint>& points);

  /// Makes snapshots needless, if the sweep is affine. Returns the number of factorisations, or zero if not.
  int expand(double accuracy, Affinity affinity);
  /// Ends any expansion.
  void add_snapshot(int index);

  /// The results of the interpolated solution, with fields that last as long as this model. `left_out` is a
  /// snapshot to do without, in the order of adding.
  [[nodiscard]] Attempt measure(int index, int left_out = none) const;

  /// Measuring is an integral over the whole grid, so in a long sweep it is done at some points only, and the
  /// results between them are interpolated; `step_error` says how well. Empty where that cannot be done.
  [[nodiscard]] std::optional<Attempt> interpolate(int index) const;

 private:
  [[nodiscard]] Solution solution_at(int index, int left_out) const;
  [[nodiscard]] Attempt with_fields(int index) const;

  const std::vector<SweepPoint>& points_;
  std::shared_ptr<const Space> space_;
  std::shared_ptr<const Discretisation>
      layout_;  ///< only evaluates solutions, which any point's would do alike
  std::optional<AffineSweep> affine_;
  RationalInterpolant interpolant_;
  mutable std::map<int, Attempt> measured_;
};

}  // namespace eddy2d
