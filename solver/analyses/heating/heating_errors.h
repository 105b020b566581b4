#pragma once

#include "accuracy/goal_errors.h"
#include "analyses/heating/coupled_solver.h"

namespace eddy2d {

/// A result of the field, or of the temperature, with its derivatives.
struct Measured {
  std::vector<Quantity> quantities;
  std::vector<Sensitivity> sensitivities;
};

/// Estimates the grid's errors during one march, and afterwards finds where they come from.
///
/// A value has an error of its own, as that of a steady problem at its instant, and one that the temperature
/// has brought along: the drift. That is the relative error of the heat put in and spread so far, which is
/// estimated at every step, so that it sees each place that a Curie front has passed.
class HeatingErrors {
 public:
  HeatingErrors(const Formulation& formulation, std::shared_ptr<CoupledSolver> solver,
                std::vector<double> exponents);

  /// `moment` is the solver's last solution. The length of a step across a break is zero.
  void add_step(const Moment& moment, double length, bool is_at_stop);
  /// Estimates are costly, so of many output times only some get them. The others share the next one's.
  [[nodiscard]] bool weighs(int instant) const;

  struct Instant {
    double time = 0;
    Vector u;  ///< the field's last solution
    Vector rise;
    std::vector<std::vector<HotSpot>> hot_spots;
    Measured of_field;
    Measured of_heat;  ///< empty where the temperature is only taken over
  };
  void weigh(int instant, Instant state);
  /// Is told of each output time, whether it is weighed or not.
  void pass_output() { drifts_.push_back(field_drift_.share() + heat_drift_.share()); }
  /// For a finer grid on which only the field is solved again, at the temperatures of the march that
  /// `earlier` has seen.
  void take_drifts(const HeatingErrors& earlier) { drifts_ = earlier.drifts_; }
  /// Gives the estimates of all instants their errors. In each, those of the field come first.
  void finish(std::vector<Estimate>& estimates);
  [[nodiscard]] bool is_of_field(int index) const {
    return index % (count_of(own_and_drift_) / count_of(drifts_)) < weighed_.front().field_count;
  }
  [[nodiscard]] double drift_of(int index) const { return own_and_drift_[index][1]; }
  /// Whether the error of this estimate, of the field's, would exceed `room` on any grid for its instant.
  [[nodiscard]] bool has_drifted(int index, double room) const;
  /// As Attempt::locate. While the temperature is still to be marched again, the field's results wait for
  /// most of their cells, which would only slow that march.
  std::vector<Demand> locate(std::span<const Share> shares, bool is_marched_again);

 private:
  struct Drift {
    double error = 0;
    double whole = 0;
    std::vector<CellError> cells;

    [[nodiscard]] double share() const { return whole > 0 ? error / whole : 0; }
    void add(const std::vector<CellError>& more, double length);
  };
  /// The cells that could hold the highest temperature, were they exact.
  struct Rivals {
    int index = 0;  ///< of that result in its instant
    std::vector<CellError> cells;
  };
  struct Weighed {
    int instant = 0;
    double time = 0;
    double rate = 0;
    Vector u;
    Vector rise;
    GoalErrors of_field;
    int field_count = 0;
    std::optional<GoalErrors> of_heat{};
    std::vector<Estimate> estimates{};
    std::vector<double>
        gains{};  ///< of each of the field's results: its change over the relative change of the rise
    std::vector<Rivals> rivals{};
  };

  [[nodiscard]] SolvedSystem field_system(const Vector& u, double time) const;
  [[nodiscard]] SolvedSystem heat_system(const Vector& rise, double rate) const;
  [[nodiscard]] double rate_at(double time) const;
  [[nodiscard]] std::vector<CellError> on_whole_grid(const std::vector<CellError>& heated) const;
  void add_field_drift(const Moment& moment, double length);
  void add_heat_drift(const Moment& moment, double length);
  void add_rivals(const std::vector<std::vector<HotSpot>>& hot_spots, const SolvedSystem& system,
                  Weighed& weighed) const;
  void find_gains(Weighed& weighed);
  /// For an energy that builds up in an instant's list: the place of its power, or none.
  [[nodiscard]] static int power_of(const Value& energy, const Weighed& weighed);
  void add_demands(Weighed& weighed, std::span<const Share> shares, std::vector<Demand>& demands);

  const Formulation& formulation_;
  std::shared_ptr<CoupledSolver> solver_;
  std::vector<double> field_exponents_;
  std::vector<double> heat_exponents_;
  double last_break_ = 0;
  double unseen_time_ = 0;  ///< of a step whose field was not looked at
  Drift field_drift_;
  Drift heat_drift_;
  std::vector<double> drifts_;  ///< at each output time
  std::vector<Weighed> weighed_;
  std::vector<std::array<double, 2>> own_and_drift_;  ///< of each estimate
};

}  // namespace eddy2d
