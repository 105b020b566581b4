// Modified Gram-Schmidt with column pivoting, stopped early (Businger and Golub, Numer. Math. 7, 1965).
// Eigen's QR cannot stop.

#include "linear/dense/low_rank.h"

#include <cblas.h>

#include "base/numbers.h"
#include "linear/dense/small_product.h"

namespace eddy2d {
namespace {

/// The squared lengths are kept by subtraction until they have fallen by this, and so have few digits left.
constexpr double stale_fall = 1e-10;

}  // namespace

std::optional<LowRank> low_rank(Eigen::MatrixXd matrix, double accuracy, int most_rank) {
  const int rows = static_cast<int>(matrix.rows());
  const int columns = static_cast<int>(matrix.cols());
  LowRank found{Eigen::MatrixXd(rows, most_rank), Eigen::MatrixXd::Zero(columns, most_rank), {}};
  Eigen::VectorXd squares = matrix.colwise().squaredNorm();
  double fresh = squares.maxCoeff();
  const double enough = square(accuracy) * fresh;
  for (int pivot = 0, rank = 0; rank < std::min(rows, columns); ++rank) {
    if (squares.maxCoeff() < stale_fall * fresh)
      fresh = (squares = matrix.colwise().squaredNorm()).maxCoeff();
    if (squares.maxCoeff(&pivot) <= enough) break;
    if (rank == most_rank) return std::nullopt;
    auto direction = found.left.col(rank) = matrix.col(pivot).normalized();
    auto along = found.right.col(rank);
    add_product({matrix.data(), rows, columns, rows}, Transpose::yes, direction.data(), along.data());
    cblas_dger(CblasColMajor, rows, columns, -1, direction.data(), 1, along.data(), 1, matrix.data(), rows);
    matrix.col(pivot).setZero();
    squares -= along.cwiseAbs2();
    squares[pivot] = 0;
    found.chosen.push_back(pivot);
  }
  found.left.conservativeResize(Eigen::NoChange, count_of(found.chosen));
  found.right.conservativeResize(Eigen::NoChange, count_of(found.chosen));
  return found;
}

}  // namespace eddy2d
