#pragma once

#include <cmath>

namespace eddy2d {

/// `diffusivity` is 1 / (mu sigma), and `rate` an angular frequency or its like.
inline double skin_depth_at(double rate, double diffusivity) { return std::sqrt(2 * diffusivity / rate); }

}  // namespace eddy2d
