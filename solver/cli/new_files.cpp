#include "cli/new_files.h"

#include <fstream>

#include "system/text_file.h"
#include "system/uninterrupted.h"

namespace eddy2d {

void write_new_files(const std::map<std::string, std::string>& texts, const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  for (const auto& [file, text] : texts) {
    if (fs::exists(folder / file) && read_text_file(folder / file, {"eddy2d"}) != text) {
      throw InputError({(folder / file).string()}, "this file is in the way; give another folder");
    }
  }
  const Uninterrupted whole;
  std::error_code fault;
  if (fs::create_directories(folder, fault); fault)
    throw InputError({folder.string()}, "cannot make this folder: " + fault.message());
  for (const auto& [file, text] : texts) {
    if (!fs::exists(folder / file) &&
        !(std::ofstream(folder / file, std::ios::binary) << text << std::flush)) {
      fs::remove(folder / file, fault);
      throw InputError({(folder / file).string()}, "cannot write this file");
    }
  }
}

}  // namespace eddy2d
