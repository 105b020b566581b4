#pragma once

#include <vector>

#include "linear/block.h"

namespace eddy2d {

/// A vector as a rational function of one parameter, through given snapshots.
///
/// All entries share a denominator, as those of the solution of a linear system do. It is the one that makes
/// the numerator's leading coefficient least (D. Pradovera's minimal rational interpolation).
class RationalInterpolant {
 public:
  void add(double parameter, Vector snapshot);

  /// `left_out` is the index of a snapshot to do without, in the order of adding.
  [[nodiscard]] Vector at(double parameter, int left_out = none) const;

 private:
  std::vector<double> parameters_;
  std::vector<Vector> snapshots_;
  std::vector<Vector> basis_;  ///< orthonormal, for the snapshots
  Vectors coordinates_;        ///< of the snapshots in that basis
};

}  // namespace eddy2d
