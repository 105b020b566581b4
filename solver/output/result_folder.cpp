#include "output/result_folder.h"

#include <fmt/core.h>

#include <fstream>
#include <map>
#include <utility>

#include "output/files/field_files.h"
#include "output/files/result_files.h"
#include "system/ranks.h"
#include "system/scratch_folder.h"
#include "system/shared_atomic.h"
#include "system/uninterrupted.h"

namespace eddy2d {
namespace {

/// Another process may be the one that has the fields, so their pictures wait in this folder.
const char* const pictures_folder = ".pictures";

/// Rewriting everything takes longer as the run grows, so it gets a tenth of the time at most.
constexpr int time_per_update = 10;

/// Whether a run may have written field files of this name: "fields", then parts such as -0012, -t0003 or
/// -mode2.
bool is_field_file(const std::filesystem::path& file) {
  std::string rest = file.stem().string();
  if ((file.extension() != ".vtu" && file.extension() != ".pvd") || !rest.starts_with("fields")) return false;
  rest.erase(0, std::string("fields").size());
  for (const auto& [prefix, least_digits] :
       {std::pair<std::string, std::size_t>{"-", 4}, {"-t", 4}, {"-mode", 1}}) {
    const std::size_t end = std::min(rest.find_first_not_of("0123456789", prefix.size()), rest.size());
    if (rest.starts_with(prefix) && end >= prefix.size() + least_digits) rest.erase(0, end);
  }
  return rest.empty();
}

void remove_field_files(const std::filesystem::path& folder, const std::set<std::string>& kept) {
  std::vector<std::filesystem::path> stale;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (is_field_file(entry.path()) && !kept.contains(entry.path().filename().string()))
      stale.push_back(entry.path());
  }
  for (const std::filesystem::path& file : stale) std::filesystem::remove(file);
}

std::string file_of_line(const std::string& line) { return "line-" + line + ".csv"; }

/// As that run lists them: a file of the user's own may have a name like theirs.
std::set<std::string> line_files_of_run(const std::filesystem::path& folder) {
  std::set<std::string> files;
  if (!std::filesystem::is_regular_file(folder / "results.json")) return files;
  std::ifstream json(folder / "results.json");
  for (const std::string& line : lines_listed_in(json)) {
    if (line.find('/') == std::string::npos) files.insert(file_of_line(line));
  }
  return files;
}

void remove_files(const std::filesystem::path& folder, const std::set<std::string>& names,
                  const std::set<std::string>& kept) {
  for (const std::string& name : names) {
    std::error_code is_no_file;
    if (!kept.contains(name)) std::filesystem::remove(folder / name, is_no_file);
  }
}

}  // namespace

ResultFolder::ResultFolder(std::filesystem::path folder, const Study& study, Fields fields)
    : folder_(std::move(folder)),
      settings_(study.cases),
      is_sweep_(!study.swept.empty()),
      writes_fields_(fields == Fields::always ||
                     (fields == Fields::unless_long_sweep && study.cases.size() <= longest_short_sweep)),
      has_failed_(make_shared_atomic<bool>()) {
  if (fields != Fields::never) illustrator_.emplace(study);
}

void ResultFolder::add_model(int sweep_index, const Model& model) {
  if (illustrator_) illustrator_->add_model(sweep_index, model);
}

void ResultFolder::start() {
  const Uninterrupted whole;
  working_ = folder_;
  try {
    std::filesystem::create_directories(folder_);
    const ScratchFolder proof_of_writing(folder_);
    if (std::filesystem::exists(folder_ / "results.json")) working_ /= "incomplete";
    if (std::filesystem::exists(working_)) const ScratchFolder proof_for_subfolder(working_);
    std::filesystem::remove_all(working_ / pictures_folder);
    earlier_lines_ = line_files_of_run(folder_);
    if (working_ != folder_) interrupted_lines_ = line_files_of_run(working_);
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError({working_.string()}, "cannot write the results here: " + error.code().message());
  }
}

void ResultFolder::require_no_failure() const {
  if (*has_failed_)
    throw std::runtime_error(
        fmt::format("cannot write all the files in '{}'; is the disk full?", working_.string()));
}

void ResultFolder::write_text(const std::string& name, const std::string& text) {
  require_no_failure();
  const Uninterrupted whole;
  try {
    std::filesystem::create_directories((working_ / name).parent_path());
    std::ofstream stream(unfinished(name), std::ios::binary);
    stream.exceptions(std::ios::failbit | std::ios::badbit);
    stream << text;
    stream.close();
    std::filesystem::rename(unfinished(name), working_ / name);
  } catch (const std::runtime_error&) {
    fail_to_write(name);
  }
  written_.insert(name);
}

void ResultFolder::write_fields_as_team(const std::string& name, const FieldSnapshot& fields) {
  const Uninterrupted whole;
  std::error_code error;
  std::filesystem::create_directories(working_, error);
  const bool is_written = write_vtu_as_team(fields, std::filesystem::absolute(unfinished(name)));
  if (team::rank() > 0) return;
  if (is_written) std::filesystem::rename(unfinished(name), working_ / name, error);
  if (!is_written || error) fail_to_write(name);
  written_.insert(name);
}

