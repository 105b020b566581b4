#include "output/result_folder.h"

#include <fmt/core.h>

#include <fstream>
#include <set>

#include "output/field_files.h"
#include "output/result_files.h"

namespace eddy2d {
namespace {

std::string field_file(const Results& results, std::size_t point) {
  return results.swept.empty() ? "fields.vtu" : fmt::format("fields-{:04}.vtu", point);
}

/// Whether an earlier run may have written a file of this name.
bool is_field_file(const std::string& name) {
  const std::string prefix = "fields-";
  const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
  return name == "fields.vtu" || name == "fields.pvd" ||
         (name.starts_with(prefix) && end != std::string::npos && end >= prefix.size() + 4 &&
          name.substr(end) == ".vtu");
}

/// One rising parameter labels the steps; otherwise they are counted.
std::vector<SeriesEntry> series_of(const Results& results) {
  std::vector<SeriesEntry> entries;
  bool rises = results.swept.size() == 1;
  for (std::size_t i = 0; i < results.points.size(); ++i) {
    entries.push_back({results.points[i].parameter(results.swept.front()), field_file(results, i)});
    rises = rises && (i == 0 || entries[i].step > entries[i - 1].step);
  }
  for (std::size_t i = 0; i < entries.size() && !rises; ++i) entries[i].step = static_cast<double>(i);
  return entries;
}

}  // namespace

void ResultFolder::start() {
  try {
    std::filesystem::create_directories(folder_);
    staging_.emplace(folder_);
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError({folder_.string()}, "cannot write the results here: " + error.code().message());
  }
}

void ResultFolder::add_point(const Results& so_far, const FieldView& fields) {
  write_vtu(fields, staging_->path() / field_file(so_far, so_far.points.size() - 1));
}

void ResultFolder::stage(const std::string& name, const std::string& text) const {
  std::ofstream stream(staging_->path() / name, std::ios::binary);
  stream << text;
  stream.close();
  if (!stream)
    throw std::runtime_error(fmt::format("cannot write '{}'; is the disk full?", (folder_ / name).string()));
}

void ResultFolder::finish(const Results& results) {
  stage("results.json", results_as_json(results));
  stage("results.csv", results_as_csv(results));
  if (!results.swept.empty()) stage("fields.pvd", series_as_pvd(series_of(results)));
  std::set<std::string> lines;
  for (const Value& value : results.points.front().line_values) lines.insert(value.owner);
  for (const std::string& line : lines) stage("line-" + line + ".csv", line_as_csv(results, line));

  const auto names_in = [](const std::filesystem::path& folder) {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder))
      names.insert(entry.path().filename().string());
    return names;
  };
  const std::set<std::string> written = names_in(staging_->path());
  for (const std::string& name : written) std::filesystem::rename(staging_->path() / name, folder_ / name);
  for (const std::string& name : names_in(folder_)) {
    if (is_field_file(name) && !written.contains(name)) std::filesystem::remove(folder_ / name);
  }
  staging_.reset();
}

}  // namespace eddy2d
