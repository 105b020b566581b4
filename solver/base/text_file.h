#pragma once

#include <filesystem>
#include <string>

#include "base/errors.h"

namespace eddy2d {

/// Throws unless `file` is a regular file that can be read. `named_at` is where the user named it.
void require_readable(const std::filesystem::path& file, const Location& named_at);

/// The file's text in UTF-8 with plain line feeds. Reads UTF-8 and UTF-16, and otherwise Windows-1252.
std::string read_text_file(const std::filesystem::path& file, const Location& named_at);

}  // namespace eddy2d
