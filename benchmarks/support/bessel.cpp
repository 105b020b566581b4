#include "benchmarks/support/bessel.h"

#include <acb_hypgeom.h>

namespace eddy2d {
namespace {

class Ball {
 public:
  explicit Ball(Complex value = 0) {
    acb_init(ball);
    acb_set_d_d(ball, value.real(), value.imag());
  }
  Ball(const Ball&) = delete;
  Ball& operator=(const Ball&) = delete;
  ~Ball() { acb_clear(ball); }

  acb_t ball;
};

/// Raises the working precision until Arb vouches for every bit of a double.
Complex evaluate(void (*function)(acb_t, const acb_t, const acb_t, slong), double order, Complex z) {
  Ball result;
  for (slong precision = 128; precision <= 65536; precision *= 2) {
    function(result.ball, Ball(order).ball, Ball(z).ball, precision);
    if (acb_rel_accuracy_bits(result.ball) < 56) continue;
    return {arf_get_d(arb_midref(acb_realref(result.ball)), ARF_RND_NEAR),
            arf_get_d(arb_midref(acb_imagref(result.ball)), ARF_RND_NEAR)};
  }
  throw std::domain_error("a Bessel function could not be evaluated");
}

}  // namespace

Complex bessel_j(double order, Complex z) { return evaluate(acb_hypgeom_bessel_j, order, z); }
Complex scaled_bessel_i(double order, Complex z) { return evaluate(acb_hypgeom_bessel_i_scaled, order, z); }
Complex scaled_bessel_k(double order, Complex z) { return evaluate(acb_hypgeom_bessel_k_scaled, order, z); }

double bessel_j_zero(double order, int n) {
  double x = (n + order / 2 - 0.25) * pi;
  for (int iteration = 0; iteration < 6; ++iteration) {
    const double j = std::cyl_bessel_j(order, x);
    x -= j / (order * j / x - std::cyl_bessel_j(order + 1, x));
  }
  return x;
}

}  // namespace eddy2d
