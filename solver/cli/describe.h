#pragma once

#include <string>

#include "formulations/model/model.h"

namespace eddy2d {

/// What a case would solve, in words.
std::string description_of(const Model& model);

/// A commented case file for a mesh, of which only the groups are known; or for a drawing.
std::string case_template(const std::string& mesh_file, const CoarseMesh& mesh);

}  // namespace eddy2d
