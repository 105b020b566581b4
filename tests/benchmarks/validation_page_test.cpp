#include "tests/benchmarks/validation_page.h"

#include <gmock/gmock.h>

#include "benchmarks/support/project_files.h"
#include "tests/support/program.h"

namespace eddy2d {
namespace {

TEST(ValidationPage, ListsEveryBenchmarkCase) {
  const std::string page = contents_of(project_file("docs/validation.md"));
  int cases = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(project_file("benchmarks"))) {
    std::filesystem::path name = entry.path().lexically_relative(project_file("benchmarks"));
    if (name.extension() != ".toml" || *name.begin() == "peers") continue;
    EXPECT_THAT(page, testing::HasSubstr("| [" + name.replace_extension().string() + "]("));
    ++cases;
  }
  EXPECT_GT(cases, 0);
}

TEST(ValidationPage, GetsNewFiguresAndKeepsNoStaleOne) {
  const std::string start =
      "Text\n| [a/b](x.md) | Loss | None | | | |\n| [a/c](x.md), table | Loss | A book |";
  const std::string page = start + " 1 | 1e-3 | 9.9e-9 |\n";
  const Measurement fresh{3, 1e-4, 2.04e-12};
  EXPECT_EQ(with_measurements(page, {{"a/c, table", fresh}}), start + " 3 | 1e-4 | 2.0e-12 |\n");
  EXPECT_THROW(with_measurements(page, {}), std::runtime_error);
  EXPECT_THROW(with_measurements(page, {{"a/c, table", fresh}, {"a/d", fresh}}), std::runtime_error);
}

}  // namespace
}  // namespace eddy2d
