#pragma once

#include "linear/dense/dense_product.h"

namespace eddy2d {

/// Whether the processor has AVX2 or AVX-512, which a tile needs.
bool has_tile_registers();

/// As `multiply`, on such a processor. BLAS first copies both factors and takes a lock, which for the
/// products of a cell or a front takes longer than the arithmetic.
template <class Scalar>
void multiply_in_tiles(ProductSize size, Slab<const Scalar> a, Slab<const Scalar> b, Transpose of_b,
                       Update update, Slab<Scalar> c);
/// Likewise c = a b, for one complex row and a real matrix.
void multiply_row_in_tiles(int columns, int depth, const Complex* a, Slab<const double> b, Complex* c);

}  // namespace eddy2d
