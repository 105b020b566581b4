#include "analyses/solve_study.h"

#include <fmt/core.h>

#include <set>

#include "accuracy/accuracy_loop.h"
#include "analyses/steady.h"
#include "formulations/make_formulation.h"
#include "mesh/load_mesh.h"

namespace eddy2d {
namespace {

/// Keeps notes and warnings with the results, and passes each on once however many points repeat it.
class RecordingLog final : public Log {
 public:
  RecordingLog(Log& next, Results& results) : next_(next), results_(results) {}

  void progress(const std::string& message) override { next_.progress(message); }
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

 private:
  Log& next_;
  Results& results_;
  std::set<std::string> said_;
};

std::string swept_values(const Study& study, const Case& description) {
  std::string text;
  for (const Parameter& parameter : description.parameters) {
    if (std::count(study.swept.begin(), study.swept.end(), parameter.name) == 0) continue;
    text += fmt::format("{}{} = {:g}", text.empty() ? "" : ", ", parameter.name, parameter.value);
  }
  return text;
}

std::vector<std::unique_ptr<Formulation>> prepare(const Study& study, Log& log) {
  MeshLoader loader;
  std::vector<std::unique_ptr<Formulation>> formulations;
  for (const Case& description : study.cases) {
    try {
      Model model(description, loader.load(description, log));
      check_mesh_as_given(model);
      formulations.push_back(make_formulation(std::move(model), log));
    } catch (const InputError&) {
      if (!study.swept.empty()) log.progress("while preparing " + swept_values(study, description) + ":");
      throw;
    }
  }
  return formulations;
}

ResultPoint point_of(const Case& description, const Outcome& outcome) {
  ResultPoint point{description.parameters, outcome.best.unknowns, {}, {}, outcome.shortfall};
  for (const Estimate& estimate : outcome.best.estimates) {
    (estimate.reported.on_line ? point.line_values : point.values).push_back(estimate.reported);
  }
  return point;
}

}  // namespace

Results solve_study(const Study& study, Log& log, Observer& observer) {
  const Case& first = study.cases.front();
  Results results{first.title, first.problem, first.accuracy.tolerance, study.swept, {}, {}, {}};
  RecordingLog recording(log, results);
  std::vector<std::unique_ptr<Formulation>> formulations = prepare(study, recording);
  observer.start();

  for (std::size_t index = 0; index < study.cases.size(); ++index) {
    const std::unique_ptr<Formulation> formulation = std::move(formulations[index]);
    const Case& description = study.cases[index];
    const CoarseMesh& mesh = formulation->model().mesh();
    const std::string place = swept_values(study, description);
    if (!place.empty()) log.progress(fmt::format("point {} of {}: {}", index + 1, study.cases.size(), place));
    log.progress(fmt::format("{} cells from {} to {}", mesh.cells.size(), position_text(mesh.bounds.low),
                             position_text(mesh.bounds.high)));

    SteadyAnalysis analysis(*formulation);
    const Outcome outcome = solve_to_tolerance(*formulation, analysis, recording);
    if (!outcome.shortfall.empty()) {
      recording.warning(fmt::format("the tolerance was not reached{}: {}",
                                    place.empty() ? "" : " at " + place, outcome.shortfall));
    }
    results.points.push_back(point_of(description, outcome));
    observer.add_point(results, *outcome.best.fields);
  }
  return results;
}

}  // namespace eddy2d
