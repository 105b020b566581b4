#pragma once

#include "linear/dense/dense_product.h"

namespace eddy2d {

/// Part of a real matrix that is stored by columns.
struct RealMatrix {
  const double* data = nullptr;
  int rows = 0;
  int columns = 0;
  int stride = 0;
};

/// Adds the matrix, or its transpose, times x to y. These have `width` vectors side by side.
inline void add_product(RealMatrix matrix, Transpose transpose, const double* x, double* y, int width = 1) {
  const bool turned = transpose == Transpose::yes;
  multiply({width, turned ? matrix.columns : matrix.rows, turned ? matrix.rows : matrix.columns}, {x, width},
           {matrix.data, matrix.stride}, turned ? Transpose::no : Transpose::yes, Update::add, {y, width});
}

}  // namespace eddy2d
