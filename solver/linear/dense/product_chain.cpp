#include "linear/dense/product_chain.h"

#include "base/invariant.h"
#include "base/numbers.h"
#include "linear/dense/low_rank.h"
#include "linear/dense/small_product.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// So many vectors are multiplied side by side.
constexpr int wide_count = 16;
/// Fewer vectors are faster one after another, while the matrix is in the cache.
constexpr int fewest_side_by_side = 4;
/// Two factors are worth their second product if they have this share of the numbers, or less.
constexpr double worthwhile_share = 0.8;

/// Some vectors lie side by side, filled up with zeros, and a few one after another.
int width_for(int count) { return count >= fewest_side_by_side ? wide_count : count; }

void add_products(const Eigen::MatrixXd& matrix, bool is_transposed, int width, const double* x, double* y) {
  const int rows = static_cast<int>(matrix.rows());
  const int columns = static_cast<int>(matrix.cols());
  const RealMatrix view{matrix.data(), rows, columns, rows};
  const Transpose transpose = is_transposed ? Transpose::yes : Transpose::no;
  if (width == wide_count) return add_product(view, transpose, x, y, width);
  for (int i = 0; i < width; ++i)
    add_product(view, transpose, x + i * (is_transposed ? rows : columns),
                y + i * (is_transposed ? columns : rows));
}

void add_products(const ChainMatrix& matrix, bool is_transposed, int width, const double* x, double* y) {
  if (matrix.second.size() == 0) return add_products(matrix.first, is_transposed, width, x, y);
  thread_local std::vector<double> between;
  between.assign(matrix.first.cols() * width, 0);
  add_products(is_transposed ? matrix.first : matrix.second, true, width, x, between.data());
  add_products(is_transposed ? matrix.second : matrix.first, false, width, between.data(), y);
}

}  // namespace

ChainMatrix ChainMatrix::compressed(Eigen::MatrixXd matrix, double accuracy) {
  const Eigen::VectorXd scales = matrix.rowwise().norm().cwiseMax(std::numeric_limits<double>::min());
  const auto most_rank = static_cast<int>(worthwhile_share * static_cast<double>(matrix.size()) /
                                          static_cast<double>(matrix.rows() + matrix.cols()));
  std::optional<LowRank> factors = low_rank(scales.cwiseInverse().asDiagonal() * matrix, accuracy, most_rank);
  if (!factors) return {std::move(matrix)};
  return {scales.asDiagonal() * factors->left, std::move(factors->right)};
}

int ProductChain::add_part(int size) {
  starts_.push_back(starts_.back() + size);
  return count_of(starts_) - 2;
}

int ProductChain::add_matrix(ChainMatrix matrix) {
  stored_count_ += static_cast<double>(matrix.first.size() + matrix.second.size());
  matrices_.push_back(std::move(matrix));
  return count_of(matrices_) - 1;
}

void ProductChain::add_step(int from, int to, int matrix, Transpose transpose) {
  const auto& [first, second] = matrices_[matrix];
  if (first.size() == 0) return;
  const bool is_transposed = transpose == Transpose::yes;
  const auto size_of = [&](int part) { return starts_[part + 1] - starts_[part]; };
  EDDY2D_ASSERT(size_of(is_transposed ? from : to) == first.rows() &&
                    size_of(is_transposed ? to : from) == (second.size() > 0 ? second.rows() : first.cols()),
                "a matrix fits the parts that it joins");
  steps_.push_back({from, to, matrix, is_transposed});
}

void ProductChain::add_input(Port port) {
  inputs_.push_back(port);
  input_size_ = std::max(input_size_, port.row + port.count);
}

void ProductChain::add_output(Port port) {
  outputs_.push_back(port);
  output_size_ = std::max(output_size_, port.row + port.count);
}

void ProductChain::apply_to_few(const Eigen::Ref<const Eigen::MatrixXd>& vectors, bool is_backwards,
                                Eigen::Ref<Eigen::MatrixXd> images) const {
  const int count = static_cast<int>(vectors.cols());
  const int width = width_for(count);
  thread_local std::vector<double> work;
  work.resize(std::max(work.size(), static_cast<std::size_t>(starts_.back()) * width));
  std::vector<bool> is_used(starts_.size(), false);
  const auto values_of = [&](int part) {
    using Strides = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;
    const int size = starts_[part + 1] - starts_[part];
    double* const values = work.data() + Eigen::Index{starts_[part]} * width;
    if (!is_used[part]) std::fill_n(values, size * width, 0.0);
    is_used[part] = true;
    return Eigen::Map<Eigen::MatrixXd, 0, Strides>(
        values, size, count, width == wide_count ? Strides(1, width) : Strides(size, 1));
  };
  for (const Port& port : is_backwards ? outputs_ : inputs_) {
    const auto given = vectors.middleRows(port.row, port.count);
    if (!given.isZero(0)) values_of(port.part).middleRows(port.offset, port.count) = given;
  }
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    const Step& step = steps_[is_backwards ? steps_.size() - 1 - i : i];
    const int from = is_backwards ? step.to : step.from;
    if (!is_used[from]) continue;
    add_products(matrices_[step.matrix], step.is_transposed != is_backwards, width, values_of(from).data(),
                 values_of(is_backwards ? step.from : step.to).data());
  }
  for (const Port& port : is_backwards ? inputs_ : outputs_)
    images.middleRows(port.row, port.count) = values_of(port.part).middleRows(port.offset, port.count);
}

Eigen::MatrixXd ProductChain::apply(const Eigen::MatrixXd& vectors, Transpose transpose) const {
  const bool is_backwards = transpose == Transpose::yes;
  EDDY2D_ASSERT(vectors.rows() == (is_backwards ? output_size_ : input_size_), "the vectors fit the map");
  const int count = static_cast<int>(vectors.cols());
  Eigen::MatrixXd images(is_backwards ? input_size_ : output_size_, count);
  threads::for_each((count + wide_count - 1) / wide_count, [&](int group) {
    const int first = group * wide_count;
    const int width = std::min(wide_count, count - first);
    apply_to_few(vectors.middleCols(first, width), is_backwards, images.middleCols(first, width));
  });
  return images;
}

}  // namespace eddy2d
