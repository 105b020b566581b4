// A tile of the result stays in registers while the factors stream past it: the inner kernel of Goto and van
// de Geijn (ACM Trans. Math. Softw. 34, 2008), without their packing. A complex column is a real one of twice
// the length, and is multiplied by the two parts of a factor apart.

#include "linear/dense/tiled_product.h"

#include <algorithm>
#include <stdexcept>

#ifdef __x86_64__
#include "linear/dense/registers.h"
#endif

namespace eddy2d {

#ifdef __x86_64__

namespace {

/// In registers; a complex column takes two of those.
constexpr int tile_width = 6;
/// A result that is one or two registers wide has taller tiles, so that enough sums are under way at once.
constexpr int narrow_width = 2;
constexpr int narrow_height = 4;
constexpr int dots_at_once = 8;

/// All steps are in real numbers.
struct Operands {
  const double* a;
  const double* b;
  double* c;
  std::ptrdiff_t a_stride;
  std::ptrdiff_t b_along;   ///< from one term of a sum to the next
  std::ptrdiff_t b_across;  ///< from one column of the result to the next
  std::ptrdiff_t c_stride;
  ProductSize size;
  Update update;
};

// The kernels are written once, and inlined into a function for each instruction set. So no call of theirs
// passes a register, whatever the compiler fears.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpsabi"
#define EDDY2D_KERNEL [[gnu::always_inline]] inline
// NOLINTBEGIN(modernize-avoid-c-arrays): a template's argument would lose a register's alignment

/// With a mask, only of those lanes.
template <class Set>
EDDY2D_KERNEL void update(const typename Set::Register& sum, Update how, double* to, auto... mask) {
  if (how == Update::assign) return Set::store(sum, to, mask...);
  Set::store(how == Update::add ? Set::load(to, mask...) + sum : Set::load(to, mask...) - sum, to, mask...);
}

template <class Set, int parts, int height, int columns>
EDDY2D_KERNEL void tile(const Operands& in, int first_column, auto... last) {
  using Register = typename Set::Register;
  Register sums[parts * columns][height];
#pragma GCC unroll 24
  for (int n = 0; n < parts * columns * height; ++n) sums[n / height][n % height] = Set::broadcast(0);
  const double* a = in.a;
  const double* b = in.b + first_column * in.b_across;
  for (int k = 0; k < in.size.depth; ++k, a += in.a_stride, b += in.b_along) {
    Register column[height];
#pragma GCC unroll 4
    for (int i = 0; i + 1 < height; ++i) column[i] = Set::load(a + i * Set::length);
    column[height - 1] = Set::load(a + (height - 1) * Set::length, last...);
#pragma GCC unroll 6
    for (int j = 0; j < parts * columns; ++j) {
      const Register factor = Set::broadcast(b[j / parts * in.b_across + j % parts]);
#pragma GCC unroll 4
      for (int i = 0; i < height; ++i) sums[j][i] = Set::multiply_add(column[i], factor, sums[j][i]);
    }
  }
#pragma GCC unroll 24
  for (int n = 0; n < columns * height; ++n) {
    const int j = n / height;
    const int i = n % height;
    const Register sum =
        parts == 1 ? sums[j][i] : Set::join(sums[parts * j][i], sums[parts * j + parts - 1][i]);
    double* const to = in.c + (first_column + j) * in.c_stride + i * Set::length;
    // NOLINTNEXTLINE(bugprone-branch-clone): they differ where there is a mask
    i + 1 < height ? update<Set>(sum, in.update, to) : update<Set>(sum, in.update, to, last...);
  }
}

template <class Set, int parts, int height, int width>
EDDY2D_KERNEL void row_of_tiles(const Operands& in, auto... last) {
  constexpr int widest = width / parts;
  int done = 0;
  for (; done + widest <= in.size.columns; done += widest)
    tile<Set, parts, height, widest>(in, done, last...);
  if constexpr (widest > 2) {
    for (; done + 2 <= in.size.columns; done += 2) tile<Set, parts, height, 2>(in, done, last...);
  }
  if (widest > 1 && done < in.size.columns) tile<Set, parts, height, 1>(in, done, last...);
}

/// The rows that fill no whole tile.
template <class Set, int parts, int height, int width>
EDDY2D_KERNEL void last_row_of_tiles(const Operands& in) {
  const int in_lowest = in.size.rows - (height - 1) * Set::length;
  if (in_lowest > 0) return row_of_tiles<Set, parts, height, width>(in, Set::first_lanes(in_lowest));
  if constexpr (height > 1) last_row_of_tiles<Set, parts, height - 1, width>(in);
}

template <int parts, bool is_narrow>
struct Tiles {
  template <class Set>
  EDDY2D_KERNEL static void run(Operands in) {
    constexpr int height = is_narrow ? narrow_height : Set::tile_height;
    constexpr int width = is_narrow ? narrow_width : tile_width;
    constexpr int rows = height * Set::length;
    for (; in.size.rows >= rows; in.size.rows -= rows, in.a += rows, in.c += rows)
      row_of_tiles<Set, parts, height, width>(in);
    last_row_of_tiles<Set, parts, height, width>(in);
  }
};

/// One row times the columns of b, each of `b_parts` numbers in a term.
template <int a_parts, int b_parts>
struct Dots {
  static constexpr int columns_at_once = dots_at_once / a_parts;

