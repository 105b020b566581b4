#pragma once

#include <cstddef>

#include "base/numbers.h"
#include "linear/dense/transpose.h"

namespace eddy2d {

/// Part of a matrix that is stored by columns.
template <class Scalar>
struct Slab {
  Scalar* data = nullptr;
  int stride = 0;

  Scalar& operator()(int row, int column) const { return data[row + std::ptrdiff_t{stride} * column]; }
  [[nodiscard]] Slab from(int row, int column) const {
    return {data + row + std::ptrdiff_t{stride} * column, stride};
  }
  operator Slab<const Scalar>() const { return {data, stride}; }  // NOLINT(google-explicit-constructor)
};

enum class Update { assign, add, subtract };

struct ProductSize {
  int rows = 0;
  int columns = 0;
  int depth = 0;
};

/// Updates c with a times b or its transpose. These are many and small, so they bypass Eigen.
void multiply(ProductSize size, Slab<const double> a, Slab<const double> b, Transpose of_b, Update update,
              Slab<double> c);
void multiply(ProductSize size, Slab<const Complex> a, Slab<const Complex> b, Transpose of_b, Update update,
              Slab<Complex> c);

}  // namespace eddy2d