void ResultFolder::fail_to_write(const std::string& name) {
  std::error_code ignored;
  std::filesystem::remove(unfinished(name), ignored);
  *has_failed_ = true;
  const std::string message =
      fmt::format("cannot write '{}'; is the disk full?",
                  (working_ / (name.starts_with(pictures_folder) ? "report.html" : name)).string());
  // The first rank, which finishes the run, does not see the flag of another.
  if (world::rank() > 0) {
    fmt::print(stderr, "error: {}\n", message);
    world::abort(1);
  }
  throw std::runtime_error(message);
}

std::string ResultFolder::file_of(Frame frame) const {
  std::string name = is_sweep_ ? fmt::format("fields-{:04}", frame.sweep_index) : "fields";
  if (frame.instant != none) name += fmt::format("-t{:04}", frame.instant);
  if (frame.mode != none) name += fmt::format("-mode{}", frame.mode + 1);
  return name + ".vtu";
}

void ResultFolder::add_fields(Frame frame, const FieldView& fields) {
  if (writes_fields_ || draws(frame)) add_snapshot(frame, FieldSnapshot(fields));
}

void ResultFolder::add_snapshot(Frame frame, const FieldSnapshot& snapshot) {
  if (illustrator_ && illustrator_->draws(frame)) {
    const std::string picture = illustrator_->draw(frame, snapshot);
    const std::string name = std::filesystem::path(file_of(frame)).stem().string();
    if (team::rank() == 0) write_text(fmt::format("{}/{}", pictures_folder, name), picture);
  }
  if (!writes_fields_) return;
  team::size() > 1 ? write_fields_as_team(file_of(frame), snapshot)
                   : write_text(file_of(frame), fields_as_vtu(snapshot));
}

void ResultFolder::note_fields(Frame frame) {
  if (writes_fields_) written_.insert(file_of(frame));
}

// Times or mode numbers label a series for each point of a sweep. Otherwise the sweep is the series, labelled
// by its parameter if it has one and that rises.
void ResultFolder::write_series(const Results& results) {
  std::map<std::string, std::vector<SeriesEntry>> all;
  const auto add = [&](const std::string& series, double step, Frame frame) {
    if (written_.contains(file_of(frame))) all[series].push_back({step, file_of(frame)});
  };
  const auto falls = [&](const ResultPoint& a, const ResultPoint& b) {
    return a.parameter(results.swept[0]) >= b.parameter(results.swept[0]);
  };
  const bool rises =
      results.swept.size() == 1 &&
      std::adjacent_find(results.points.begin(), results.points.end(), falls) == results.points.end();
  std::map<int, int> instants;  // so far, by sweep index
  for (const ResultPoint& point : results.points) {
    const std::string own_series =
        std::filesystem::path(file_of({point.sweep_index})).replace_extension(".pvd").string();
    if (point.time) {
      add(own_series, *point.time, {point.sweep_index, instants[point.sweep_index]++});
    } else if (results.problem.analysis == AnalysisKind::modes) {
      for (int mode = 0; mode < count_of(point.values); ++mode)
        add(own_series, mode + 1, {point.sweep_index, none, mode});
    } else if (is_sweep_) {
      add("fields.pvd", rises ? point.parameter(results.swept[0]) : point.sweep_index, {point.sweep_index});
    }
  }
  for (const auto& [name, entries] : all) write_text(name, series_as_pvd(entries));
}

void ResultFolder::write_results(const Results& results) {
  write_series(results);
  write_text("report.html", report_as_html(results, settings_, pictures_in(working_ / pictures_folder)));
  for (const std::string& line : names_of_lines(results))
    write_text(file_of_line(line), line_as_csv(results, line));
  remove_files(working_, std::exchange(interrupted_lines_, {}), written_);
  if (!results.subcircuit.empty()) write_text(results.problem.subcircuit + ".cir", results.subcircuit);
  write_text("results.csv", results_as_csv(results));
  write_text("results.json", results_as_json(results));
}

void ResultFolder::update(const Results& so_far) {
  const Clock::time_point start = Clock::now();
  const Uninterrupted files_agree;
  write_results(so_far);
  next_update_ = start + time_per_update * (Clock::now() - start);
}

void ResultFolder::finish(const Results& results) {
  const Uninterrupted all_or_nothing;
  write_results(results);
  std::filesystem::remove_all(working_ / pictures_folder);
  std::erase_if(written_, [](const std::string& name) { return name.starts_with(pictures_folder); });
  if (working_ != folder_) {
    for (const std::string& name : written_) std::filesystem::rename(working_ / name, folder_ / name);
    remove_field_files(working_, {});
    std::error_code holds_other_files;
    std::filesystem::remove(working_, holds_other_files);
  }
  remove_field_files(folder_, written_);
  remove_files(folder_, earlier_lines_, written_);
}

}  // namespace eddy2d
