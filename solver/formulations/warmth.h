#pragma once

// The field's equation learns the temperature through the memory of a heated material.

#include <span>

#include "fem/field.h"
#include "input/case/case.h"

namespace eddy2d {

/// What the temperature at a point does to a region's material. All but the first are factors.
struct Warmth {
  static constexpr int size = 4;  ///< in the memory

  double temperature = 0;
  double resistivity = 1;
  double magnetism = 1;  ///< on the permeability; with a curve, on the polarisation
  double eddy_drag = 1;

  static Warmth from(const double* memory) { return {memory[0], memory[1], memory[2], memory[3]}; }
  void write(std::span<double> memory) const {
    std::ranges::copy(std::array{temperature, resistivity, magnetism, eddy_drag}, memory.begin());
  }
};

/// The region must be heated.
Warmth warmth_at(const Region& region, const Problem& problem, double temperature);

/// Between quadrature points only the temperature is smooth enough to interpolate.
inline Warmth warmth_of(const Region& region, const Problem& problem, const State& state) {
  if (!region.material.thermal || state.memory.empty()) return {};
  const std::span<const double> memory = state.memory;
  return state.has_own_memory ? Warmth::from(memory.data()) : warmth_at(region, problem, memory[0]);
}

/// Empty where no heat is conducted.
inline std::optional<double> temperature_of(const Region& region, const State& state) {
  return region.material.thermal && !state.memory.empty() ? std::optional(state.memory[0]) : std::nullopt;
}

}  // namespace eddy2d
