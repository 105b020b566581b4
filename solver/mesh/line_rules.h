#pragma once

#include <vector>

namespace eddy2d {

struct LinePoint {
  double along = 0;
  double weight = 0;
};

/// Gauss quadrature on [0, 1].
const std::vector<LinePoint>& gauss_rule(int points);

}  // namespace eddy2d
