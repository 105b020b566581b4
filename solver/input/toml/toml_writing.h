#pragma once

#include <string>

namespace eddy2d {

/// Any text, as a TOML string.
std::string toml_quoted(const std::string& text);
/// In quotes only if it needs them.
std::string toml_key(const std::string& name);

}  // namespace eddy2d
