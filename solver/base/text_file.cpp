#include "base/text_file.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <fstream>
#include <optional>

namespace eddy2d {
namespace {

constexpr std::uintmax_t largest_text_file = 64 << 20;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  const bool failed = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (failed) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::optional<std::string> decode(const std::string& bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0'))
    return to_utf8(bytes, "UTF-16LE");
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return to_utf8(bytes, "UTF-16BE");
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  return to_utf8(bytes, "CP1252");
}

std::string with_line_feeds(const std::string& text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (text[i + 1] != '\n') {
      plain += '\n';
    }
  }
  return plain;
}

}  // namespace

void require_readable(const std::filesystem::path& file, const Location& named_at) {
  std::error_code fault;
  if (!std::filesystem::exists(file, fault)) {
    throw InputError(named_at, fmt::format("there is no file '{}'", file.string()));
  }
  if (!std::filesystem::is_regular_file(file, fault) || !std::ifstream(file)) {
    throw InputError(named_at, fmt::format("'{}' cannot be read as a file", file.string()));
  }
}

std::string read_text_file(const std::filesystem::path& file, const Location& named_at) {
  require_readable(file, named_at);
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (size > largest_text_file) {
    throw InputError({file.string()},
                     fmt::format("a text file may hold {} MiB at most", largest_text_file >> 20));
  }
  std::string bytes(size, '\0');
  std::ifstream(file, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size));
  std::optional<std::string> text = decode(bytes);
  if (!text || text->find('\0') != std::string::npos)
    throw InputError({file.string()}, "this is not text in a known encoding; save it as UTF-8");
  const std::string byte_order_mark = "\xEF\xBB\xBF";
  if (text->starts_with(byte_order_mark)) text->erase(0, byte_order_mark.size());
  return with_line_feeds(*text);
}

}  // namespace eddy2d
