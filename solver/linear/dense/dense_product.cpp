#include "linear/dense/dense_product.h"

#include <cblas.h>

#include "linear/dense/tiled_product.h"

namespace eddy2d {
namespace {

template <class Scalar>
void call_blas(auto gemv, auto gemm, auto alpha, auto beta, ProductSize size, Slab<const Scalar> a,
               Slab<const Scalar> b, Transpose of_b, Slab<Scalar> c) {
  const auto [rows, columns, depth] = size;
  const bool turned = of_b == Transpose::yes;
  if (rows == 0 || columns == 0) return;
  // Without any terms, only gemm still assigns the result.
  if (rows == 1 && depth > 0) {
    gemv(CblasColMajor, turned ? CblasNoTrans : CblasTrans, turned ? columns : depth,
         turned ? depth : columns, alpha, b.data, b.stride, a.data, a.stride, beta, c.data, c.stride);
  } else {
    gemm(CblasColMajor, CblasNoTrans, turned ? CblasTrans : CblasNoTrans, rows, columns, depth, alpha, a.data,
         a.stride, b.data, b.stride, beta, c.data, c.stride);
  }
}

double on_product(Update update) { return update == Update::subtract ? -1 : 1; }
double on_result(Update update) { return update == Update::assign ? 0 : 1; }

}  // namespace

void multiply(ProductSize size, Slab<const double> a, Slab<const double> b, Transpose of_b, Update update,
              Slab<double> c) {
  if (has_tile_registers()) return multiply_in_tiles(size, a, b, of_b, update, c);
  call_blas(cblas_dgemv, cblas_dgemm, on_product(update), on_result(update), size, a, b, of_b, c);
}

void multiply(ProductSize size, Slab<const Complex> a, Slab<const Complex> b, Transpose of_b, Update update,
              Slab<Complex> c) {
  if (has_tile_registers()) return multiply_in_tiles(size, a, b, of_b, update, c);
  const Complex alpha = on_product(update);
  const Complex beta = on_result(update);
  call_blas(cblas_zgemv, cblas_zgemm, &alpha, &beta, size, a, b, of_b, c);
}

}  // namespace eddy2d
