#pragma once

#include <vector>

#include "base/numbers.h"

namespace eddy2d {

/// A number computed from a meter's integrals, with its derivative with respect to each of them.
/// A small change of it is the sum of factor times change of integral, or the real part of that sum.
struct Measure {
  struct Term {
    int integral = 0;
    Complex factor;
  };

  Complex value;
  std::vector<Term> terms;
  bool is_real_part = false;
};

Measure constant(Complex value);
Measure operator+(Measure a, const Measure& b);
Measure operator-(const Measure& a, const Measure& b);
Measure operator*(Complex factor, Measure a);
/// Both must be real parts, or neither.
Measure operator*(const Measure& a, const Measure& b);
Measure operator/(const Measure& a, const Measure& b);
Measure& operator+=(Measure& a, const Measure& b);

Measure real_part(Measure a);
Measure imaginary_part(const Measure& a);
Measure magnitude(Measure a);
/// Of a real part that is not negative.
Measure square_root(const Measure& a);
/// Re(a conj(b))
Measure real_product(const Measure& a, const Measure& b);

}  // namespace eddy2d
