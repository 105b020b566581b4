#pragma once

#include <filesystem>
#include <string>

#include "input/case_file.h"

namespace eddy2d {

/// One call of Python's `solve`.
struct PythonJob {
  enum class KeptFields { pictured, all, nothing };

  std::filesystem::path case_file;
  Overrides overrides;
  int threads = 1;
  KeptFields fields = KeptFields::pictured;
  std::filesystem::path folder;  ///< for the results

  /// Writes the files of the command line but for its field files, and also "table.txt", "layout.json" and
  /// the fields as arrays. Gmsh may end the process, so this is for one that is forked for the purpose.
  void run() const;
};

}  // namespace eddy2d
