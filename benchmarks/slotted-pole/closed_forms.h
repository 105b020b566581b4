#pragma once

// Conductors in an axial field of 1 A/m peak, for 1 m of depth. Inside each, laplace(H) = k^2 H with
// k^2 = j omega mu sigma.

#include <vector>

#include "base/numbers.h"

namespace eddy2d::axial {

struct Substance {
  double conductivity = 0;
  double relative_permeability = 1;

  [[nodiscard]] double permeability() const { return mu0 * relative_permeability; }
  [[nodiscard]] Complex wave_number(double frequency) const;
};

/// The mean power that enters through an outline around this flux, by Faraday's law and Poynting's theorem.
double loss_of(Complex flux, double frequency);

/// Through a strip, 1 m wide, of an endless slab.
Complex slab_flux(Substance substance, double thickness, double frequency);

/// Through a rectangular bar, by its Fourier series.
Complex bar_flux(Substance substance, double width, double height, double frequency);

/// ber(x) + j bei(x)
Complex kelvin(double x);

/// The field at `r` in a solid cylinder, as Ramo, Whinnery and Van Duzer write it with Kelvin functions.
Complex cylinder_field(Substance substance, double radius, double r, double frequency);

struct Layer {
  double outer_radius = 0;
  Substance substance;
};

struct LayeredCylinder {
  Complex flux;
  Complex centre_field;
  std::vector<double> losses;  ///< of each layer
};

/// Concentric layers from the axis outwards, any of which may be an insulator: a rod, a tube, nested tubes.
LayeredCylinder layered_cylinder(const std::vector<Layer>& layers, double frequency);

}  // namespace eddy2d::axial
