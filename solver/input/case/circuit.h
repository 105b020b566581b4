#pragma once

#include <array>
#include <string>
#include <vector>

#include "input/case/material.h"
#include "text/source.h"

namespace eddy2d {

/// Indices into a circuit's nodes. A positive current enters at the first.
using NodePair = std::array<int, 2>;

struct CircuitElement : Entry {
  enum class Kind { voltage, current, resistor, inductor, capacitor, timed_switch, diode };
  Kind kind = Kind::resistor;
  NodePair nodes{};
  Source source{};
  Expression value{};   ///< in ohms, H or F; of a switch or a diode, its resistance when it is on
  Expression closed{};  ///< not zero while a switch is
  double forward_voltage = 0;

  [[nodiscard]] bool can_block() const { return kind == Kind::timed_switch || kind == Kind::diode; }
  [[nodiscard]] bool varies() const { return can_block() || value.variables().time; }
  [[nodiscard]] bool has_source() const { return !source.is_zero(); }
};

/// By CircuitElement::Kind.
inline constexpr std::array element_kind_names{"voltage",   "current", "resistor", "inductor",
                                               "capacitor", "switch",  "diode"};

struct Circuit {
  std::vector<std::string> nodes;
  std::vector<CircuitElement> elements;
};

/// Windings in series or in parallel, which have results as one. The circuit joins them.
struct Connection : Entry {
  bool is_parallel = false;
  std::vector<int> windings;
  int supply = none;  ///< the circuit's element that drives it, if it has one of its own
};

/// Bars that two end rings join. Each connected piece of its regions is a bar.
struct Cage : Entry {
  std::vector<int> regions;
  // Of one ring, between two neighbouring bars.
  double ring_resistance = 0;
  double ring_inductance = 0;
};

}  // namespace eddy2d
