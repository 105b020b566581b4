#include "analyses/solve_study.h"

#include <fmt/core.h>

#include <set>

#include "accuracy/accuracy_loop.h"
#include "analyses/modes.h"
#include "analyses/steady.h"
#include "analyses/transient.h"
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
      for (const std::string& warning : description.warnings) log.warning(warning);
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

/// Solves one case of a study, and keeps its points at the end of the results up to date.
class PointSolver {
 public:
  PointSolver(const Formulation& formulation, int sweep_index, Results& results, Observer& observer)
      : formulation_(formulation),
        sweep_index_(sweep_index),
        first_(results.points.size()),
        results_(results),
        observer_(observer) {}

  Outcome solve(Log& log) {
    const AnalysisKind kind = formulation_.model().problem().analysis;
    std::unique_ptr<Analysis> analysis = std::make_unique<SteadyAnalysis>(formulation_);
    if (kind == AnalysisKind::modes) analysis = std::make_unique<ModalAnalysis>(formulation_);
    if (kind == AnalysisKind::transient) {
      analysis = std::make_unique<TransientAnalysis>(formulation_,
                                                     std::bind_front(&PointSolver::add_instant, this), log);
    }
    Outcome outcome = solve_to_tolerance(formulation_, *analysis, log);

    results_.points.resize(first_);
    reset_point(0, outcome.best.unknowns, outcome.shortfall);
    for (const Estimate& estimate : outcome.best.estimates) {
      if (first_ + estimate.instant == results_.points.size())
        reset_point(estimate.instant, outcome.best.unknowns, outcome.shortfall);
      add_value(results_.points.back(), estimate.reported);
    }
    for (int i = 0; i < count_of(outcome.best.fields); ++i) {
      observer_.add_fields({sweep_index_, none, kind == AnalysisKind::modes ? i : none},
                           *outcome.best.fields[i]);
    }
    return outcome;
  }

 private:
  static void add_value(ResultPoint& point, const Value& value) {
    (value.on_line ? point.line_values : point.values).push_back(value);
  }

  ResultPoint& reset_point(int instant, int unknowns, const std::string& shortfall) {
    const Case& description = formulation_.model().description();
    results_.points.resize(std::max(results_.points.size(), first_ + instant + 1));
    ResultPoint& point = results_.points[first_ + instant];
    point = {description.parameters, sweep_index_, {}, unknowns, {}, {}, shortfall};
    if (description.problem.is_transient()) point.time = description.problem.timeline.output_times[instant];
    return point;
  }

  void add_instant(int instant, int unknowns, const std::vector<Quantity>& quantities,
                   const FieldView& fields) {
    ResultPoint& point = reset_point(instant, unknowns, "the run did not finish");
    for (const Quantity& quantity : quantities) add_value(point, quantity.reported);
    observer_.add_fields({sweep_index_, instant, none}, fields);
    observer_.update(results_);
  }

  const Formulation& formulation_;
  int sweep_index_;
  std::size_t first_;
  Results& results_;
  Observer& observer_;
};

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

    const Outcome outcome =
        PointSolver(*formulation, static_cast<int>(index), results, observer).solve(recording);
    for (const Caution& caution : outcome.best.cautions)
      recording.warning((place.empty() ? "" : "at " + place + ": ") + caution.text);
    if (!outcome.shortfall.empty()) {
      recording.warning(fmt::format("the tolerance was not reached{}: {}",
                                    place.empty() ? "" : " at " + place, outcome.shortfall));
    }
    if (index + 1 < study.cases.size()) observer.update(results);
  }
  results.is_complete = true;
  return results;
}

}  // namespace eddy2d
