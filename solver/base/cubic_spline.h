#pragma once

// The textbook interpolating cubic spline, by Gaussian elimination of its tridiagonal equations.

#include <optional>
#include <vector>

#include "base/numbers.h"

namespace eddy2d {

/// The slopes at two or more rising `knots`. An end whose slope is not given has no curvature.
template <class Value>
std::vector<Value> spline_slopes(const std::vector<double>& knots, const std::vector<Value>& values,
                                 std::optional<Value> first = {}, std::optional<Value> last = {}) {
  const int end = count_of(knots) - 1;
  std::vector<Value> slopes(knots.size());
  std::vector<double> above(knots.size(), 0);
  for (int i = 0; i <= end; ++i) {
    if (const std::optional<Value>& given = i == 0 ? first : last; given && (i == 0 || i == end)) {
      slopes[i] = *given;
      continue;
    }
    const double before = i == 0 ? 0 : 1 / (knots[i] - knots[i - 1]);
    const double after = i == end ? 0 : 1 / (knots[i + 1] - knots[i]);
    const int previous = std::max(i - 1, 0);
    const double pivot = 2 * (before + after) - before * above[previous];
    above[i] = after / pivot;
    slopes[i] = (3 * square(before) * (values[i] - values[previous]) +
                 3 * square(after) * (values[std::min(i + 1, end)] - values[i]) - before * slopes[previous]) /
                pivot;
  }
  for (int i = end - 1; i >= 0; --i) slopes[i] = slopes[i] - above[i] * slopes[i + 1];
  return slopes;
}

}  // namespace eddy2d
