#include "input/toml/toml_writing.h"

#include <fmt/core.h>

namespace eddy2d {

std::string toml_quoted(const std::string& text) {
  std::string toml = "\"";
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < ' ' || letter == '\x7f') {
      toml += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      toml += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
  }
  return toml + '"';
}

std::string toml_key(const std::string& name) {
  const bool is_bare =
      !name.empty() &&
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") ==
          std::string::npos;
  return is_bare ? name : toml_quoted(name);
}

}  // namespace eddy2d