  /// Adds a register of terms from k on, or with a mask the `left` ones that remain.
  template <class Set>
  EDDY2D_KERNEL static void add_terms(const double* a, const double* const* b, int k, int left,
                                      typename Set::Register* sums, auto... mask) {
    using Register = typename Set::Register;
    // What a column is multiplied by for the real part of its sum, and for the imaginary one.
    Register factors[2];
    if constexpr (a_parts > b_parts) {
      const Register low = Set::load(a + 2 * k, (static_cast<void>(mask), Set::first_lanes(2 * left))...);
      const Register high = Set::load(a + 2 * k + Set::length,
                                      (static_cast<void>(mask), Set::first_lanes(2 * left - Set::length))...);
      factors[0] = Set::real_parts(low, high);
      factors[1] = Set::imaginary_parts(low, high);
    } else {
      const Register of_a = Set::load(a + k, mask...);
      factors[0] = a_parts == 1 ? of_a : Set::conjugate(of_a);
      factors[1] = Set::swap_parts(of_a);
    }
#pragma GCC unroll 8
    for (int j = 0; j < dots_at_once; ++j)
      sums[j] = Set::multiply_add(Set::load(b[j / a_parts] + k, mask...), factors[j % a_parts], sums[j]);
  }

  template <class Set>
  EDDY2D_KERNEL static void run(Operands in) {
    const int length = b_parts * in.size.depth;
    for (int first = 0; first < in.size.columns; first += columns_at_once) {
      const double* b[columns_at_once];
      typename Set::Register sums[dots_at_once];
#pragma GCC unroll 8
      for (int j = 0; j < dots_at_once; ++j) {
        b[j % columns_at_once] =
            in.b + std::min(first + j % columns_at_once, in.size.columns - 1) * in.b_across;
        sums[j] = Set::broadcast(0);
      }
      int k = 0;
      for (; k + Set::length <= length; k += Set::length) add_terms<Set>(in.a, b, k, length - k, sums);
      if (k < length) add_terms<Set>(in.a, b, k, length - k, sums, Set::first_lanes(length - k));
#pragma GCC unroll 2
      for (int j = 0; j < dots_at_once; j += Set::length) {
        update<Set>(Set::sum_each(sums + j), in.update, in.c + a_parts * first + j,
                    Set::first_lanes(a_parts * (in.size.columns - first) - j));
      }
    }
  }
};

// NOLINTEND(modernize-avoid-c-arrays)
#pragma GCC diagnostic pop

template <class Kernel>
[[gnu::target("avx512f"), gnu::flatten]] void with_avx512(const Operands& in) {
  Kernel::template run<Avx512>(in);
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] void with_avx2(const Operands& in) {
  Kernel::template run<Avx2>(in);
}

template <class Kernel>
void with_widest_registers(const Operands& in) {
  __builtin_cpu_supports("avx512f") ? with_avx512<Kernel>(in) : with_avx2<Kernel>(in);
}

}  // namespace

bool has_tile_registers() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }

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
                    {parts * size.rows, size.columns, size.depth},
                    update};
  if (is_one_row && !turned) return with_widest_registers<Dots<parts, parts>>(in);
  if (parts * size.columns <= narrow_width) return with_widest_registers<Tiles<parts, true>>(in);
  with_widest_registers<Tiles<parts, false>>(in);
}

void multiply_row_in_tiles(int columns, int depth, const Complex* a, Slab<const double> b, Complex* c) {
  with_widest_registers<Dots<2, 1>>({reinterpret_cast<const double*>(a),
                                     b.data,
                                     reinterpret_cast<double*>(c),
                                     0,
                                     1,
                                     b.stride,
                                     0,
                                     {2, columns, depth},
                                     Update::assign});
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
