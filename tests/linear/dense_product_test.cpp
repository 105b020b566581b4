#include "linear/dense/dense_product.h"

#include <gtest/gtest.h>

#include <Eigen/Core>

#include "linear/dense/real_times_complex.h"

namespace eddy2d {
namespace {

/// Term by term, in matrices with `margin` rows to spare, which must stay as they are.
template <class Scalar>
void check_product(ProductSize size, Transpose of_b, Update update, int margin) {
  using Matrix = Eigen::MatrixX<Scalar>;
  const auto [rows, columns, depth] = size;
  const bool turned = of_b == Transpose::yes;
  const Matrix a = Matrix::Random(rows + margin, depth);
  const Matrix b = Matrix::Random((turned ? columns : depth) + margin, turned ? depth : columns);
  Matrix c = Matrix::Random(rows + margin, columns + 1);
  Matrix expected = c;
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < rows; ++i) {
      Scalar sum = 0;
      for (int k = 0; k < depth; ++k) sum += a(i, k) * (turned ? b(j, k) : b(k, j));
      expected(i, j) = update == Update::assign ? sum : c(i, j) + (update == Update::add ? sum : -sum);
    }
  }
  const auto stride = [](const Matrix& matrix) { return static_cast<int>(matrix.rows()); };
  multiply(size, Slab<const Scalar>{a.data(), stride(a)}, {b.data(), stride(b)}, of_b, update,
           {c.data(), stride(c)});
  EXPECT_LT((c - expected).norm(), 1e-12) << rows << " by " << columns << " by " << depth;
}

// The sizes lie on both sides of a register's length, and of a tile's height and width.
TEST(DenseProduct, IsTheSumOfItsTermsAtAnySize) {
  int turn = 0;
  for (const int rows : {1, 2, 3, 4, 8, 9, 17, 32, 37}) {
    for (const int columns : {1, 2, 5, 6, 9}) {
      for (const int depth : {0, 1, 4, 11}) {
        for (const Update update : {Update::assign, Update::add, Update::subtract}) {
          const int margin = ++turn % 2;
          for (const Transpose of_b : {Transpose::no, Transpose::yes}) {
            check_product<double>({rows, columns, depth}, of_b, update, margin);
            check_product<Complex>({rows, columns, depth}, of_b, update, margin);
          }
        }
      }
    }
  }
}

TEST(DenseProduct, OfARealMatrixAndAComplexVectorIsTheSumOfItsTerms) {
  for (int rows = 1; rows < 40; ++rows) {
    for (const int columns : {1, 3, 4, 9, 18}) {
      const Eigen::MatrixXd matrix = Eigen::MatrixXd::Random(rows, columns);
      for (const Transpose transpose : {Transpose::no, Transpose::yes}) {
        const bool turned = transpose == Transpose::yes;
        Eigen::VectorXcd x = Eigen::VectorXcd::Random(turned ? rows : columns);
        if (rows % 3 == 0) x.imag().setZero();
        Eigen::VectorXcd y;
        multiply_into(matrix, transpose, x, y);
        for (int i = 0; i < rows; ++i) {
          for (int j = 0; j < columns; ++j) y[turned ? j : i] -= matrix(i, j) * x[turned ? i : j];
        }
        EXPECT_LT(y.norm(), 1e-12) << rows << " by " << columns;
      }
    }
  }
}

}  // namespace
}  // namespace eddy2d
