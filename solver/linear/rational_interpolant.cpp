#include "linear/rational_interpolant.h"

#include <Eigen/SVD>

namespace eddy2d {

void RationalInterpolant::add(double parameter, Vector snapshot) {
  const int index = count_of(snapshots_);
  coordinates_.conservativeResizeLike(Vectors::Zero(index + 1, index + 1));
  Vector rest = snapshot;
  for (int repeat = 0; repeat < 2; ++repeat) {
    for (int i = 0; i < index; ++i) {
      const Complex along = basis_[i].dot(rest);
      coordinates_(i, index) += along;
      rest -= along * basis_[i];
    }
  }
  const bool is_new = rest.norm() > 1e-14 * snapshot.norm();
  coordinates_(index, index) = is_new ? rest.norm() : 0;
  basis_.emplace_back(is_new ? rest.normalized() : Vector::Zero(rest.size()));
  parameters_.push_back(parameter);
  snapshots_.push_back(std::move(snapshot));
}

Vector RationalInterpolant::at(double parameter, int left_out) const {
  std::vector<int> used;
  for (int i = 0; i < count_of(parameters_); ++i) {
    if (i == left_out) continue;
    if (parameters_[i] == parameter) return snapshots_[i];
    used.push_back(i);
  }
  // A constant entry more makes the interpolant exact for a vector that is proportional to the parameter.
  Vectors columns(coordinates_.rows() + 1, count_of(used));
  columns << coordinates_(Eigen::all, used),
      Vectors::Constant(1, count_of(used), std::max(coordinates_.cwiseAbs().maxCoeff(), 1e-300));
  // Over decades the weights grow with the spacing of the snapshots; without this scale the widest would not
  // count.
  Eigen::VectorXd spacing = Eigen::VectorXd::Constant(count_of(used), infinity);
  for (int i = 0; i < count_of(used); ++i) {
    for (const int other : used) {
      if (other != used[i])
        spacing[i] = std::min(spacing[i], std::abs(parameters_[other] - parameters_[used[i]]));
    }
  }
  columns = columns / columns.norm() * (spacing / spacing.maxCoeff()).asDiagonal();
  Vector weights = Eigen::JacobiSVD<Vectors, Eigen::HouseholderQRPreconditioner>(columns, Eigen::ComputeFullV)
                       .matrixV()
                       .rightCols(1);
  for (int i = 0; i < count_of(used); ++i) weights[i] *= spacing[i] / (parameter - parameters_[used[i]]);
  weights /= weights.sum();
  Vector value = Vector::Zero(snapshots_.front().size());
  for (int i = 0; i < count_of(used); ++i) value += weights[i] * snapshots_[used[i]];
  return value;
}

}  // namespace eddy2d
