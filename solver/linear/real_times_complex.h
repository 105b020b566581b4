#pragma once

#include <Eigen/Core>

#include "linear/sparse_solver.h"

namespace eddy2d {

/// y = A x or its transpose, for a real A. Eigen's own mixed product is several times slower than BLAS on
/// the two parts, and static and transient fields have no imaginary part at all.
void multiply_into(const Eigen::Ref<const Eigen::MatrixXd>& matrix, Transpose transpose,
                   const Eigen::Ref<const Eigen::VectorXcd>& x, Eigen::VectorXcd& y);

}  // namespace eddy2d
