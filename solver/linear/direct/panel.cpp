// One step of blocked, right-looking Gaussian elimination without pivoting, within a front. Triangles are
// inverted, so that all else is products. The sizes are empirical, and chosen for speed.

#include "linear/direct/panel.h"

#include <algorithm>

#include "base/invariant.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// A smaller update is done before another thread could take part of it.
constexpr int least_shared_update = 160;
/// A panel is about this part of its front, but not narrower than a fast product needs.
constexpr int panels_per_front = 5;
constexpr int narrowest_panel = 16;
/// An update goes in strips, which skip the upper half of a symmetric matrix and can be shared by threads.
/// There are about so many, each a whole number of registers wide, within these bounds.
constexpr int strips_per_update = 4;
constexpr int strip_unit = 8;
constexpr int narrowest_strip = 24;
constexpr int widest_strip = 128;

template <class Scalar>
void subtract_multiple(int count, const Scalar* __restrict from, Scalar factor, Scalar* __restrict to) {
  for (int i = 0; i < count; ++i) to[i] -= times(from[i], factor);
}

/// The inverse of the unit lower triangle of `l`.
template <class Scalar>
void invert_triangle(int width, Slab<Scalar> l, Slab<Scalar> inverse) {
  for (int column = 0; column < width; ++column) {
    std::fill_n(&inverse(0, column), width, Scalar());
    inverse(column, column) = 1;
    for (int j = column; j + 1 < width; ++j)
      subtract_multiple(width - j - 1, &l(j + 1, j), inverse(j, column), &inverse(j + 1, column));
  }
}

template <class Scalar>
void scale_columns(int rows, int columns, Slab<Scalar> from, const Scalar* factors, Slab<Scalar> to) {
  for (int j = 0; j < columns; ++j) {
    const Scalar factor = factors[j];
    for (int i = 0; i < rows; ++i) to(i, j) = times(from(i, j), factor);
  }
}

template <class Scalar>
void transpose_into(int rows, int columns, Slab<Scalar> from, Slab<Scalar> to) {
  for (int j = 0; j < columns; ++j) {
    for (int i = 0; i < rows; ++i) to(j, i) = from(i, j);
  }
}

/// In bytes. A product reads a panel across its columns, in runs too short for the processor to foresee.
constexpr int cache_line = 64;
constexpr int most_fetched = 16 * 1024;

void fetch(const void* data, std::size_t bytes) {
  for (std::size_t i = 0; i < std::min<std::size_t>(bytes, most_fetched); i += cache_line)
    __builtin_prefetch(static_cast<const char*>(data) + i);
}

}  // namespace

int panel_width(int size, int pivots_left) {
  const int best = std::clamp(size / panels_per_front, narrowest_panel, widest_panel);
  const int panels = (pivots_left + best - 1) / best;
  return (pivots_left + panels - 1) / panels;
}

template <class Scalar>
void Panel<Scalar>::eliminate(Slab<Scalar> matrix, std::vector<Scalar>& scratch) const {
  EDDY2D_ASSERT(0 < width && width <= std::min(size, widest_panel),
                "a panel fits its front, and the scratch of a substitution");
  const bool is_symmetric = lower == upper;
  const int rest = size - width;
  for (int k = 0; k < width; ++k) {
    const Scalar inverse = inverse_pivots[k] = 1.0 / matrix(k, k);
    for (int j = k + 1; j < width; ++j) {
      const int top = is_symmetric ? j : k + 1;
      const Scalar factor = matrix(k, j) = times(is_symmetric ? matrix(j, k) : matrix(k, j), inverse);
      subtract_multiple(width - top, &matrix(top, k), factor, &matrix(top, j));
    }
    scale_columns(width - k - 1, 1, matrix.from(k + 1, k), &inverse, matrix.from(k + 1, k));
  }
  const Slab<Scalar> l{lower, size};
  const Slab<Scalar> u{upper, size};
  invert_triangle(width, matrix, l);

  scratch.resize(std::max(scratch.size(), 2 * static_cast<std::size_t>(size) * width));
  const Slab<Scalar> unscaled{scratch.data(), size};  // the rows of D U, transposed
  const Slab<Scalar> turned = unscaled.from(0, width);
  if (!is_symmetric) {
    transpose_into(width, size, matrix, turned);
    invert_triangle(width, turned, u);
    multiply({rest, width, width}, matrix.from(width, 0), u, Transpose::yes, Update::assign, unscaled);
    scale_columns(rest, width, unscaled, inverse_pivots, l.from(width, 0));
  }
  multiply({rest, width, width}, (is_symmetric ? matrix : turned).from(width, 0), l, Transpose::yes,
           Update::assign, unscaled);
  scale_columns(rest, width, unscaled, inverse_pivots, u.from(width, 0));

  const bool is_shared = rest >= least_shared_update && threads::count() > 1;
  const int strip =
      is_symmetric || is_shared
          ? std::clamp(rest / (strips_per_update * strip_unit) * strip_unit, narrowest_strip, widest_strip)
          : std::max(rest, 1);
  const auto update_strip = [&](int index) {
    const int j = index * strip;
    const int top = is_symmetric ? j : 0;
    multiply({rest - top, std::min(strip, rest - j), width}, l.from(width + top, 0), unscaled.from(j, 0),
             Transpose::yes, Update::subtract, matrix.from(width + top, width + j));
  };
  const int strips = (rest + strip - 1) / strip;
  if (is_shared) return threads::for_each(strips, update_strip);
  for (int index = 0; index < strips; ++index) update_strip(index);
}

template <class Scalar>
void Panel<Scalar>::forward(Slab<Scalar> values, int count, Transpose transpose, Slab<Scalar> scratch) const {
  const Slab<Scalar> l{transpose == Transpose::yes ? upper : lower, size};
  fetch(l.data, sizeof(Scalar) * size * width);
  multiply({count, width, width}, values, l, Transpose::yes, Update::assign, scratch);
  multiply({count, size - width, width}, scratch, l.from(width, 0), Transpose::yes, Update::subtract,
           values.from(0, width));
  scale_columns(count, width, scratch, inverse_pivots, values);
}

template <class Scalar>
void Panel<Scalar>::backward(Slab<Scalar> values, int count, Transpose transpose,
                             Slab<Scalar> scratch) const {
  const Slab<Scalar> u{transpose == Transpose::yes ? lower : upper, size};
  fetch(u.data, sizeof(Scalar) * size * width);
  std::copy_n(values.data, count * width, scratch.data);
  multiply({count, width, size - width}, values.from(0, width), u.from(width, 0), Transpose::no,
           Update::subtract, scratch);
  multiply({count, width, width}, scratch, u, Transpose::no, Update::assign, values);
}

template struct Panel<double>;
template struct Panel<Complex>;

}  // namespace eddy2d
