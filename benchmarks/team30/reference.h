#pragma once

// The three-phase motor of TEAM Workshop problem 30a, per metre of length.

#include <array>

namespace eddy2d {

struct Team30Point {
  double speed = 0;  ///< rad/s
  double torque = 0;
  double voltage = 0;  ///< RMS, in one turn of a phase
  double rotor_loss = 0;
  double steel_loss = 0;
};

/// K. Davey, "Induction Motor Analyses: International TEAM Workshop Problem 30".
inline constexpr std::array<Team30Point, 7> team30_table = {{{0, 3.825857, 0.637157, 1455.644, 17.40541},
                                                             {200, 6.505013, 0.845368, 1179.541, 16.98615},
                                                             {400, -3.89264, 1.477981, 120.0092, 1.383889},
                                                             {600, -5.75939, 0.76176, 1314.613, 17.87566},
                                                             {800, -3.59076, 0.617891, 1548.24, 16.88702},
                                                             {1000, -2.70051, 0.575699, 1710.686, 14.32059},
                                                             {1200, -2.24996, 0.556196, 1878.926, 12.01166}}};

/// The same quantities from a Fourier series in the angle, which has more digits than the table.
Team30Point team30_series(double speed);

}  // namespace eddy2d
