#pragma once

// The pole of J. R. Brauer, Magnetic Actuators and Sensors, chapter 8, and what its Table 8.1 prints.

#include <array>

#include "benchmarks/slotted-pole/closed_forms.h"

namespace eddy2d::brauer {

inline constexpr axial::Substance steel{2e6, 2000};
inline constexpr double radius = 2.5e-3;
inline constexpr double frequency = 60;
inline constexpr double applied_field = 398.1;

/// What the table's percentages refer to, whatever the cuts.
inline double uncut_dc_reluctance() { return 1 / (steel.permeability() * pi * square(radius)); }

struct PrintedRow {
  const char* cuts;
  double loss;
  double reluctance_percent;
};

/// In the order of the sweep in slots.toml.
inline constexpr std::array<PrintedRow, 4> slotted_rows{{{"none", 0.481, 234.8},
                                                         {"4 slots", 0.411, 115.7},
                                                         {"8 slots", 0.198, 105.2},
                                                         {"36 slots", 0.021, 111.7}}};
inline constexpr PrintedRow spiral_row{"spiral (reconstruction)", 0.111, 100.5};

}  // namespace eddy2d::brauer
