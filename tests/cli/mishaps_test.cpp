// The real program under Ctrl-C, on a full disk, and in a folder that it may not write.

#include <gmock/gmock.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <thread>

#include "system/text_file.h"
#include "tests/support/program.h"
#include "tests/support/solving.h"

namespace eddy2d {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using Contents = std::map<std::string, std::string>;

const std::string steady = "problem = { formulation = 'planar', analysis = 'harmonic', frequency = 50 }\n";

std::string transient(int times) {
  return "problem = { formulation = 'planar', analysis = 'transient', output_times = { from = 1, to = 2, "
         "points = " +
         std::to_string(times) + " } }\n";
}

std::string sweep(int points) {
  return "sweep.width = { from = 1, to = 2, points = " + std::to_string(points) + " }\n";
}

Contents files_in(const fs::path& folder) {
  Contents contents;
  std::error_code no_folder;
  for (const auto& entry : fs::directory_iterator(folder, no_folder)) {
    if (entry.is_regular_file()) contents[entry.path().filename().string()] = read_bytes(entry.path(), {});
  }
  return contents;
}

void expect_whole_files(const fs::path& folder) {
  const Contents endings{
      {".vtu", "</VTKFile>\n"}, {".pvd", "</VTKFile>\n"}, {".csv", "\n"}, {".html", "</html>\n"}};
  for (const auto& [name, bytes] : files_in(folder)) {
    const std::string extension = fs::path(name).extension();
    if (extension == ".json") {
      EXPECT_TRUE(nlohmann::json::accept(bytes));
    } else {
      EXPECT_TRUE(endings.contains(extension) && bytes.ends_with(endings.at(extension))) << name;
    }
  }
}

/// False after a minute.
bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return true;
}

/// Each test starts with the results of an earlier run in "out".
class Mishaps : public testing::Test {
 protected:
  void SetUp() override {
    // Workers that outlive the program then become children of this process.
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    ASSERT_EQ(start(steady).wait().status, 0);
    earlier_ = files_in(files / "out");
    ASSERT_EQ(earlier_.size(), 4U);
  }
  void TearDown() override {
    prctl(PR_SET_CHILD_SUBREAPER, 0);
    EXPECT_TRUE(files_in(files / "out") == earlier_) << "the earlier results have changed";
    EXPECT_TRUE(fs::is_empty(files / "tmp"));
  }

  StartedProgram start(const std::string& keys, std::vector<std::string> launcher = {},
                       const std::string& output = "out") {
    files.write("case.toml", keys + R"(
        mesh = { file = '@/meshes/rectangle.geo', unit = 'mm' }
        regions.body = { material = 'copper', current_density = 1e6 })");
    fs::create_directory(files / "tmp");
    launcher.insert(launcher.end(), {"env", "TMPDIR=" + (files / "tmp").string()});
    const char* processes = keys.find("sweep") == std::string::npos ? "1" : "2";
    return {
        launcher, {"run", "case.toml", "--output", output, "--fields", "--threads", processes}, files / ""};
  }

  /// Ctrl-C goes to the whole process group, and `kill` to the first process alone.
  void interrupt(StartedProgram& program, int signal) {
    kill(signal == SIGINT ? -program.id() : program.id(), signal);
    EXPECT_EQ(program.wait().status, 128 + signal);
    const bool have_ended = eventually([&] { return waitpid(-program.id(), nullptr, WNOHANG) < 0; });
    EXPECT_TRUE(have_ended) << "a worker is left";
    if (!have_ended) kill(-program.id(), SIGKILL);
    expect_whole_files(files / "out/incomplete");
  }

  void interrupt_while_writing(const std::string& keys) {
    for (const int signal : {SIGINT, SIGTERM}) {
      fs::remove_all(files / "out/incomplete");
      StartedProgram program = start(keys);
      ASSERT_TRUE(
          eventually([&] { return fs::exists(files / "out/incomplete/results.json") && is_writing(); }));
      interrupt(program, signal);
      EXPECT_EQ(nlohmann::json::parse(contents_of(files / "out/incomplete/results.json"))["status"],
                "incomplete");
    }
  }

  TestFiles files;

 private:
  [[nodiscard]] bool is_writing() const {
    const fs::directory_iterator entries(files / "out/incomplete");
    return std::any_of(begin(entries), end(entries),
                       [](const auto& entry) { return entry.path().extension() == ".unfinished"; });
  }

  Contents earlier_;
};

TEST_F(Mishaps, ASignalDuringASolve) {
  for (const int signal : {SIGINT, SIGTERM}) {
    StartedProgram program = start(
        "problem = { formulation = 'planar', analysis = 'harmonic', frequency = 1e14 }\naccuracy.tolerance = "
        "1e-10\n");
    ASSERT_TRUE(eventually([&] { return program.errors_so_far().find("cells from") != std::string::npos; }));
    interrupt(program, signal);
  }
}

TEST_F(Mishaps, ASignalWhileATransientWrites) { interrupt_while_writing(transient(5000)); }

TEST_F(Mishaps, ASignalWhileTheProcessesOfASweepWrite) { interrupt_while_writing(steady + sweep(300)); }

// The limit on the size of a file stands in for a full disk, which only root could mount.
TEST_F(Mishaps, AFullDisk) {
  const std::uintmax_t fields = file_size(files / "out/fields.vtu");
  const std::uintmax_t report = file_size(files / "out/report.html");
  for (const auto& [keys, size] : {std::pair{steady, report - 1},
                                   {steady, std::min(fields, report) - 1},
                                   {transient(3), 4096},
                                   {steady + sweep(3), 4096},
                                   {transient(3) + sweep(2), 4096}}) {
    SCOPED_TRACE(keys);
    const ProgramRun run = start(keys, {"prlimit", "--fsize=" + std::to_string(size)}).wait();
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.errors, HasSubstr("is the disk full?"));
    expect_whole_files(files / "out/incomplete");
  }
}

TEST_F(Mishaps, AFolderThatCannotBeWritten) {
  // Root may write anywhere, unless it gives up that right.
  std::vector<std::string> launcher;
  if (geteuid() == 0) launcher = {"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"};
  fs::permissions(files / "out", fs::perms::owner_read | fs::perms::owner_exec);
  for (const char* output : {"out", "out/below", "case.toml"}) {
    const ProgramRun run = start(steady, launcher, output).wait();
    EXPECT_EQ(run.status, 2) << output;
    EXPECT_THAT(run.errors, HasSubstr("cannot write the results here"));
  }
  fs::permissions(files / "out", fs::perms::owner_all);
}

TEST(LostOutput, IsAnError) {
  const ProgramRun run =
      StartedProgram({"sh", "-c", R"("$0" "$@" >/dev/full)"}, {"init", project_file("meshes/disk.geo")}, ".")
          .wait();
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.errors, HasSubstr("standard output"));
}

}  // namespace
}  // namespace eddy2d
