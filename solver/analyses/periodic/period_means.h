#pragma once

#include "accuracy/attempt.h"
#include "analyses/periodic/waveform_losses.h"

namespace eddy2d {

/// The means of a march through one period.
class PeriodMeans {
 public:
  PeriodMeans(const Formulation& formulation, const Discretisation& discretisation,
              const ImplicitSolver& solver);

  void add(const Passage& passage);

  /// Their only errors so far are those of sums over harmonics.
  [[nodiscard]] std::vector<Estimate> report(const EnergyLedger& ledger, const Solution& end) const;

  /// The same results, with no values.
  [[nodiscard]] static std::vector<Estimate> blank(const Formulation& formulation);

 private:
  struct Sums {
    PowerFlows energies;
    double greatest_energy = 0;
    std::vector<Quantity> signals{};  ///< at the latest time
    std::vector<double> integrals{};
    std::vector<double> squares{};
    std::vector<WaveformLosses> by_region{};
    std::vector<double> of_plays{};  ///< by region, in J
  };

  static std::vector<Estimate> results_of(const Model& model, const Sums& sums);
  void take(const Solution& solution);
  void integrate(double length);

  const Formulation& formulation_;
  const Discretisation& discretisation_;
  const ImplicitSolver& solver_;
  std::optional<WaveformRecorder> recorder_;
  Sums sums_;
  double unsampled_ = 0;  ///< the length of the jumps since the last stride
};

}  // namespace eddy2d
