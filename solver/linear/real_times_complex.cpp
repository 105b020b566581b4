#include "linear/real_times_complex.h"

namespace eddy2d {

void multiply_into(const Eigen::Ref<const Eigen::MatrixXd>& matrix, Transpose transpose,
                   const Eigen::Ref<const Eigen::VectorXcd>& x, Eigen::VectorXcd& y) {
  thread_local Eigen::VectorXd in;
  thread_local Eigen::VectorXd out;
  const Eigen::Index size = transpose == Transpose::yes ? matrix.cols() : matrix.rows();
  if (in.size() < x.size()) in.resize(x.size());
  if (out.size() < size) out.resize(size);
  auto part = in.head(x.size());
  auto product = out.head(size);
  const auto apply = [&] {
    if ((part.array() == 0).all()) {
      product.setZero();
    } else if (transpose == Transpose::yes) {
      product.noalias() = matrix.transpose() * part;
    } else {
      product.noalias() = matrix * part;
    }
  };
  y.resize(size);
  part = x.real();
  apply();
  y.real() = product;
  part = x.imag();
  apply();
  y.imag() = product;
}

}  // namespace eddy2d
