#pragma once

#include <span>
#include <vector>

#include "base/vec2.h"

namespace eddy2d {

/// The `degree + 1` Chebyshev-Lobatto points of [0, 1], rising.
std::vector<double> chebyshev_points(int degree);

/// The coefficients, in powers of 2 s - 1, of the polynomial that has `values` at the points `s`.
std::vector<Vec2> interpolate(std::span<const double> s, std::vector<Vec2> values);

struct CurvePoint {
  Vec2 position;
  Vec2 derivative;  ///< with respect to s
};

inline CurvePoint evaluate_polynomial(std::span<const Vec2> coefficients, double s) {
  const double z = 2 * s - 1;
  CurvePoint point;
  for (int power = count_of(coefficients) - 1; power >= 0; --power) {
    point.derivative = z * point.derivative + point.position;
    point.position = z * point.position + coefficients[power];
  }
  point.derivative = 2 * point.derivative;
  return point;
}

}  // namespace eddy2d
