#pragma once

// The steel of soft-steel.csv by its formula, and a plate of it in one dimension. Nothing here uses the
// solver.

namespace eddy2d {

double soft_steel_b(double h);
/// The amplitude of the fundamental of B when H is sinusoidal.
double soft_steel_fundamental(double h);

struct SteelPlate {
  double half_thickness = 0;
  double conductivity = 0;
  double frequency = 0;
  double field = 0;  ///< the peak of H on the faces

  /// The mean loss per area of one face in the last of `cycles`, by explicit finite differences. The
  /// amplitude rises over the first cycle.
  [[nodiscard]] double true_loss(int cells, int cycles) const;
  /// The same with the effective permeability, by shooting from the middle.
  [[nodiscard]] double effective_loss() const;
};

}  // namespace eddy2d
