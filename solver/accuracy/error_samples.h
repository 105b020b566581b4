#pragma once

#include <cstring>
#include <vector>

#include "base/lanes.h"
#include "fem/assembly/surplus.h"

namespace eddy2d {

/// So many independent samples give a spread to about 1 / sqrt(2 * 16), or a fifth. Each is a right-hand
/// side.
inline constexpr int sample_count = 16;

/// Of `sample_count` values, in the registers that the caller has.
[[gnu::always_inline]] inline void add_multiple(double factor, const Complex* from, Complex* to) {
#pragma GCC unroll 8
  for (int k = 0; k < sample_count; k += lane_count / 2) {
    Lanes term;
    Lanes sum;
    std::memcpy(&term, from + k, sizeof term);
    std::memcpy(&sum, to + k, sizeof sum);
    sum += factor * term;
    std::memcpy(static_cast<void*>(to + k), &sum, sizeof sum);
  }
}

/// What the orders beyond a cell's highest hold, over what that one holds, in a product of two fields.
struct Remainder {
  double with_adjoint = 0;
  double with_itself = 0;
  bool is_singular = false;
};

Remainder remainder_of(const Cell& cell, const Surplus& surplus, const std::vector<double>& exponents);

/// How large the orders beyond the highest make the solution's value and its two derivatives within a cell.
std::array<double, lumped_slot> pointwise_errors(int order, const CellMetric& metric, const Surplus& surplus,
                                                 double rate_size);

/// Random residuals, one in each row, with the size and the shape of what the grid cannot resolve of `u`.
/// The same input gives the same residuals. `rate` is j omega, or its like in a transient.
Vectors sample_residuals(const Space& space, const std::vector<CellMetric>& metrics, const Vector& u,
                         const std::vector<Surplus>& surpluses, const std::vector<Remainder>& remainders,
                         Complex rate);

}  // namespace eddy2d
