#pragma once

#include <filesystem>
#include <set>
#include <string>

namespace eddy2d {

/// The words of a `.geo` file and of those that it includes, outside comments.
struct ScriptWords {
  std::set<std::string> words;
  /// False if the script computes the name of a file that it includes.
  bool complete = true;

  [[nodiscard]] bool may_use(const std::string& name) const { return !complete || words.contains(name); }
};

ScriptWords words_of_script(const std::filesystem::path& file);

}  // namespace eddy2d
