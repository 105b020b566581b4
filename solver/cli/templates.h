#pragma once

// The case files that `eddy2d init` prints.

#include <string>

namespace eddy2d {

/// The lines that depend on the geometry.
struct TemplateParts {
  std::string mesh_keys = "unit = \"mm\"  # CHECK THIS: m, cm, mm, um or in\n";
  std::string regions;
  std::string boundaries;
  std::string some_region;  ///< its name, for the examples
};

std::string filled_template(const std::string& mesh_file, const TemplateParts& parts);

/// With a region for each face of a DXF drawing. It writes a picture of those into the current folder.
std::string drawing_template(const std::string& drawing_file);

}  // namespace eddy2d
