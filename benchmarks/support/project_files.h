#pragma once

#include <filesystem>

namespace eddy2d {

/// A file of the source tree, such as "meshes/rectangle.geo".
std::filesystem::path project_file(const std::filesystem::path& relative);

}  // namespace eddy2d
