#pragma once

#include <Eigen/Core>

#include "base/numbers.h"
#include "linear/dense/small_product.h"

namespace eddy2d {

/// y = A x or its transpose, for a small real A. Eigen's own mixed product is several times slower.
void multiply_into(RealMatrix matrix, Transpose transpose, const Complex* x, Complex* y);

inline void multiply_into(const Eigen::Ref<const Eigen::MatrixXd>& matrix, Transpose transpose,
                          const Eigen::Ref<const Eigen::VectorXcd>& x, Eigen::VectorXcd& y) {
  y.resize(transpose == Transpose::yes ? matrix.cols() : matrix.rows());
  multiply_into({matrix.data(), static_cast<int>(matrix.rows()), static_cast<int>(matrix.cols()),
                 static_cast<int>(matrix.outerStride())},
                transpose, x.data(), y.data());
}

}  // namespace eddy2d
