#include "study/solve_study.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "accuracy/accuracy_loop.h"
#include "base/wording.h"
#include "formulations/heat/heated_parts.h"
#include "geometry/load_mesh.h"
#include "study/batch_solver.h"
#include "study/dealing.h"
#include "study/make_formulation.h"
#include "study/moving_meshes.h"
#include "study/result_names.h"
#include "study/subcircuit.h"
#include "study/workers.h"
#include "system/classic_locale.h"
#include "system/ranks.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// A warning is shown for so many points of a sweep. More would bury the others.
constexpr int most_shown_points = 3;

/// Keeps notes and warnings with the results, and passes each on once however many points repeat it.
class RecordingLog final : public Log {
 public:
  RecordingLog(Log& next, Results& results) : next_(next), results_(results) {}

  void progress(const std::string& message) override { next_.progress(message); }
  void activity(const std::string& message) override { next_.activity(message); }
  void note(const std::string& message) override {
    if (!said_.insert(message).second) return;
    results_.notes.push_back(message);
    next_.note(message);
  }
  void warning(const std::string& message) override {
    if (!said_.insert(message).second) return;
    results_.warnings.push_back(message);
    next_.warning(message);
  }
  void warning_at_point(const std::string& message) {
    const int count = ++points_by_wording_[wording_of(message)];
    if (count <= most_shown_points) return warning(message);
    if (!said_.insert(message).second) return;
    results_.warnings.push_back(message);
    if (count == most_shown_points + 1) next_.warning(message + " (any more like it are in results.json)");
  }

 private:
  Log& next_;
  Results& results_;
  std::set<std::string> said_;
  std::map<std::string, int> points_by_wording_;
};

/// Puts the points of batches, which come in any order, into the results in the order of the sweep.
class Collector {
 public:
  Collector(Results& results, Observer& observer) : results_(results), observer_(observer) {}

  /// Replaces what was known of these points.
  void take(const std::vector<ResultPoint>& points) {
    for (const ResultPoint& point : points) by_index_[point.sweep_index].clear();
    for (const ResultPoint& point : points) by_index_[point.sweep_index].push_back(point);
  }

  /// Copying all points for each new one would take quadratic time, so this waits for the observer to want
  /// them.
  void offer(const std::vector<ResultPoint>& points) {
    if (!observer_.wants_update()) return;
    take(points);
    list();
    observer_.update(results_);
  }

  [[nodiscard]] bool has(int index) const { return by_index_.contains(index); }

  void list() {
    results_.points.clear();
    for (const auto& [index, points] : by_index_)
      results_.points.insert(results_.points.end(), points.begin(), points.end());
  }

 private:
  Results& results_;
  Observer& observer_;
  std::map<int, std::vector<ResultPoint>> by_index_;
};

/// The ranks share a mesh that is solved as given. An adapted grid belongs to one process.
void form_team(Formulations& formulations) {
  const bool may_share = !formulations.front()->model().description().accuracy.adapt;
  team::form(may_share ? team::Members::world : team::Members::alone);
  if (team::size() > 1 && !deal_out_meshes(formulations)) team::form(team::Members::alone);
}

}  // namespace

Formulations prepare(const Study& study, Log& log) {
  const ClassicLocale locale;
  MeshLoader loader;
  MovingMeshes moving(study);
  Formulations formulations;
  for (const Case& description : study.cases) {
    const int point = count_of(formulations);
    log.activity(study.swept.empty() ? "meshing" : "meshing " + swept_values(study, point));
    try {
      const auto warn = [&](const Case& read) {
        for (const std::string& warning : read.warnings) log.warning(warning);
      };
      if (!description.with_groups) warn(description);
      Model model(description, loader.load(description, log));
      if (description.with_groups) warn(model.description());
      formulations.push_back(make_formulation(moving.set_in_motion(std::move(model), log), log));
      if (description.heating) check_heating(*formulations.back(), log);
      check_accuracy_settings(*formulations.back());
    } catch (const InputError&) {
      if (!study.swept.empty()) log.note("while preparing " + swept_values(study, point) + ":");
      throw;
    }
  }
  unify_transverse(formulations, log);
  check_chosen_results(formulations);
  return formulations;
}

Results solve_study(const Study& study, Log& log, Observer& observer, int processes) {
  const ClassicLocale locale;
  const Case& first = study.cases.front();
  Results results{first.title, first.problem, first.accuracy.tolerance, study.swept, {}, {}, {}};
  results.chosen = first.accuracy.results;
  RecordingLog recording(log, results);
  Formulations formulations = prepare(study, recording);
  for (int index = 0; index < count_of(formulations); ++index) {
    results.device.include(formulations[index]->model());
    observer.add_model(index, formulations[index]->model());
  }
  observer.start();
  form_team(formulations);

  const std::vector<Batch> batches =
      plan_batches(study, formulations, world::is_launched() ? world::size() : processes);
  const bool on_ranks = world::size() > team::size();
  const bool in_processes = !world::is_launched() && std::min(processes, count_of(batches)) > 1;
  threads::set_count(in_processes ? 1 : processes);
  Observer nobody;
  Collector collector(results, world::rank() == 0 ? observer : nobody);
  const auto solve = [&](int job) {
    int uncounted = count_of(batches[job].points);
    BatchResult result = solve_batch(study, formulations, batches[job], log, observer,
                                     [&](const std::vector<ResultPoint>& points) {
                                       // Otherwise it tells of an output time.
                                       if (uncounted > 1 && !points.empty() && !points.back().time) {
                                         --uncounted;
                                         log.count_solved(1);
                                       }
                                       if (!in_processes) collector.offer(points);
                                     });
    log.count_solved(uncounted);
    return result;
  };
  int left = count_of(batches);
  const auto collect = [&](const BatchResult& result) {
    for (const std::string& warning : result.warnings) recording.warning_at_point(warning);
    for (const Frame frame : result.frames) observer.note_fields(frame);
    collector.take(result.points);
    if (--left > 0) collector.offer({});
  };
  const Jobs jobs{count_of(batches), [&](int job) { return as_bytes(solve(job)); },
                  [&](const std::string& bytes) { collect(from_bytes(bytes)); }};
  if (on_ranks && jobs.count == 1) {
    recording.note(
        "the first rank solves this alone: ranks share the points of a sweep, or a large mesh with adapt = "
        "false");
    run_on_first_rank(jobs);
  } else if (on_ranks) {
    run_on_ranks(jobs);
  } else if (in_processes) {
    run_in_processes(jobs, std::min(processes, jobs.count));
  } else {
    for (int job = 0; job < jobs.count; ++job) collect(solve(job));
  }

  for (int index = 0; index < count_of(study.cases) && world::rank() == 0; ++index) {
    if (collector.has(index)) continue;
    const std::string cause = "the process that solved it died; was it out of memory?";
    recording.warning(fmt::format("there is no result at {}: {}", swept_values(study, index), cause));
    collector.take({{study.cases[index].parameters, index, {}, 0, {}, {}, cause}});
  }
  collector.list();
  if (!first.problem.subcircuit.empty() && world::rank() == 0)
    results.subcircuit = subcircuit_of(study, results, recording);
  results.is_complete = true;
  return results;
}

}  // namespace eddy2d
