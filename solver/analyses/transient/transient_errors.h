#pragma once

#include "accuracy/goal_errors.h"
#include "analyses/implicit_solver.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// Estimates the grid's errors during one march, and afterwards finds where they come from.
///
/// A value at an instant is treated as that of a steady problem whose rate is that of the unresolved field.
/// An energy has the errors of the loss at those instants. The unresolved field's own heat shows what they
/// miss. A period, and the way of a moving body, are weighed at some checkpoints besides.
class TransientErrors {
 public:
  /// The march works with `marched`, and adjoints with `on_grid`. They may be one.
  TransientErrors(const Formulation& formulation, std::shared_ptr<const Discretisation> discretisation,
                  const ImplicitSolver& marched, FieldSolver& on_grid, std::vector<double> exponents);

  void add_stride(const Solution& solution, double length);
  /// Estimates are costly, so only a few output times get them. The others share the next one's.
  [[nodiscard]] bool weighs(int instant) const;
  /// Whether a stride that ends at this time is to be weighed, with none for its instant.
  [[nodiscard]] bool is_at_checkpoint(double time) const { return time >= next_checkpoint_; }

  /// `solution` is on the grid. Gives the estimates of the formulation's quantities.
  std::vector<Estimate> weigh(int instant, const Solution& solution);
  /// Completes the estimates of all instants, in each of which the energies or means follow any such
  /// quantities.
  void finish(std::vector<Estimate>& estimates);
  /// As Attempt::locate.
  std::vector<Demand> locate(std::span<const Share> shares);

 private:
  /// Sums of a vector over time with random signs. Their mean square is the integral of its square.
  class Sketch {
   public:
    explicit Sketch(int sums) : sums_(sums) {}
    void add(const Vector& values, double length, std::uint64_t signs);
    /// Starts anew.
    std::vector<Surplus> take_surpluses(const TransientErrors& owner, const std::vector<CellMetric>& metrics,
                                        double rate);

   private:
    std::vector<Vector> sums_;
  };
  struct Weighed {
    int instant = 0;
    double span = 0;  ///< the time since the one before
    double rate = 0;
    Solution solution;
    GoalErrors errors;
    std::vector<Estimate> estimates{};
  };
  /// A value that builds up over time, by its place in an instant, and those of its causes among the
  /// quantities.
  struct Total {
    int index = 0;
    int of_rate = none;
    int of_stored = none;  ///< for an energy that is more than heat
    int region = none;     ///< none for all
    bool is_heat = true;
    double gain = 1;   ///< its error for each unit of the integral of its rate's
    double error = 0;  ///< at the end
  };

  [[nodiscard]] std::vector<Surplus> surpluses(const Vector& values, double rate) const;
  [[nodiscard]] double rate_of_surpluses(const Solution& solution) const;
  [[nodiscard]] bool counts_in(const Total& total, int cell) const;
  void find_totals(std::span<const Estimate> of_instant);
  void add_error(Total& total, std::vector<Estimate>& estimates) const;
  [[nodiscard]] Share least_share(std::span<const Share> shares, int index, int first, int last) const;
  [[nodiscard]] std::vector<std::pair<Total, double>> failing_totals(std::span<const Share> shares) const;
  void add_heat(const std::vector<std::pair<Total, double>>& failing, Demand& demand) const;

  /// The sums in each sketch. The first is only a small part of an estimate. Both are empirical.
  static constexpr int recent_sums = 2;
  static constexpr int heating_sums = 6;

  const Model& model_;
  const Formulation& formulation_;
  std::shared_ptr<const Discretisation> discretisation_;
  const ImplicitSolver& marched_;
  FieldSolver& on_grid_;
  std::vector<double> exponents_;
  bool moves_;
  std::uint64_t strides_ = 0;
  Sketch recent_{recent_sums};    ///< of the solution, since the last weighed instant
  Sketch heating_{heating_sums};  ///< of what makes the loss
  std::vector<Weighed> weighed_;
  double checkpoint_spacing_ = infinity;
  double next_checkpoint_ = infinity;
  bool has_weighed_output_ = false;
  int measured_count_ = 0;  ///< of the formulation's quantities in an instant
  int each_ = 0;            ///< with the energies
  std::vector<Total> totals_;
  std::vector<Surplus> lost_;  ///< by cell: the heat that its highest order has made
};

}  // namespace eddy2d
