#include "linear/dense/real_times_complex.h"

#include <algorithm>
#include <vector>

#include "linear/dense/tiled_product.h"

namespace eddy2d {

void multiply_into(RealMatrix matrix, Transpose transpose, const Complex* x, Complex* y) {
  const bool turned = transpose == Transpose::yes;
  const int length = turned ? matrix.rows : matrix.columns;
  const int size = turned ? matrix.columns : matrix.rows;
  const Slab<const double> slab{matrix.data, matrix.stride};
  const auto* const parts = reinterpret_cast<const double*>(x);
  if (!has_tile_registers()) {
    std::fill_n(y, size, Complex());
    return add_product(matrix, transpose, parts, reinterpret_cast<double*>(y), 2);
  }
  if (turned) return multiply_row_in_tiles(size, length, x, slab, y);
  thread_local std::vector<double> apart;
  if (count_of(apart) < 2 * size) apart.resize(2 * size);
  // Static and transient fields have no imaginary part.
  const bool is_real = std::all_of(x, x + length, [](Complex value) { return value.imag() == 0; });
  multiply_in_tiles<double>({size, is_real ? 1 : 2, length}, slab, {parts, 2}, Transpose::yes, Update::assign,
                            {apart.data(), size});
  for (int i = 0; i < size; ++i) y[i] = {apart[i], is_real ? 0 : apart[size + i]};
}

}  // namespace eddy2d
