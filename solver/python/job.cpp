#include "python/job.h"

#include <fmt/core.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "output/result_folder.h"
#include "output/terminal/terminal_log.h"
#include "output/terminal/text_table.h"

namespace eddy2d {
namespace {

void write_job_file(const std::filesystem::path& file, const std::vector<std::string_view>& sections) {
  std::ofstream stream(file, std::ios::binary);
  for (const std::string_view section : sections) stream << section;
  if (!stream.flush())
    throw std::runtime_error(fmt::format("cannot write '{}'; is the disk full?", file.string()));
}

template <class Plain>
std::string_view bytes_in(const std::vector<Plain>& items) {
  return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Plain)};
}

/// A line of JSON, then the cells, the points and each plane that is not zero. eddy2d/fields.py reads it.
void write_snapshot(const std::filesystem::path& folder, Frame frame, const FieldSnapshot& snapshot,
                    const Scene& scene) {
  const Framing framing(snapshot, scene);
  const Box& view = framing.view();
  nlohmann::json head{{"cells", snapshot.cells.size()},
                      {"points", snapshot.points.size()},
                      {"view", {view.low.x, view.low.y, view.high.x, view.high.y}}};
  std::vector<std::int64_t> cells;
  for (const SnapshotCell& cell : snapshot.cells)
    cells.insert(cells.end(), {corner_count(cell.kind), cell.order, cell.region, cell.first_point});
  std::vector<std::string_view> sections{"", bytes_in(cells), bytes_in(snapshot.points)};
  for (const NamedField& field : snapshot.fields) {
    std::vector<bool> are_stored;
    for (const std::vector<float>& plane : field.planes) {
      are_stored.push_back(std::ranges::any_of(plane, [](float value) { return value != 0; }));
      if (are_stored.back()) sections.push_back(bytes_in(plane));
    }
    head["fields"].push_back({{"name", field.name},
                              {"unit", field.unit},
                              {"components", field.components},
                              {"top", framing.top(field)},
                              {"are_stored", are_stored}});
  }
  if (const FieldLines* lines = field_lines_of(snapshot)) {
    const Contouring contouring = framing.contouring(*snapshot.find(lines->potential), lines->component);
    head["lines"] = {{"potential", lines->potential},
                     {"component", lines->component},
                     {"map", lines->on_map},
                     {"phase", contouring.phase},
                     {"span", contouring.span}};
  }
  const std::string line = head.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
  sections.front() = line;
  write_job_file(folder / fmt::format("{}_{}_{}.fields", frame.sweep_index, frame.instant, frame.mode),
                 sections);
}

/// Nobody looks at the folder before the run has ended, so it is never updated.
class JobObserver final : public Observer {
 public:
  JobObserver(const PythonJob& job, ResultFolder& folder) : job_(job), folder_(folder) {}

  void add_model(int sweep_index, const Model& model) override {
    folder_.add_model(sweep_index, model);
    if (keeps({sweep_index})) scenes_[sweep_index] = scene_of(model);
  }
  void start() override { folder_.start(); }
  void add_fields(Frame frame, const FieldView& fields) override {
    if (!keeps(frame)) return;
    const FieldSnapshot snapshot(fields);
    folder_.add_snapshot(frame, snapshot);
    write_snapshot(job_.folder, frame, snapshot, scenes_[frame.sweep_index]);
  }
  [[nodiscard]] bool wants_update() const override { return false; }

 private:
  [[nodiscard]] bool keeps(Frame frame) const {
    return job_.fields == PythonJob::KeptFields::all || folder_.draws(frame);
  }

  const PythonJob& job_;
  ResultFolder& folder_;
  std::map<int, Scene> scenes_;
};

}  // namespace

void PythonJob::run() const {
  const Study study = read_study(case_file, overrides);
  using enum ResultFolder::Fields;
  ResultFolder files(folder, study, fields == KeptFields::nothing ? never : only_pictures);
  JobObserver observer(*this, files);
  TerminalLog log;
  const Results results = solve_study(study, log, observer, threads);
  files.finish(results);
  write_job_file(folder / "table.txt", {results_as_text(results)});
  nlohmann::json layout{{"swept", results.swept}};
  std::map<int, int> instants;  // so far, by sweep index
  for (const ResultPoint& point : results.points)
    layout["frames"].push_back({point.sweep_index, point.time ? instants[point.sweep_index]++ : none});
  write_job_file(folder / "layout.json", {layout.dump()});
}

}  // namespace eddy2d
