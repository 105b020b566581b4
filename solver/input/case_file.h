#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "input/case/case.h"

namespace eddy2d {

/// A parameter given from outside the case file. `value` is a number or an expression.
struct Setting {
  std::string name;
  std::string value;
};

struct Overrides {
  std::vector<Setting> settings;
  std::optional<double> tolerance;
  bool allow_commands = false;
  std::vector<std::string> results{};  ///< if not empty
};

/// The cases that one file describes: one for each combination of the swept parameters.
struct Study {
  std::vector<std::string> swept;
  std::vector<Case> cases;
};

/// Of a case file or a FEMM model. Setting a swept parameter takes it out of the sweep.
Study read_study(const std::filesystem::path& file, const Overrides& overrides = {});

}  // namespace eddy2d
