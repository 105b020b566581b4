#include "cli/examples.h"

#include <fmt/core.h>

#include <map>

#include "base/names.h"
#include "cli/new_files.h"
#include "input/toml/document.h"
#include "output/terminal/text_table.h"
#include "system/data_folder.h"
#include "system/text_file.h"

namespace eddy2d {
namespace {

namespace fs = std::filesystem;

std::map<std::string, fs::path> examples() {
  const fs::path root = data_folder() / "benchmarks";
  std::map<std::string, fs::path> found;
  for (const auto& entry : fs::recursive_directory_iterator(root)) {
    if (entry.path().extension() == ".toml")
      found[entry.path().lexically_relative(root).replace_extension().string()] = entry.path();
  }
  return found;
}

/// Adds a file, and those that it names in quotes; it then names them without their folders.
void gather(const fs::path& file, std::map<std::string, std::string>& texts) {
  if (!texts.try_emplace(file.filename().string()).second) return;
  std::string text = read_text_file(file, {"eddy2d examples"});
  for (std::size_t start = text.find('"'); start != std::string::npos; start = text.find('"', start + 1)) {
    const std::size_t size = text.find_first_of("\"\n", start + 1) - start - 1;
    const fs::path named = file.parent_path() / text.substr(start + 1, size);
    std::error_code no_file;
    if (!fs::is_regular_file(named, no_file)) continue;
    gather(named, texts);
    text.replace(start + 1, size, named.filename().string());
  }
  texts[file.filename().string()] = text;
}

}  // namespace

std::string example_list() {
  std::vector<TextRow> rows;
  for (const auto& [name, file] : examples()) {
    const Node root = read_document(file).root;
    rows.push_back({name, root.find("title") == nullptr ? "" : root.find("title")->text});
  }
  return aligned(rows);
}

fs::path copy_example(const std::string& name, const fs::path& folder) {
  const std::map<std::string, fs::path> all = examples();
  if (!all.contains(name)) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const auto& example : all) names.push_back(example.first);
    throw InputError({"eddy2d examples"},
                     fmt::format("there is no example '{}'{}", name, suggestion(name, names)));
  }
  std::map<std::string, std::string> texts;
  gather(all.at(name), texts);
  write_new_files(texts, folder);
  return folder / all.at(name).filename();
}

}  // namespace eddy2d
