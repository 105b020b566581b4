#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "base/errors.h"

namespace eddy2d {

/// Throws unless `file` is a regular file that can be read. `named_at` is where the user named it.
void require_readable(const std::filesystem::path& file, const Location& named_at);

/// In any case of letters. `extension` has its dot.
bool has_extension(const std::filesystem::path& file, const char* extension);

bool is_ascii(const std::string& text);
bool is_utf16(const std::string& bytes);

/// Text in UTF-8 with plain line feeds.
struct DecodedText {
  std::string text;
  /// It was not Unicode, and nothing in a file says which code page it is in.
  bool is_code_page_guessed = false;
};

/// Reads UTF-8 and UTF-16, and otherwise Windows-1252. Empty if the bytes are no text.
std::optional<DecodedText> decode_text(const std::string& bytes);

/// What to tell the user of `words` that were decoded by a guess.
std::string code_page_warning(const Location& where, const std::string& words);

/// All the bytes of a file, or the first `most` of them.
std::string first_bytes(const std::filesystem::path& file, std::uintmax_t most);

/// The bytes of a file that is within the size limit for text.
std::string read_bytes(const std::filesystem::path& file, const Location& named_at);

DecodedText read_and_decode(const std::filesystem::path& file, const Location& named_at);

inline std::string read_text_file(const std::filesystem::path& file, const Location& named_at) {
  return read_and_decode(file, named_at).text;
}

}  // namespace eddy2d
