// A tile of the result stays in registers while the factors stream past it: the inner kernel of Goto and van
// de Geijn (ACM Trans. Math. Softw. 34, 2008), without their packing. A complex column is a real one of twice
// the length, and is multiplied by the two parts of a factor apart.

#include "linear/dense/tiled_product.h"

#include <algorithm>
#include <array>
#include <stdexcept>

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace eddy2d {

#ifdef __x86_64__

namespace {

constexpr int register_length = 8;
/// A tile has up to so many registers down, and across; a complex column takes two of those.
constexpr int tile_height = 4;
constexpr int tile_width = 6;
constexpr int swap_neighbours = 0x55;

/// All steps are in real numbers.
struct Operands {
  const double* a;
  const double* b;
  double* c;
  std::ptrdiff_t a_stride;
  std::ptrdiff_t b_along;   ///< from one term of a sum to the next
  std::ptrdiff_t b_across;  ///< from one column of the result to the next
  std::ptrdiff_t c_stride;
  int depth;
  Update update;
  __mmask8 last;  ///< the rows that the lowest register has
};

// NOLINTBEGIN(portability-simd-intrinsics, modernize-avoid-c-arrays): masks have no portable form
#define EDDY2D_IN_TILE [[gnu::target("avx512f"), gnu::always_inline]] inline

/// first + j second, of complex numbers side by side.
EDDY2D_IN_TILE __m512d join_parts(__m512d first, __m512d second) {
  return _mm512_fmaddsub_pd(_mm512_set1_pd(1), first, _mm512_shuffle_pd(second, second, swap_neighbours));
}

/// Of so many lanes, which may be more than there are, or fewer than none.
__mmask8 first_lanes(int count) {
  return static_cast<__mmask8>((1U << std::clamp(count, 0, register_length)) - 1);
}

EDDY2D_IN_TILE void store(__m512d sum, Update update, __mmask8 rows, double* to) {
  if (update != Update::assign) sum = _mm512_maskz_loadu_pd(rows, to) + (update == Update::add ? sum : -sum);
  _mm512_mask_storeu_pd(to, rows, sum);
}

template <int parts, int height, int columns>
EDDY2D_IN_TILE void tile(const Operands& in, int first_column) {
  const auto rows_of = [&](int i) { return i + 1 < height ? __mmask8{0xff} : in.last; };
  __m512d sums[parts * columns][height];
#pragma GCC unroll 24
  for (int n = 0; n < parts * columns * height; ++n) sums[n / height][n % height] = _mm512_setzero_pd();
  const double* a = in.a;
  const double* b = in.b + first_column * in.b_across;
  for (int k = 0; k < in.depth; ++k, a += in.a_stride, b += in.b_along) {
    __m512d column[height];
#pragma GCC unroll 4
    for (int i = 0; i + 1 < height; ++i) column[i] = _mm512_loadu_pd(a + i * register_length);
    column[height - 1] = _mm512_maskz_loadu_pd(in.last, a + (height - 1) * register_length);
#pragma GCC unroll 6
    for (int j = 0; j < parts * columns; ++j) {
      const __m512d factor = _mm512_set1_pd(b[j / parts * in.b_across + j % parts]);
#pragma GCC unroll 4
      for (int i = 0; i < height; ++i) sums[j][i] = _mm512_fmadd_pd(column[i], factor, sums[j][i]);
    }
  }
#pragma GCC unroll 24
  for (int n = 0; n < columns * height; ++n) {
    const int j = n / height;
    const int i = n % height;
    store(parts == 1 ? sums[j][i] : join_parts(sums[parts * j][i], sums[parts * j + parts - 1][i]), in.update,
          rows_of(i), in.c + (first_column + j) * in.c_stride + i * register_length);
  }
}

template <int parts, int height>
[[gnu::target("avx512f")]] void row_of_tiles(const Operands& given, int columns) {
  const Operands in = given;  // which no store can then change
  constexpr int widest = tile_width / parts;
  int done = 0;
  for (; done + widest <= columns; done += widest) tile<parts, height, widest>(in, done);
  for (; done + 2 <= columns; done += 2) tile<parts, height, 2>(in, done);
  if (done < columns) tile<parts, height, 1>(in, done);
}

/// Lane i gets the sum over register i.
EDDY2D_IN_TILE __m512d sum_each(const __m512d (&sums)[register_length]) {
  __m512d pairs[4];
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    pairs[i] = __builtin_shufflevector(sums[2 * i], sums[2 * i + 1], 0, 8, 2, 10, 4, 12, 6, 14) +
               __builtin_shufflevector(sums[2 * i], sums[2 * i + 1], 1, 9, 3, 11, 5, 13, 7, 15);
  }
#pragma GCC unroll 3
  for (const int i : {0, 2, 4}) {
    const __m512d first = pairs[i % 4];
    const __m512d second = pairs[i % 4 + 1];
    pairs[i / 2 % 2] = __builtin_shufflevector(first, second, 0, 1, 4, 5, 8, 9, 12, 13) +
                       __builtin_shufflevector(first, second, 2, 3, 6, 7, 10, 11, 14, 15);
  }
  return pairs[0];
}

/// One row times the columns of b, each of `b_parts` numbers in a term. A register of results is made at
/// once.
template <int a_parts, int b_parts>
[[gnu::target("avx512f")]] void dots(const Operands& given, int columns) {
  const Operands in = given;
  constexpr int at_once = register_length / a_parts;
  const int length = b_parts * in.depth;
  for (int first = 0; first < columns; first += at_once) {
    const double* b[at_once];
    __m512d sums[register_length];
#pragma GCC unroll 8
    for (int j = 0; j < register_length; ++j) {
      b[j % at_once] = in.b + std::min(first + j % at_once, columns - 1) * in.b_across;
      sums[j] = _mm512_setzero_pd();
    }
    for (int k = 0; k < length; k += register_length) {
      const __mmask8 terms = first_lanes(length - k);
      // What a column is multiplied by for the real part of its sum, and for the imaginary one.
      __m512d factors[2];
      if constexpr (a_parts > b_parts) {
        const __m512d low = _mm512_maskz_loadu_pd(first_lanes(2 * (length - k)), in.a + 2 * k);
        const __m512d high = _mm512_maskz_loadu_pd(first_lanes(2 * (length - k) - register_length),
                                                   in.a + 2 * k + register_length);
        factors[0] = __builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
        factors[1] = __builtin_shufflevector(low, high, 1, 3, 5, 7, 9, 11, 13, 15);
      } else {
        const __m512d of_a = _mm512_maskz_loadu_pd(terms, in.a + k);
        factors[0] = a_parts == 1 ? of_a : of_a * __m512d{1, -1, 1, -1, 1, -1, 1, -1};
        factors[1] = _mm512_shuffle_pd(of_a, of_a, swap_neighbours);
      }
#pragma GCC unroll 8
      for (int j = 0; j < register_length; ++j)
        sums[j] =
            _mm512_fmadd_pd(_mm512_maskz_loadu_pd(terms, b[j / a_parts] + k), factors[j % a_parts], sums[j]);
    }
    store(sum_each(sums), in.update, first_lanes(a_parts * (columns - first)), in.c + a_parts * first);
  }
}
// NOLINTEND(portability-simd-intrinsics, modernize-avoid-c-arrays)

template <int parts>
void all_tiles(Operands in, int length, int columns) {
  constexpr int tallest = tile_height * register_length;
  for (; length > 0; length -= tallest, in.a += tallest, in.c += tallest) {
    const int rows = std::min(length, tallest);
    const int above_last = (rows - 1) / register_length;
    in.last = first_lanes(rows - above_last * register_length);
    constexpr std::array by_height{row_of_tiles<parts, 1>, row_of_tiles<parts, 2>, row_of_tiles<parts, 3>,
                                   row_of_tiles<parts, tile_height>};
    by_height[above_last](in, columns);
  }
}

}  // namespace

