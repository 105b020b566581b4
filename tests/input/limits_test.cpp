#include "base/limits.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "input/case_file.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}

class Limits : public testing::Test {
 protected:
  std::filesystem::path case_with(const std::string& keys, const std::string& mesh = "@/meshes/rectangle.geo",
                                  const std::string& analysis = "'static'") {
    return files.write("case.toml",
                       "mesh = { file = '" + mesh + "', unit = 'm' }\nregions.body.material = 'air'\n" +
                           "problem = { formulation = 'planar', analysis = " + analysis + " }\n" + keys);
  }
  std::string refusal_with(const std::string& keys) { return refusal_of(case_with(keys)); }
  /// The file has no blocks on the disk.
  void write_large(const std::string& name, const std::string& start, std::uintmax_t size) {
    resize_file(files.write(name, start), size);
  }

  TestFiles files;
};

TEST_F(Limits, Expressions) {
  const auto nested = [](int depth) {
    return "parameters.a = '" + repeated("(", depth) + "7" + repeated(")", depth) + "'";
  };
  EXPECT_EQ(read_study(case_with(nested(200))).cases.at(0).parameters.at(0).value, 7);
  EXPECT_THAT(refusal_with(nested(201)), HasSubstr("nested 200 deep"));
  const std::string sum = "parameters.a = '1" + repeated("+1", 1999);
  EXPECT_EQ(read_study(case_with(sum + "'")).cases.at(0).parameters.at(0).value, 2000);
  EXPECT_THAT(refusal_with(sum + "+1'"), HasSubstr("4000 characters"));
  for (const char* huge : {"1e101", "'-10^101'"})
    EXPECT_THAT(refusal_with(std::string("parameters.a = ") + huge), HasSubstr("not physical"));
}

TEST_F(Limits, Toml) {
  for (const std::string& deep : {repeated("a.", 100'000) + "a = 1", "[" + repeated("'a' . ", 100'000) + "a]",
                                  "a = " + repeated("[", 33), "a = " + repeated("{ a = ", 33)}) {
    EXPECT_THAT(refusal_with(deep), HasSubstr("case.toml:4: keys, lists and tables may be nested 32 deep"));
  }
  EXPECT_THAT(refusal_with("a = [" + repeated("1,", limits::toml_values) + "]"), HasSubstr("1000000 values"));
  EXPECT_THAT(refusal_with(repeated("a", 1001) + " = 1"), HasSubstr("1000 characters"));
  EXPECT_THAT(refusal_with("title = '" + repeated("a", 100'001) + "'"), HasSubstr("100000 characters"));
}

TEST_F(Limits, TextsAndCommentsAreNotNesting) {
  const std::string marks = repeated(".[{", 40);
  EXPECT_EQ(read_study(case_with("title = \"\\\"" + marks + "\" # " + marks)).cases.at(0).title, '"' + marks);
  EXPECT_EQ(read_study(case_with("title = '''a'\n" + marks + "''''")).cases.at(0).title,
            "a'\n" + marks + "'");
}

TEST_F(Limits, ParametersSweepsAndTimes) {
  std::string parameters;
  for (int i = 0; i <= limits::parameters; ++i) parameters += fmt::format("parameters.p{} = 1\n", i);
  EXPECT_THAT(refusal_with(parameters), HasSubstr("1000 parameters"));
  const auto range = [](double points) {
    return fmt::format("{{ from = 1, to = 2, points = {:e} }}", points);
  };
  EXPECT_THAT(refusal_with("sweep.a = " + range(1e12)), HasSubstr("to 10000,"));
  EXPECT_THAT(refusal_with("sweep.a = " + range(101) + "\nsweep.b = " + range(100)),
              HasSubstr("10000 points"));
  const auto transient = [&](const std::string& keys, double times) {
    return refusal_of(
        case_with(keys, "@/meshes/rectangle.geo", "'transient', output_times = " + range(times)));
  };
  EXPECT_THAT(transient("", 100'001), HasSubstr("to 100000,"));
  EXPECT_THAT(transient("sweep.a = " + range(1e4), 1001), HasSubstr("10000000 output times"));
}

TEST_F(Limits, FileSizes) {
  write_large("large.toml", "title = 'a'", limits::text_file_bytes + 1);
  EXPECT_THAT(refusal_of(files / "large.toml"), HasSubstr("64 MiB"));
  EXPECT_THAT(refusal_with("materials.a.bh_curve = 'large.toml'"), HasSubstr("64 MiB"));
  write_large("large.geo", "// large", limits::text_file_bytes + 1);
  EXPECT_THAT(refusal_of(case_with("", "large.geo")), HasSubstr("64 MiB"));
  write_large("large.msh", "$MeshFormat\n", limits::mesh_file_bytes + 1);
  EXPECT_THAT(refusal_of(case_with("", "large.msh")), HasSubstr("8 GiB"));
  files.write("merging.geo", "Merge \"large.msh\";\n");
  EXPECT_THAT(refusal_of(case_with("", "merging.geo")), HasSubstr("8 GiB"));
}

TEST_F(Limits, Tables) {
  const auto refusal_of_table = [&](const std::string& text) {
    files.write("bh.csv", text);
    return refusal_with("materials.a.bh_curve = 'bh.csv'");
  };
  EXPECT_THAT(refusal_of_table(std::string(limits::table_lines + 1, '\n')), HasSubstr("5000000 lines"));
  EXPECT_THAT(refusal_of_table(repeated("1,", 50'001)), HasSubstr("100000 characters"));
  EXPECT_THAT(refusal_of_table(repeated("1,1\n", 1000) + "1,1" + repeated(",", 60'000) + "x\n"),
              HasSubstr("50000000 cells"));
}

TEST_F(Limits, Includes) {
  files.write("0.geo", "Include \"@/meshes/rectangle.geo\";\n");
  for (int i = 1; i <= 100; ++i)
    files.write(fmt::format("{}.geo", i), fmt::format("Include \"{}.geo\";\n", i - 1));
  EXPECT_EQ(solve(case_with("", "99.geo"))["total.energy"].value, 0.0);
  EXPECT_THAT(refusal_of(case_with("", "100.geo")), HasSubstr("nested 100 deep"));

  files.write("0.geo", "Include \"2.geo\";\n");
  EXPECT_THAT(refusal_of(case_with("", "2.geo")), HasSubstr("0.geo:1: '2.geo' ends up including itself"));
  files.write(
      "0.geo",
      "If (!Exists(seen))\nseen = 1;\nInclude \"2.geo\";\nInclude \"@/meshes/rectangle.geo\";\nEndIf\n");
  EXPECT_EQ(solve(case_with("", "2.geo"))["total.energy"].value, 0.0);
}

TEST_F(Limits, Unknowns) {
  EXPECT_THAT(refusal_with("accuracy.max_unknowns = 50000001"), HasSubstr("to 50000000,"));
  for (const char* size : {"Mesh.MeshSizeMax = 1e-9;", "MeshSize{1:4} = 1e-5;"}) {
    files.write("fine.geo", std::string("Include \"@/meshes/rectangle.geo\";\n") + size + "\n");
    EXPECT_THAT(refusal_of(case_with("accuracy.adapt = false", "fine.geo")),
                HasSubstr("mesh sizes would give"));
  }
}

}  // namespace
}  // namespace eddy2d
