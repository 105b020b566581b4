#include "benchmarks/motion/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {

Phase follow(Phase start, const std::function<double(Phase)>& acceleration, double time) {
  constexpr int steps = 4000;
  const auto moved = [](Phase from, Phase rate, double by) {
    return Phase{from.position + by * rate.position, from.velocity + by * rate.velocity};
  };
  const auto rate_at = [&](Phase at) { return Phase{at.velocity, acceleration(at)}; };
  const double h = time / steps;
  for (int step = 0; step < steps; ++step) {
    const Phase a = rate_at(start);
    const Phase b = rate_at(moved(start, a, h / 2));
    const Phase c = rate_at(moved(start, b, h / 2));
    const Phase d = rate_at(moved(start, c, h));
    start = moved(moved(moved(moved(start, a, h / 6), b, h / 3), c, h / 3), d, h / 6);
  }
  return start;
}

double RoundMagnet::moment() const { return remanence / mu0 * pi * square(radius) * depth; }

double RoundMagnet::drag(double omega, double bore, double outside, double conductivity) const {
  const Complex k = std::sqrt(Complex(0, omega * mu0 * conductivity));
  const Complex inner = k * bore;
  const Complex outer = k * outside;
  const Complex echo =
      std::exp(2.0 * (inner - outer)) * scaled_bessel_k(0, outer) / scaled_bessel_i(0, outer);
  const Complex at_bore = 2.0 * (scaled_bessel_k(1, inner) + echo * scaled_bessel_i(1, inner)) /
                          (inner * (scaled_bessel_k(2, inner) - echo * scaled_bessel_i(2, inner)));
  return -moment() * remanence * square(radius / bore) / 2 * at_bore.imag();
}

}  // namespace eddy2d
