#include "import/plain_text.h"

#include <charconv>
#include <cmath>

#include "base/limits.h"

namespace eddy2d {

std::string_view without_margins(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    // The last is the mark with which DOS ends a file.
    for (const std::string_view space : {" ", "\t", "\xC2\xA0", "\x1A"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string in_capitals(std::string_view text) {
  std::string capitals(text);
  for (char& letter : capitals) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return capitals;
}

std::optional<double> number_in(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (fault != std::errc() || end != text.data() + text.size() ||
      !(std::abs(number) <= limits::data_magnitude))
    return std::nullopt;
  return std::abs(number) < 1 / limits::data_magnitude ? 0 : number;
}

std::string excerpt_of(std::string_view text) {
  std::size_t size = 40;
  if (text.size() <= size) return std::string(text);
  while (size > 0 && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80) --size;
  return std::string(text.substr(0, size)) + "...";
}

std::optional<std::string_view> TextLines::next() {
  if (rest_.empty()) return std::nullopt;
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
  ++where_.line;
  return without_margins(line);
}

std::optional<std::string_view> TextLines::next_filled() {
  std::optional<std::string_view> line = next();
  while (line && line->empty()) line = next();
  return line;
}

}  // namespace eddy2d
