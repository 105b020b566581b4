// Every layer is a ring, so each harmonic A(r) exp(-j m theta) of the winding is solved alone. The ratio
// r A' / (mu_r A), here called the slope, is continuous from ring to ring. Phasors are RMS.

#include "benchmarks/team30/reference.h"

#include "benchmarks/support/bessel.h"
#include "benchmarks/transfer-relations/reference.h"

namespace eddy2d {
namespace {

constexpr double core_radius = 0.02;
constexpr double rotor_radius = 0.03;
constexpr double winding_inner = 0.032;
constexpr double winding_outer = 0.052;
constexpr double stator_outer = 0.057;
constexpr double steel_permeability = 30;
constexpr double steel_conductivity = 1.6e6;
constexpr double aluminium_conductivity = 3.72e7;
constexpr double current_density = 3.1e6;
constexpr double half_side = pi / 8;
constexpr double omega = 2 * pi * 60;

/// Higher harmonics induce too little in the rotor to matter, and their Bessel functions underflow.
constexpr int highest_in_rotor = 100;
/// The voltage's terms fall as 1 / m^4.
constexpr int highest = 6000;

/// The slope beyond a ring that does not conduct, `span` being the logarithm of its ratio of radii.
Complex slope_beyond(Complex slope, double order, double permeability, double span) {
  const Complex start = permeability * slope / order;
  const double t = std::tanh(order * span);
  return order / permeability * (t + start) / (1.0 + start * t);
}

struct Rotor {
  Complex slope;
  Complex core_slope;
  Complex core_share;  ///< A on the core over A on the rotor's surface
};

Rotor rotor_under(double order, double slip_frequency) {
  const Complex z =
      core_radius * std::sqrt(Complex(0, mu0 * steel_permeability * steel_conductivity * slip_frequency));
  const Complex core_slope =
      (order + z * scaled_bessel_i(order + 1, z) / scaled_bessel_i(order, z)) / steel_permeability;
  const MovingLayer sleeve{LayerShape::rotating_cylinder,
                           core_radius,
                           rotor_radius,
                           aluminium_conductivity,
                           1,
                           order,
                           slip_frequency};
  // The core acts on the sleeve as a sheet in proportion to A on it.
  const Complex load = -core_slope / (mu0 * core_radius);
  const FaceValues from_inside = sleeve.potentials({1, 0});
  const FaceValues from_outside = sleeve.potentials({0, 1});
  const Complex on_core = from_outside.inner / (1.0 - load * from_inside.inner);
  const Complex on_surface = from_outside.outer + load * on_core * from_inside.outer;
  return {mu0 * rotor_radius / on_surface, core_slope, on_core / on_surface};
}

struct WindingPotential {
  Complex at_inner_edge;
  Complex radial_mean;
};

/// In the winding's ring, A = p r^2 + rising (r / outer)^n + falling (inner / r)^n.
WindingPotential winding_potential(double n, double density, Complex inner_slope) {
  const Complex outer_slope = slope_beyond(-n, n, steel_permeability, std::log(winding_outer / stator_outer));
  const double p = mu0 * density / (square(n) - 4);
  const double decay = std::pow(winding_inner / winding_outer, n);
  const double inner2 = square(winding_inner);
  const double outer2 = square(winding_outer);
  // Each edge ties the solution that is largest on it to the other one and to the source.
  const Complex inner_echo = decay * (n - inner_slope) / (n + inner_slope);
  const Complex inner_drive = p * inner2 * (2.0 - inner_slope) / (n + inner_slope);
  const Complex outer_echo = decay * (n + outer_slope) / (n - outer_slope);
  const Complex outer_drive = p * outer2 * (outer_slope - 2.0) / (n - outer_slope);
  const Complex rising = (outer_drive + outer_echo * inner_drive) / (1.0 - outer_echo * inner_echo);
  const Complex falling = inner_drive + inner_echo * rising;
  const Complex integral = p * (square(outer2) - square(inner2)) / 4 +
                           rising * (outer2 - inner2 * decay) / (n + 2) +
                           falling * (inner2 - outer2 * decay) / (n - 2);
  return {p * inner2 + rising * decay + falling, 2.0 * integral / (outer2 - inner2)};
}

}  // namespace

Team30Point team30_series(double speed) {
  const double gap_span = std::log(winding_inner / rotor_radius);
  Team30Point sum{.speed = speed};
  Complex flux_linkage;
  // Six sides, each 60 degrees behind the last, leave the harmonics 1, -5, 7, -11 and so on.
  for (int m = 1 - highest; m < highest; m += 6) {
    const double order = std::abs(m);
    const double slip_frequency = omega - m * speed;
    const bool reaches_rotor = order <= highest_in_rotor;
    const Rotor rotor = reaches_rotor ? rotor_under(order, slip_frequency) : Rotor{order, 0, 0};
    const double spread = std::sin(m * half_side) / (m * half_side);
    const WindingPotential winding = winding_potential(order, current_density * 6 * half_side / pi * spread,
                                                       slope_beyond(rotor.slope, order, 1, gap_span));
    flux_linkage += 2 * spread * winding.radial_mean;
    if (!reaches_rotor) continue;

    const Complex on_rotor = winding.at_inner_edge / (std::cosh(order * gap_span) +
                                                      rotor.slope / order * std::sinh(order * gap_span));
    const double weight = 2 * pi * std::norm(on_rotor) / mu0;
    sum.torque += m * weight * rotor.slope.imag();
    sum.rotor_loss += slip_frequency * weight * rotor.slope.imag();
    sum.steel_loss += slip_frequency * weight * std::norm(rotor.core_share) * rotor.core_slope.imag();
  }
  sum.voltage = omega * std::abs(flux_linkage);
  return sum;
}

}  // namespace eddy2d
