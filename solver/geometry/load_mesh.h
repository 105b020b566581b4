#pragma once

#include <map>
#include <memory>
#include <vector>

#include "base/log.h"
#include "geometry/scripts/geo_script.h"
#include "input/case/case.h"
#include "mesh/coarse_mesh.h"

namespace eddy2d {

/// Reads or makes the meshes of one study's cases. Cases with the same geometry share one.
class MeshLoader {
 public:
  std::shared_ptr<const CoarseMesh> load(const Case& description, Log& log);

 private:
  std::optional<ScriptSurvey> survey_;
  std::map<std::vector<double>, std::shared_ptr<const CoarseMesh>> by_parameter_values_;
};

/// A mesh with its physical groups and nothing else. A drawing has none until a case picks them.
CoarseMesh load_groups(const MeshSettings& settings, Log& log);

}  // namespace eddy2d
