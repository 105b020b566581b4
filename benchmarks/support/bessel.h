#pragma once

// Bessel functions of complex argument, from Arb. The scaled ones stay finite for thin skins.

#include "base/numbers.h"

namespace eddy2d {

Complex bessel_j(double order, Complex z);
/// exp(-z) I(z)
Complex scaled_bessel_i(double order, Complex z);
/// exp(z) K(z)
Complex scaled_bessel_k(double order, Complex z);
/// The n-th positive zero of J, counted from 1, for orders up to 2.
double bessel_j_zero(double order, int n);

}  // namespace eddy2d
