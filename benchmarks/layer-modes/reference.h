#pragma once

// The modes of a non-magnetic layer 0 < x < thickness on ideal iron, which faces ideal iron across a gap.
// In the layer they go as cos(beta x) exp(-j k y).

#include <vector>

namespace eddy2d {

struct LayerMode {
  double k = 0;
  int index = 0;  ///< the number of nodes across the layer
  double beta = 0;
};

/// The root of beta tan(beta thickness) = k tanh(k gap).
LayerMode layer_mode(double thickness, double gap, double k, int index);

/// The modes with the wavenumbers k, k + k_step, and so on; the slowest first.
std::vector<LayerMode> slowest_layer_modes(double thickness, double gap, double k, double k_step, int count);

}  // namespace eddy2d
