#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace eddy2d {

/// Writes each text under its name. Throws an InputError, and writes none, if another file is in the way of
/// one.
void write_new_files(const std::map<std::string, std::string>& texts, const std::filesystem::path& folder);

}  // namespace eddy2d
