#pragma once

// Numbers as compact text, which page/unpack.js reads.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace eddy2d {

std::string base64(std::string_view bytes);

/// Each number less the one `stride` before it, in a variable number of bytes; deflated, and in base 64.
std::string packed(const std::vector<std::int32_t>& numbers, int stride = 1);

}  // namespace eddy2d
