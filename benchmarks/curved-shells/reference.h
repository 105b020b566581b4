#pragma once

#include "base/numbers.h"

namespace eddy2d {

/// A thin cylindrical or spherical shell in air.
struct CurvedShell {
  double radius = 0;
  double conductance = 0;  ///< conductivity times thickness

  /// Of the currents that a uniform transverse field drives in a cylinder.
  [[nodiscard]] double cylinder_time_constant() const { return mu0 * conductance * radius / 2; }
  /// Of the spherical harmonic of this degree.
  [[nodiscard]] double sphere_time_constant(int degree) const {
    return mu0 * conductance * radius / (2 * degree + 1);
  }
  /// b_x + j b_y inside a cylinder that spins in a steady `field` along x.
  [[nodiscard]] Complex field_inside(double field, double spin) const;
  /// On one metre of it.
  [[nodiscard]] double torque(double field, double spin) const;
  /// A on a tube inside a stator of ideal iron, for a travelling current sheet of 1 A/m on the stator.
  [[nodiscard]] Complex tube_potential(double stator_radius, double wavenumber, double slip_frequency) const;
};

}  // namespace eddy2d
