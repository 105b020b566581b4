#pragma once

#include "analyses/marching/time_march.h"

namespace eddy2d {

/// The solution through one period, as a few fields with weights that are parabolas in time, piece by piece.
struct Waveforms {
  Eigen::MatrixXd fields;       ///< a row for each entry
  Eigen::MatrixXd weights;      ///< a column for the start and the middle of each piece, and for the end
  std::vector<double> lengths;  ///< negative for a leap

  /// The peak phasors of the weights at a multiple of the fundamental frequency.
  [[nodiscard]] Vector harmonic(int number) const;
};

/// Collects them from a march. A solution on a grid is kept only by what it adds to those before it.
class WaveformRecorder {
 public:
  /// `accuracy` is relative to the swing of the field.
  WaveformRecorder(const ImplicitSolver& solver, double accuracy)
      : solver_(solver), layout_(solver.layout()), accuracy_(accuracy) {}

  void add(const Passage& passage);
  [[nodiscard]] Waveforms finish() const;

 private:
  [[nodiscard]] bool is_small() const;
  void add_sample(const Vector& u);

  const ImplicitSolver& solver_;
  Layout layout_;
  double accuracy_;
  Eigen::VectorXd first_;
  std::vector<Eigen::VectorXd> fields_;  ///< orthonormal, with no lumped values
  double swing_ = 0;
  std::vector<Eigen::VectorXd>
      samples_;  ///< 1 for the first, the lumped values, and the weights of the fields
  std::vector<double> lengths_;
};

}  // namespace eddy2d
