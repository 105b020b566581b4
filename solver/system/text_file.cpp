#include "system/text_file.h"

#include <fmt/core.h>
#include <iconv.h>
#include <strings.h>

#include <algorithm>
#include <fstream>

#include "base/limits.h"

namespace eddy2d {
namespace {

const std::string byte_order_mark = "\xEF\xBB\xBF";

std::optional<std::string> converted(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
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

std::optional<std::string> to_utf8(const std::string& bytes, const char* encoding) {
  return converted(bytes, encoding, "UTF-8");
}

/// Null unless a mark or a zero byte shows which kind of UTF-16 this is.
const char* utf16_kind(const std::string& bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  return bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0') ? "UTF-16BE" : nullptr;
}

/// iconv lets UTF-8 beyond the last code point through, unless it has to convert it.
bool is_utf8(const std::string& bytes) { return converted(bytes, "UTF-8", "UTF-16LE").has_value(); }

/// Line by line, since text from elsewhere may have been pasted into a file in UTF-8.
std::string from_code_page(const std::string& bytes) {
  std::string text;
  for (std::size_t start = 0; start < bytes.size();) {
    const std::string line = bytes.substr(start, std::min(bytes.find('\n', start), bytes.size()) + 1 - start);
    start += line.size();
    if (is_ascii(line) || is_utf8(line)) {
      text += line;
    } else if (const auto windows = to_utf8(line, "CP1252")) {
      text += *windows;
    } else {
      // Windows-1252 lacks five bytes that other code pages use.
      text += to_utf8(line, "ISO-8859-1").value_or(line);
    }
  }
  return text;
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

bool has_extension(const std::filesystem::path& file, const char* extension) {
  return strcasecmp(file.extension().c_str(), extension) == 0;
}

bool is_ascii(const std::string& text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

bool is_utf16(const std::string& bytes) { return utf16_kind(bytes) != nullptr; }

std::optional<DecodedText> decode_text(const std::string& bytes) {
  const char* utf16 = utf16_kind(bytes);
  const bool is_guessed = utf16 == nullptr && !is_utf8(bytes);
  std::optional<std::string> text = bytes;
  if (utf16 != nullptr) text = to_utf8(bytes, utf16);
  if (is_guessed)
    text = from_code_page(bytes.substr(bytes.starts_with(byte_order_mark) ? byte_order_mark.size() : 0));
  if (!text || text->find('\0') != std::string::npos) return std::nullopt;
  if (text->starts_with(byte_order_mark)) text->erase(0, byte_order_mark.size());
  return DecodedText{with_line_feeds(*text), is_guessed};
}

std::string code_page_warning(const Location& where, const std::string& words) {
  return fmt::format(
      "{}: the file is not in UTF-8, so it is read as Windows-1252, which gives '{}'; if that is wrong, save "
      "the file as UTF-8",
      where.text(), words);
}

std::string first_bytes(const std::filesystem::path& file, std::uintmax_t most) {
  std::string bytes(std::min(std::filesystem::file_size(file), most), '\0');
  std::ifstream stream(file, std::ios::binary);
  bytes.resize(stream.read(bytes.data(), std::ssize(bytes)).gcount());
  if (stream.bad()) throw InputError({file.string()}, "reading this file failed");
  return bytes;
}

std::string read_bytes(const std::filesystem::path& file, const Location& named_at) {
  require_readable(file, named_at);
  if (std::filesystem::file_size(file) > limits::text_file_bytes) {
    throw InputError({file.string()},
                     fmt::format("a text file may hold {} MiB at most", limits::text_file_bytes >> 20));
  }
  return first_bytes(file, limits::text_file_bytes);
}

DecodedText read_and_decode(const std::filesystem::path& file, const Location& named_at) {
  std::optional<DecodedText> decoded = decode_text(read_bytes(file, named_at));
  if (!decoded) throw InputError({file.string()}, "this is not text in a known encoding; save it as UTF-8");
  return std::move(*decoded);
}

}  // namespace eddy2d
