// Takes the place of system/data_folder.cpp in the Python module, whose program is the interpreter and tells
// nothing of where eddy2d is. The linker leaves out a member of an archive that nothing is wanted from.

#include "system/data_folder.h"

#include <dlfcn.h>

namespace eddy2d {

std::filesystem::path data_folder() {
  // As from PREFIX/lib/python3/dist-packages/eddy2d/MODULE.
  constexpr int most_levels_to_prefix = 5;
  Dl_info module{};
  dladdr(reinterpret_cast<void*>(&data_folder), &module);
  std::error_code fault;
  std::filesystem::path folder = std::filesystem::canonical(module.dli_fname, fault);
  for (int level = 0; level < most_levels_to_prefix; ++level) {
    folder = folder.parent_path();
    if (std::filesystem::is_directory(folder / "share/eddy2d/materials", fault))
      return folder / "share/eddy2d";
  }
  return EDDY2D_SOURCE_DIR;
}

}  // namespace eddy2d
