#pragma once

#include <string>
#include <string_view>

namespace eddy2d {

/// The same for messages that only their numbers tell apart, as a warning at many points of a sweep. Names in
/// quotes stay whole.
inline std::string wording_of(std::string_view message) {
  std::string words;
  bool is_in_name = false;
  for (const char letter : message) {
    is_in_name = is_in_name != (letter == '\'' && (is_in_name || words.ends_with(' ')));
    if (is_in_name || std::string_view("0123456789.e+-").find(letter) == std::string_view::npos)
      words += letter;
  }
  return words;
}

}  // namespace eddy2d
