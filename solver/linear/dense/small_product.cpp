#include "linear/dense/small_product.h"

#include <algorithm>
#include <cstring>

#include "base/lanes.h"
#include "linear/dense/tiled_product.h"

namespace eddy2d {
namespace {

constexpr int width = lane_count;

// The last rows that fill no register are taken with those before them, and the overlap is then left out.
EDDY2D_WIDEST_REGISTERS void add_columns(double factor, RealMatrix matrix, const double* x, double* y) {
  for (int row = 0; row < matrix.rows; row += width) {
    const int first = std::min(row, matrix.rows - width);
    const double* column = matrix.data + first;
    Lanes even{};
    Lanes odd{};
    Lanes values;
    int j = 0;
    for (; j + 1 < matrix.columns; j += 2, column += 2 * matrix.stride) {
      std::memcpy(&values, column, sizeof values);
      even += x[j] * values;
      std::memcpy(&values, column + matrix.stride, sizeof values);
      odd += x[j + 1] * values;
    }
    if (j < matrix.columns) {
      std::memcpy(&values, column, sizeof values);
      even += x[j] * values;
    }
    const Lanes sum = factor * (even + odd);
    if (first == row) {
      std::memcpy(&values, y + row, sizeof values);
      values += sum;
      std::memcpy(y + row, &values, sizeof values);
    } else {
      for (int i = row; i < matrix.rows; ++i) y[i] += sum[i - first];
    }
  }
}

EDDY2D_WIDEST_REGISTERS void add_dots(double factor, RealMatrix matrix, const double* x, double* y) {
  const int last = matrix.rows - width;
  const int whole = (matrix.rows - 1) / width * width;
  Lanes end_of_x;
  std::memcpy(&end_of_x, x + last, sizeof end_of_x);
  for (int i = last; i < whole; ++i) end_of_x[i - last] = 0;
  const double* column = matrix.data;
  for (int j = 0; j < matrix.columns; ++j, column += matrix.stride) {
    Lanes values;
    std::memcpy(&values, column + last, sizeof values);
    Lanes sum = values * end_of_x;
    for (int row = 0; row < whole; row += width) {
      Lanes of_x;
      std::memcpy(&of_x, x + row, sizeof of_x);
      std::memcpy(&values, column + row, sizeof values);
      sum += values * of_x;
    }
    const auto half =
        __builtin_shufflevector(sum, sum, 0, 1, 2, 3) + __builtin_shufflevector(sum, sum, 4, 5, 6, 7);
    y[j] += factor * ((half[0] + half[2]) + (half[1] + half[3]));
  }
}

}  // namespace

void add_product(double factor, RealMatrix matrix, Transpose transpose, const double* x, double* y) {
  const bool turned = transpose == Transpose::yes;
  if (std::abs(factor) == 1 && has_tile_registers()) {
    return multiply_in_tiles<double>(
        {1, turned ? matrix.columns : matrix.rows, turned ? matrix.rows : matrix.columns}, {x, 1},
        {matrix.data, matrix.stride}, turned ? Transpose::no : Transpose::yes,
        factor > 0 ? Update::add : Update::subtract, {y, 1});
  }
  if (matrix.rows >= width)
    return turned ? add_dots(factor, matrix, x, y) : add_columns(factor, matrix, x, y);
  const double* column = matrix.data;
  for (int j = 0; j < matrix.columns; ++j, column += matrix.stride) {
    double sum = 0;
    for (int i = 0; i < matrix.rows && turned; ++i) sum += column[i] * x[i];
    for (int i = 0; i < matrix.rows && !turned; ++i) y[i] += factor * x[j] * column[i];
    if (turned) y[j] += factor * sum;
  }
}

}  // namespace eddy2d
