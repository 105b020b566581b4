#pragma once

#include "import/femm/case_draft.h"
#include "import/femm/femm_model.h"

namespace eddy2d::femm {

/// Writes each material when it is first asked for.
class MaterialWriter {
 public:
  MaterialWriter(const Model& model, CaseDraft& draft) : model_(model), draft_(draft) {}

  /// The name of one of the model's materials, with its conductivity times a factor.
  std::string name_of(int material, double conductivity_factor);
  /// That of the conductor behind an edge with a small skin depth.
  std::string add_skin(const EdgeProperty& edge);

  /// Whether a region of it needs a direction.
  [[nodiscard]] bool is_magnet(int material) const;

 private:
  CaseDraft::Table new_table(const std::string& wish, std::string& name);
  void write(const BlockProperty& material, double conductivity_factor, CaseDraft::Table table);
  void write_lag(const BlockProperty& material, CaseDraft::Table table);

  const Model& model_;
  CaseDraft& draft_;
  UniqueNames names_;
  std::map<std::pair<int, double>, std::string> written_;
};

}  // namespace eddy2d::femm
