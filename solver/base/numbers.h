#pragma once

#include <complex>
#include <limits>
#include <numbers>

namespace eddy2d {

using Complex = std::complex<double>;

inline constexpr double pi = std::numbers::pi;
inline constexpr double mu0 = 4e-7 * pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// An index that refers to nothing.
inline constexpr int none = -1;

constexpr double square(double x) { return x * x; }

template <class Container>
int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace eddy2d
