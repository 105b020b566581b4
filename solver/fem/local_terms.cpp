#include "fem/local_terms.h"

#include <utility>

#include "linear/real_times_complex.h"

namespace eddy2d {

void LocalTerms::add_values(const CellNodes& nodes, int lumped_entry, Vector& sum) const {
  const int count = count_of(forms_);
  thread_local Vector weighted;
  thread_local Vector local;
  weighted.resize(3 * count);
  for (int q = 0; q < count; ++q) {
    const auto& value = (forms_[q].*part_).value;
    const double weight = patch_.sites[q].weight;
    for (int slot = 0; slot < lumped_slot; ++slot) weighted[slot * count + q] = weight * value[slot];
    if (lumped_entry != none) sum[lumped_entry] += weight * value[lumped_slot];
  }
  const int rows = (weighted.tail(2 * count).array() == Complex()).all() ? count : 3 * count;
  if (rows == count && (weighted.head(count).array() == Complex()).all()) return;
  multiply_into(patch_.basis->topRows(rows), Transpose::yes, weighted.head(rows), local);
  nodes.scatter_add(local, sum.data());
}

Eigen::MatrixXd LocalTerms::matrix(const CellNodes& nodes, bool has_lumped) const {
  const int count = count_of(forms_);
  const int own = nodes.local_count;
  const Eigen::MatrixXd& basis = *patch_.basis;
  Eigen::MatrixXd local;
  thread_local Eigen::VectorXd coefficient;
  thread_local Eigen::MatrixXd tested;
  coefficient.resize(count);
  for (int test = 0; test < FormTerms::size; ++test) {
    bool is_zero = true;
    for (int slot = 0; slot < FormTerms::size; ++slot) {
      for (int q = 0; q < count; ++q)
        coefficient[q] = patch_.sites[q].weight * (forms_[q].*part_).slope[test][slot];
      if (coefficient.isZero(0)) continue;
      if (std::exchange(is_zero, false)) tested.setZero(count, own + (has_lumped ? 1 : 0));
      if (slot == lumped_slot) {
        tested.col(own) = coefficient;
      } else {
        tested.leftCols(own) += coefficient.asDiagonal() * basis.middleRows(slot * count, count);
      }
    }
    if (is_zero) continue;
    if (local.size() == 0) local.setZero(tested.cols(), tested.cols());
    if (test == lumped_slot) {
      local.row(own) = tested.colwise().sum();
    } else {
      local.topRows(own).noalias() += basis.middleRows(test * count, count).transpose() * tested;
    }
  }
  if (local.size() == 0 || nodes.weights.empty()) return local;
  return nodes.columns_to_nodes(nodes.columns_to_nodes(local).transpose()).transpose();
}

double LocalTerms::size(int test_slot, int slot) const {
  double sum = 0;
  for (int q = 0; q < count_of(forms_); ++q)
    sum += patch_.sites[q].weight * std::abs((forms_[q].*part_).slope[test_slot][slot]);
  return sum;
}

}  // namespace eddy2d
