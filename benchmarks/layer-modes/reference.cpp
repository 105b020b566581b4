#include "benchmarks/layer-modes/reference.h"

#include <algorithm>

#include "base/numbers.h"

namespace eddy2d {

LayerMode layer_mode(double thickness, double gap, double k, int index) {
  double low = index * pi;
  double high = low + pi / 2;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (middle * std::tan(middle) < k * thickness * std::tanh(k * gap) ? low : high) = middle;
  }
  return {k, index, low / thickness};
}

std::vector<LayerMode> slowest_layer_modes(double thickness, double gap, double k, double k_step, int count) {
  std::vector<LayerMode> modes;
  for (int wave = 0; wave < count; ++wave) {
    for (int index = 0; index < count; ++index)
      modes.push_back(layer_mode(thickness, gap, k + wave * k_step, index));
  }
  std::sort(modes.begin(), modes.end(), [](const LayerMode& a, const LayerMode& b) {
    return std::hypot(a.k, a.beta) < std::hypot(b.k, b.beta);
  });
  modes.resize(count);
  return modes;
}

}  // namespace eddy2d
