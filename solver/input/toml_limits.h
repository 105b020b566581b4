#pragma once

#include <string>

namespace eddy2d {

/// Throws an InputError if TOML text would exhaust its parser's stack or memory. `source` names the file.
void check_toml_limits(const std::string& text, const std::string& source);

}  // namespace eddy2d
