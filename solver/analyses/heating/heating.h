#pragma once

#include <functional>

#include "accuracy/attempt.h"
#include "analyses/heating/heating_errors.h"
#include "analyses/heating/heating_march.h"

namespace eddy2d {

/// Marches the temperature under the loss of a field that follows it, or finds where it settles.
///
/// Each pass chooses its steps, and its comparison takes the same ones at the lower order. On a grid that
/// passes, the steps of the lower order are halved, which shows their error and that of the iterations. Once
/// the temperature is good enough, it is kept: a pass for the sake of the field's results only solves the
/// field at the output times.
class HeatingAnalysis final : public Analysis {
 public:
  /// Is given each output time as soon as it is reached, in any march that may give the results.
  using Listener =
      std::function<void(int instant, int unknowns, const std::vector<Quantity>&, const FieldView&)>;

  HeatingAnalysis(const Formulation& formulation, Listener listener, Log& log);

  [[nodiscard]] Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) override;
  [[nodiscard]] bool compares_first() const override { return false; }
  void confirm(Attempt& attempt) override;
  bool tighten(double factor) override;

  /// Marks the final values that mean nothing, as an impedance does while the sources are off.
  void hide_undefined(Attempt& attempt) const;

 private:
  class Run;
  /// What is kept of a march.
  struct History {
    std::shared_ptr<CoupledSolver> solver;
    std::shared_ptr<HeatingErrors> errors{};
    std::vector<Solution> outputs{};
    std::vector<bool> is_off{};  ///< at each output
    Attempt attempt{};
    Vector first_state{};  ///< where the sources came on, or the steady one
  };

  [[nodiscard]] HeatingPace pace(int parts) const;
  Attempt march(const std::shared_ptr<const Space>& space, Purpose purpose,
                const std::vector<double>& exponents);
  Attempt revisit(const std::shared_ptr<const Space>& space, Purpose purpose,
                  const std::vector<double>& exponents);
  /// Its attempt, with the errors and the way to locate them.
  Attempt completed(History& history);
  /// Also for the values that only just pass.
  [[nodiscard]] std::vector<Share> with_reserve(std::span<const Share> shares) const;
  /// Of the last pass: the worst error that is due to the temperature, over what is allowed.
  [[nodiscard]] double heat_excess() const;
  [[nodiscard]] bool is_temperature_final(std::span<const Share> shares, const HeatingErrors& errors) const;

  const Formulation& formulation_;
  HeatConduction heat_;
  Listener listener_;
  Log& log_;
  Timeline timeline_;
  double step_tolerance_;
  double accuracy_;            ///< of the iteration at a stage
  double loosening_ = 1;       ///< of both, in the latest march
  bool is_tightened_ = false;  ///< since the last march
  HeatingPlan plan_;
  History latest_;  ///< with estimates
  History lower_;
  std::optional<Attempt> halved_;  ///< the lower order's, once it is known
  /// Of the passes in a row that have kept the temperature, with the next; zero if that is to march.
  int revisits_ = 0;
  /// The last pass's estimates, with the changes from its lower order.
  Attempt judged_;
};

/// The results that heating adds to those of the field, without values.
Quantities blank_heat_results(const Formulation& formulation);

}  // namespace eddy2d
