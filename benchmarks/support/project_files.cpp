#include "benchmarks/support/project_files.h"

namespace eddy2d {

std::filesystem::path project_file(const std::filesystem::path& relative) {
  return EDDY2D_SOURCE_DIR / relative;
}

}  // namespace eddy2d
