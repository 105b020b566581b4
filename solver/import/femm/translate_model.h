#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace eddy2d {

/// A FEMM magnetics model as a case file and its Gmsh script, which has the model's name with ".geo".
struct ImportedModel {
  std::string case_text;
  std::string script;
  std::vector<std::string> notes;  ///< where they differ from FEMM
  std::vector<std::string> warnings;
};

/// By its name. That includes FEMM's other kinds of problem, which `translate_femm_model` refuses.
bool is_femm_file(const std::filesystem::path& file);

/// Throws an InputError that names whatever cannot be honoured.
ImportedModel translate_femm_model(const std::filesystem::path& file);

}  // namespace eddy2d
