#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <set>
#include <sstream>

#include "benchmarks/support/project_files.h"
#include "tests/support/program.h"

namespace eddy2d {
namespace {

std::vector<std::string> folders_in_order() {
  const std::string text = contents_of(project_file("solver/CMakeLists.txt"));
  const std::string opening = "set(folders";
  const std::size_t start = text.find(opening) + opening.size();
  std::istringstream names(text.substr(start, text.find(')', start) - start) + " api/eddy2d api cli python");
  return {std::istream_iterator<std::string>(names), {}};
}

TEST(Layering, AFolderIncludesOnlyItselfAndThoseBeforeIt) {
  const std::vector<std::string> folders = folders_in_order();
  const auto rank_of = [&](const std::filesystem::path& path) {
    return std::find(folders.begin(), folders.end(), path.parent_path().string()) - folders.begin();
  };
  const std::filesystem::path root = project_file("solver");
  const std::string directive = "#include \"";
  int includes = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    if (entry.path().extension() != ".h" && entry.path().extension() != ".cpp") continue;
    const std::filesystem::path file = entry.path().lexically_relative(root);
    ASSERT_LT(rank_of(file), std::ssize(folders)) << file << " is in no listed folder";
    std::istringstream lines(contents_of(entry.path()));
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with(directive)) continue;
      EXPECT_LE(rank_of(line.substr(directive.size())), rank_of(file)) << file << ": " << line;
      ++includes;
    }
  }
  EXPECT_GT(includes, 0);
}

TEST(Layering, TheFoldersOfTheTestsMirrorThoseOfTheSolver) {
  const std::set<std::string> of_tests_alone{"benchmarks", "fuzz", "install", "support"};
  const std::filesystem::path root = project_file("tests");
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    const std::filesystem::path folder = entry.path().lexically_relative(root);
    if (!entry.is_directory() || folder.filename() == "__pycache__" ||
        of_tests_alone.contains(folder.begin()->string()))
      continue;
    EXPECT_TRUE(std::filesystem::is_directory(project_file("solver") / folder)) << folder;
  }
}

}  // namespace
}  // namespace eddy2d
