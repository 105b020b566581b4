#pragma once

#include <deque>

#include "analyses/periodic/period_map.h"

namespace eddy2d {

/// The times at which a march through a period stops.
struct PeriodStops {
  explicit PeriodStops(const Model& model);

  std::vector<double> times;
  std::vector<int> instants;  ///< of each: its index among the output times, or none
  int closing = 0;            ///< the one at which the start comes back
  double sign = 1;            ///< -1 if that is after half a period, turned over
};

/// Seeks the state that comes back after a period.
class Shooting {
 public:
  Shooting(const Formulation& formulation, ImplicitSolver& solver, const PeriodStops& stops, Moment guess);

  /// Marches until the next march is foreseen to come back to its start. Throws a MarchFailure.
  void settle(double step_tolerance, Pace pace, StridePlan& plan);

  /// Takes the state at the closing stop of another march from `start`, and improves the start. Returns
  /// whether that march was periodic enough.
  bool accepts(const Moment& end, Size size, double step_tolerance);

  [[nodiscard]] const Moment& start() const { return start_; }
  /// How far the start of the last march was from the periodic state, as a share of the solution.
  [[nodiscard]] double miss() const { return miss_; }
  [[nodiscard]] bool has_lasting_mode() const { return map_.has_lasting_mode(); }
  [[nodiscard]] double periods_marched() const { return marches_ * (stops_.sign < 0 ? 0.5 : 1); }

 private:
  /// A start as Newton's method would have it, and the step to there.
  struct Proposal {
    Change state;
    Vector step;
  };

  void correct(const Moment& end, Size size);
  [[nodiscard]] Change accelerated() const;
  [[nodiscard]] double trusted_share(const Vector& step);

  const Formulation& formulation_;
  ImplicitSolver& solver_;
  const PeriodStops& stops_;
  PeriodMap map_;
  Moment start_;
  double miss_ = infinity;
  int marches_ = 0;
  std::deque<Proposal> history_;  ///< since the map or the strides last changed
  Vector last_step_;
};

}  // namespace eddy2d
