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

/// Without the library's care for infinities, which keeps loops from being vectorised.
constexpr double times(double a, double b) { return a * b; }
constexpr Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

template <class Container>
int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace eddy2d
