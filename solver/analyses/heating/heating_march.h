#pragma once

#include <functional>

#include "analyses/heating/coupled_solver.h"

namespace eddy2d {

/// The steps of one march, which others on the same grid repeat.
struct HeatingPlan {
  std::vector<double> ends;
  double greatest_rise = 0;  ///< as a root mean square over the nodes; the errors of steps are shares of it
};

struct HeatingPace {
  double step_tolerance = 0;
  double accuracy = 0;  ///< of the iteration at each stage
  int parts = 0;  ///< into which each step of the plan is split; zero to choose the steps, and plan them anew
};

/// The iteration failed even on the shortest step.
struct HeatingFailure {
  std::string cause;
};

/// One run of the temperature from t = 0 through the output times.
class HeatingMarch {
 public:
  struct Hooks {
    std::function<void(int instant, const Moment&)> at_output;
    /// The length is zero for the steps across a break. A stop is an output time or a break.
    std::function<void(const Moment&, double length, bool is_at_stop)> after_step;
  };

  HeatingMarch(CoupledSolver& solver, const Timeline& timeline, HeatingPace pace, HeatingPlan& plan,
               Hooks hooks);

  /// Throws a HeatingFailure.
  void run();

 private:
  [[nodiscard]] Size size() const;
  void cross(const Break& at, double next_stop);
  void advance_to(double stop);
  void choose_step();
  void follow_step(double end, int depth);
  void accept(Moment end, double time);
  [[nodiscard]] double longest_step() const;
  [[noreturn]] void fail() const;

  CoupledSolver& solver_;
  TimeStepper stepper_;
  const Timeline& timeline_;
  HeatingPace pace_;
  HeatingPlan& plan_;
  Hooks hooks_;
  std::vector<double> earlier_ends_;  ///< of the plan that is replaced
  Moment now_;
  double stop_ = 0;
  double next_length_ = 0;  ///< zero after a break
};

/// The steady state that the device settles to from its initial temperature. `guess` may be empty. Throws a
/// HeatingFailure.
Moment find_steady_state(CoupledSolver& solver, const Vector& guess, double accuracy);

}  // namespace eddy2d
