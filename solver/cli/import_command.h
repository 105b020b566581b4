#pragma once

#include <string>

namespace eddy2d {

void import_command(const std::string& model, const std::string& folder);

}  // namespace eddy2d
