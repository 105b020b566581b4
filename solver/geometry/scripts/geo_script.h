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

/// A stretch of a script that names a file or a folder, relative to the script's own.
struct PathInScript {
  std::size_t start = 0;
  std::size_t size = 0;
  std::filesystem::path absolute;
};

struct LoadedFile {
  std::filesystem::path identity;
  std::filesystem::path named;  ///< for messages
  std::string text;
  bool is_mended = false;           ///< Gmsh cannot read the file itself, but only this text
  std::vector<PathInScript> paths;  ///< in order
};

/// What Gmsh would run on opening a file: the script itself, those that it includes or merges, and the option
/// files beside any of them.
struct ScriptSurvey {
  std::set<std::string> words;  ///< outside comments and strings
  std::set<std::string> stems;  ///< the words that take an index: `r~{1}` is the variable `r_1`
  /// False if a script computes the name of a variable, or of a file that it loads.
  bool complete = true;
  std::optional<Hazard> hazard;  ///< the first
  std::vector<std::string> warnings;
  std::vector<LoadedFile> files;  ///< the scripts, and the meshes that had to be mended
  std::set<std::filesystem::path> meshes;
  /// The first place that computes a path or may write a file, and so would go wrong in a copy of the script.
  std::optional<Location> tied_to_its_folder;
  /// If not empty: a script of the program's own making, which stands for the file.
  std::string generated;

  [[nodiscard]] bool may_name(const std::string& name) const { return !complete || words.contains(name); }
  [[nodiscard]] bool may_index(const std::string& name) const;
};

/// Throws an InputError for files that Gmsh would misread, or that are beyond the limits.
ScriptSurvey survey_scripts(const std::filesystem::path& file);

}  // namespace eddy2d