bool has_tile_registers() { return __builtin_cpu_supports("avx512f"); }

template <class Scalar>
void multiply_in_tiles(ProductSize size, Slab<const Scalar> a, Slab<const Scalar> b, Transpose of_b,
                       Update update, Slab<Scalar> c) {
  constexpr int parts = std::is_same_v<Scalar, Complex> ? 2 : 1;
  const bool turned = of_b == Transpose::yes;
  const bool is_one_row = size.rows == 1 && a.stride == 1 && c.stride == 1;
  // As a column, such a row fills the registers.
  if (is_one_row && turned && size.columns > 1) {
    return multiply_in_tiles({size.columns, 1, size.depth}, b, {a.data, size.depth}, Transpose::no, update,
                             Slab<Scalar>{c.data, size.columns});
  }
  const Operands in{reinterpret_cast<const double*>(a.data),
                    reinterpret_cast<const double*>(b.data),
                    reinterpret_cast<double*>(c.data),
                    parts * a.stride,
                    parts * (turned ? b.stride : 1),
                    parts * (turned ? 1 : b.stride),
                    parts * c.stride,
                    size.depth,
                    update,
                    0};
  if (is_one_row && !turned) return dots<parts, parts>(in, size.columns);
  all_tiles<parts>(in, parts * size.rows, size.columns);
}

void multiply_row_in_tiles(int columns, int depth, const Complex* a, Slab<const double> b, Complex* c) {
  dots<2, 1>({reinterpret_cast<const double*>(a), b.data, reinterpret_cast<double*>(c), 0, 1, b.stride, 0,
              depth, Update::assign, 0},
             columns);
}

#else

bool has_tile_registers() { return false; }

template <class Scalar>
void multiply_in_tiles(ProductSize /*size*/, Slab<const Scalar> /*a*/, Slab<const Scalar> /*b*/,
                       Transpose /*of_b*/, Update /*update*/, Slab<Scalar> /*c*/) {
  throw std::logic_error("this processor has no registers for tiles");
}

void multiply_row_in_tiles(int /*columns*/, int /*depth*/, const Complex* /*a*/, Slab<const double> /*b*/,
                           Complex* /*c*/) {
  throw std::logic_error("this processor has no registers for tiles");
}

#endif

template void multiply_in_tiles(ProductSize, Slab<const double>, Slab<const double>, Transpose, Update,
                                Slab<double>);
template void multiply_in_tiles(ProductSize, Slab<const Complex>, Slab<const Complex>, Transpose, Update,
                                Slab<Complex>);

}  // namespace eddy2d
