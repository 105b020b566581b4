#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/errors.h"

namespace eddy2d {

/// Something in a script that could run a program or write a file.
struct Hazard {
  Location where;
  std::string what;
};

/// What Gmsh would run on opening a file: the script itself, those that it includes or merges, and the option
/// files beside any of them.
struct ScriptSurvey {
  std::set<std::string> words;  ///< outside comments and strings
  /// False if a script computes the name of a file that it loads.
  bool complete = true;
  std::optional<Hazard> hazard;  ///< the first
  std::vector<std::string> warnings;

  [[nodiscard]] bool may_use(const std::string& name) const { return !complete || words.contains(name); }
};

/// Throws an InputError for files that Gmsh would misread, or that are beyond the limits.
ScriptSurvey survey_scripts(const std::filesystem::path& file);

/// Whether Gmsh would read the file as a mesh. It runs what it does not recognise as a script.
bool starts_like_a_mesh(const std::filesystem::path& file);

}  // namespace eddy2d
