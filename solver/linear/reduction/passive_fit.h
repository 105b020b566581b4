#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "base/numbers.h"

namespace eddy2d {

struct ImpedanceSample {
  double omega = 0;
  Eigen::MatrixXcd impedance;
};

/// An impedance matrix as a sum of terms f(s) v v^T, each of which is passive whatever its v.
struct PassiveFit {
  struct Term {
    enum class Kind { resistor, inductor, both_in_parallel };  ///< f = 1, s, or s / (s + pole)
    Kind kind = Kind::resistor;
    Eigen::VectorXd v;
    double pole = 0;

    [[nodiscard]] Complex factor(double omega) const;
  };

  std::vector<Term> terms;
  /// At the samples: the greatest relative error of the loss or of the reactive power, for any currents.
  double misfit = infinity;
};

/// Adds terms until the misfit is below `goal`, or more would not help. The samples rise in frequency.
PassiveFit fit_passively(std::span<const ImpedanceSample> samples, double goal);

}  // namespace eddy2d
