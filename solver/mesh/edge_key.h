#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>

namespace eddy2d {

/// Names the edge between two vertices, whichever comes first.
constexpr std::uint64_t edge_key(int a, int b) {
  return static_cast<std::uint64_t>(std::min(a, b)) << 32U | static_cast<std::uint32_t>(std::max(a, b));
}

template <class Value>
using EdgeMap = std::unordered_map<std::uint64_t, Value>;

}  // namespace eddy2d
