#pragma once

#include <filesystem>
#include <string>

namespace eddy2d {

/// The benchmark cases, with their titles.
std::string example_list();

/// Copies one case and the files that it names into `folder`, and returns the copy. Overwrites nothing.
std::filesystem::path copy_example(const std::string& name, const std::filesystem::path& folder);

}  // namespace eddy2d
