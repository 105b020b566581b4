#include "benchmarks/spinning-shells/reference.h"

#include <Eigen/LU>
#include <cmath>

namespace eddy2d {
namespace {

/// The cosines along the cylinder, for each sine along the tube.
constexpr int cosines_per_sine = 60;
/// Beyond this argument Bessel functions near overflow, and two terms of their asymptotic series give ten
/// digits.
constexpr double large_argument = 200;

double slope_of_i1(double x) { return std::cyl_bessel_i(0, x) - std::cyl_bessel_i(1, x) / x; }
double slope_of_k1(double x) { return -std::cyl_bessel_k(0, x) - std::cyl_bessel_k(1, x) / x; }

/// The radial flux density on the radius a, of a stream function cos(k y) cos(phi) there, within a wall at b.
double own_flux(double k, double a, double b) {
  if (k == 0) return mu0 * (a * a - b * b) / (2 * a * b * b);
  if (k * a > large_argument) return -mu0 * k / 2 * (1 + 1 / (8 * square(k * a)));
  const double reflected = k * b > 3 * large_argument ? 0 : slope_of_k1(k * b) / slope_of_i1(k * b);
  return mu0 * a * k * k * slope_of_i1(k * a) * (slope_of_k1(k * a) - reflected * slope_of_i1(k * a));
}

/// The integral of exp(j k s) from 0 to `length`.
Complex wave_integral(double k, double length) {
  const double half = k * length / 2;
  return std::polar(length, half) * (half == 0 ? 1 : std::sin(half) / half);
}

}  // namespace

Complex CoredSphere::inner_ratio(double slip) const {
  return 3 * relative_permeability /
         Complex(2 + relative_permeability, slip * mu0 * relative_permeability * conductance * radius);
}

double CoredSphere::loss(double field, double slip) const {
  return 2 * pi / 3 * conductance * std::pow(radius, 4) * std::norm(slip * field * inner_ratio(slip));
}

EnclosedTube::Answer EnclosedTube::spinning(double field, double spin, int sines) const {
  const int cosines = cosines_per_sine * sines;
  const double start = (height - length) / 2 + offset;
  // The integrals of each sine, and of its slope, against each cosine.
  Eigen::MatrixXd overlaps(cosines, sines);
  Eigen::MatrixXd slopes(cosines, sines);
  Eigen::VectorXd fluxes(cosines);
  for (int m = 0; m < cosines; ++m) {
    const double k = m * pi / height;
    fluxes[m] = (m == 0 ? 1 : 2) / height * own_flux(k, radius, wall_radius);
    for (int n = 0; n < sines; ++n) {
      const double q = (n + 1) * pi / length;
      const Complex against = std::polar(0.5, k * start) * wave_integral(q + k, length) +
                              std::polar(0.5, -k * start) * wave_integral(q - k, length);
      overlaps(m, n) = against.imag();
      slopes(m, n) = q * against.real();
    }
  }
  Eigen::VectorXd resistances(sines);
  for (int n = 0; n < sines; ++n)
    resistances[n] = length / 2 * (square((n + 1) * pi / length) + 1 / square(radius)) / conductance;
  const Eigen::MatrixXd inductances = -overlaps.transpose() * (fluxes.asDiagonal() * overlaps);
  // With the real and the imaginary part of the stream function one after the other.
  Eigen::MatrixXd system(2 * sines, 2 * sines);
  system << resistances.asDiagonal().toDenseMatrix(), -spin * inductances, spin * inductances,
      resistances.asDiagonal().toDenseMatrix();
  Eigen::VectorXd load = Eigen::VectorXd::Zero(2 * sines);
  load.tail(sines) = spin * field * overlaps.row(0).transpose();
  const Eigen::VectorXd solution = system.partialPivLu().solve(load);
  // The force's terms oscillate and fall slowly, so the second half of its series is faded out.
  for (int m = cosines / 2; m < cosines; ++m) fluxes[m] *= square(std::sin(pi * m / cosines));
  Answer answer;
  for (const int first : {0, sines}) {
    const Eigen::VectorXd part = solution.segment(first, sines);
    answer.loss += pi * radius * part.dot(resistances.cwiseProduct(part));
    answer.force += pi * radius * (slopes * part).dot(fluxes.cwiseProduct(overlaps * part));
  }
  return answer;
}

}  // namespace eddy2d
