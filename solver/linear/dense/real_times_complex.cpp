#include "linear/dense/real_times_complex.h"

#include "linear/dense/tiled_product.h"

namespace eddy2d {

void multiply_into(RealMatrix matrix, Transpose transpose, const Complex* x, Complex* y) {
  const bool turned = transpose == Transpose::yes;
  const int length = turned ? matrix.rows : matrix.columns;
  const int size = turned ? matrix.columns : matrix.rows;
  const Slab<const double> slab{matrix.data, matrix.stride};
  if (turned && has_tile_registers()) return multiply_row_in_tiles(size, length, x, slab, y);
  thread_local std::vector<double> scratch;
  if (count_of(scratch) < 2 * (length + size)) scratch.resize(2 * (length + size));
  double* const in = scratch.data();
  double* const out = in + 2 * length;
  if (has_tile_registers()) {
    multiply_in_tiles<double>({size, 2, length}, slab, {reinterpret_cast<const double*>(x), 2},
                              Transpose::yes, Update::assign, {out, size});
  } else {
    bool is_complex = false;
    for (int i = 0; i < length; ++i) {
      in[i] = x[i].real();
      in[length + i] = x[i].imag();
      is_complex |= x[i].imag() != 0;
    }
    std::fill_n(out, 2 * size, 0.0);
    for (int part = 0; part < (is_complex ? 2 : 1); ++part)
      add_product(1, matrix, transpose, in + part * length, out + part * size);
  }
  for (int i = 0; i < size; ++i) y[i] = {out[i], out[size + i]};
}

}  // namespace eddy2d
