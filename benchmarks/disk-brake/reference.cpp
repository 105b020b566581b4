#include "benchmarks/disk-brake/reference.h"

#include "benchmarks/support/bessel.h"

namespace eddy2d {

double DiskBrake::stream_function(Vec2 point) const {
  const Vec2 from_pole = point - Vec2{offset, 0};
  const Vec2 from_image = point - Vec2{square(disk_radius) / offset, 0};
  return speed * conductance * flux() * offset * point.y / (2 * pi) *
         (1 / std::max(dot(from_pole, from_pole), square(pole_radius)) -
          square(disk_radius / offset) / dot(from_image, from_image));
}

double DiskBrake::torque(double second) const {
  const double a = square(pole_radius);
  const double c = square(offset);
  const double rim = square(disk_radius);
  const double own = 1 - rim * a / square(rim - c);
  const double mutual = rim * a / square(rim + c) - a / (4 * c);
  return speed * conductance * square(flux()) * c / (2 * pi * a) *
         ((1 + square(second)) * own + 2 * second * mutual);
}

double DiskBrake::motional_reluctance(double gap) const {
  const double a = square(pole_radius);
  const double c = square(offset);
  const double rim = square(disk_radius);
  const double near_rim = 1 - 2 * a * rim * (rim + c) / (c * square(rim - c)) -
                          2 * square(rim / c) * std::log1p(-c * a / square(rim - c));
  return mu0 * square(speed * conductance) * c * near_rim / (16 * pi * gap);
}

double DiskBrake::electromagnet_torque(double gap, double yoke_reluctance) const {
  return torque() / square(1 + square(speed / peak_speed(gap, yoke_reluctance)) / 3);
}

double DiskBrake::peak_speed(double gap, double yoke_reluctance) const {
  const double reluctance = gap / (mu0 * pi * square(pole_radius)) + yoke_reluctance;
  return speed * std::sqrt(reluctance / (3 * motional_reluctance(gap)));
}

double DiskBrake::torque_under_wide_poles(double gap) const {
  const Complex z = disk_radius * std::sqrt(Complex(0, mu0 * conductance * speed / gap));
  return pi * square(disk_radius * applied_field) * gap / mu0 *
         (z * scaled_bessel_i(2, z) / scaled_bessel_i(1, z)).real() / std::norm(z);
}

}  // namespace eddy2d
