#pragma once

#include <vector>

#include "fem/equation.h"
#include "fem/space.h"

namespace eddy2d {

/// One part of a weak form at the sites of a patch, ready to be integrated against the shape functions.
class LocalTerms {
 public:
  LocalTerms(const Patch& patch, const std::vector<WeakForm>& forms, FormTerms WeakForm::*part)
      : patch_(patch), forms_(forms), part_(part) {}

  void add_values(const CellNodes& nodes, int lumped_entry, Vector& sum) const;
  /// For the cell's nodes and then its lumped value. Empty if zero.
  [[nodiscard]] Eigen::MatrixXd matrix(const CellNodes& nodes, bool has_lumped) const;
  /// The integral of the size of one coefficient.
  [[nodiscard]] double size(int test_slot, int slot) const;

 private:
  const Patch& patch_;
  const std::vector<WeakForm>& forms_;
  FormTerms WeakForm::*part_;
};

}  // namespace eddy2d
