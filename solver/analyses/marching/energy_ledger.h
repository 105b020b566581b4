#pragma once

#include <array>
#include <vector>

#include "analyses/implicit_solver.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// Adds up a transient's power over time.
class EnergyLedger {
 public:
  EnergyLedger(const Formulation& formulation, const ImplicitSolver& solver);

  [[nodiscard]] PowerFlows flows(const Solution& solution) const;

  /// The flows at the start, the middle and the end of a stride.
  using Samples = std::array<PowerFlows, 3>;
  void add(const Samples& samples, double length);
  /// How far the trapezoidal rule is from Simpson's over a stride, as a share of the energy handled so far.
  /// Where it `follows_on`, the samples of the stride before may show that Simpson's rule is far better.
  [[nodiscard]] double roughness(const Samples& samples, double length, bool follows_on) const;
  /// A loss that falls by more than half in a stride may be gone long before its middle, as it is after a
  /// jump. This is the share of the energies that the first sample then adds in error. An even fall hides
  /// that from the roughness.
  [[nodiscard]] double unseen_decay(const Samples& samples, double length) const;
  /// Replaces the input of a stride by what it stores and spends.
  void balance_input(Samples& samples, const Solution& before, const Solution& after, double length) const;

  /// The sources supply at once whatever a jump in them stores.
  void add_jump(const Solution& before, const Solution& after, double length);
  void start(const Solution& initial);
  /// Lets `roughness` know of energy that is stored at some time.
  void note_scale(const Solution& solution);

  /// For a march whose energies nobody needs: from now on all flows are empty.
  void close() { is_closed_ = true; }

  /// The energies up to the time of `now`.
  [[nodiscard]] PowerFlows totals(const Solution& now) const;
  [[nodiscard]] bool has_lost() const;
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] Quantities report(const Solution& now) const;
  /// How those would differ, if its flows had always been as far off as they are from `other` now.
  [[nodiscard]] Quantities report_difference(const Solution& now, const PowerFlows& other) const;
  /// `totals` are energies, and `scale` is the greatest that was handled.
  [[nodiscard]] static Quantities as_quantities(const PowerFlows& totals, double scale);

 private:
  [[nodiscard]] StoredEnergy stored(const Solution& solution) const;

  const Formulation& formulation_;
  const ImplicitSolver& solver_;
  bool is_closed_ = false;
  PowerFlows totals_;
  Samples last_;  ///< of the stride before
  double last_length_ = 0;
  double scale_ = 0;
  double lasting_energy_ = 0;  ///< of magnets, before the start
  double circuit_scale_ = 0;   ///< likewise for the loss in the circuit
};

}  // namespace eddy2d
