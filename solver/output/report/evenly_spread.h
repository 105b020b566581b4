#pragma once

#include <algorithm>
#include <cmath>
#include <set>

namespace eddy2d {

/// Some of the indices below `count`: the last, the first if there is room, and others between.
inline std::set<int> evenly_spread(int count, int most) {
  std::set<int> picked{count - 1};
  for (int i = 0; i + 1 < std::min(count, most); ++i)
    picked.insert(static_cast<int>(std::lround(1.0 * i * (count - 1) / (std::min(count, most) - 1))));
  return picked;
}

}  // namespace eddy2d
