#include "input/case_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/limits.h"
#include "import/femm/translate_model.h"
#include "input/case_tables.h"
#include "input/toml/parameter_set.h"
#include "system/classic_locale.h"

namespace eddy2d {
namespace {

struct SweepAxis {
  const Node* node;
  std::vector<double> values;
};

std::vector<const Node*> entries_of(const Node& root, const std::string& key) {
  std::vector<const Node*> nodes;
  Scope unused;
  if (const Node* table = root.find(key)) {
    for (const ValueReader& entry : ValueReader(*table, unused).entries()) nodes.push_back(&entry.node());
  }
  return nodes;
}

void apply_settings(const std::vector<Setting>& settings, ParameterSet& parameters,
                    std::vector<const Node*>& swept) {
  std::vector<std::string> known = parameters.names();
  for (const Node* axis : swept) known.push_back(axis->key);
  for (const Setting& setting : settings) {
    Node node;
    node.type = Node::Type::text;
    node.key = setting.name;
    node.text = setting.value;
    node.where = {"--set " + setting.name};
    if (std::find(known.begin(), known.end(), setting.name) == known.end()) {
      node.fail(
          fmt::format("the case has no parameter '{}'{}", setting.name, suggestion(setting.name, known)));
    }
    parameters.define(node);
    std::erase_if(swept, [&](const Node* axis) { return axis->key == setting.name; });
  }
}

std::vector<SweepAxis> read_axes(const std::vector<const Node*>& swept, const ParameterSet& parameters) {
  std::vector<std::string> varying;
  varying.reserve(swept.size());
  for (const Node* node : swept) varying.push_back(node->key);
  Scope scope = parameters.evaluate(varying);
  std::vector<SweepAxis> axes;
  double combinations = 1;
  for (const Node* node : swept) {
    axes.push_back({node, ValueReader(*node, scope).numbers(limits::sweep_points)});
    combinations *= count_of(axes.back().values);
    if (combinations > limits::sweep_points)
      node->fail(fmt::format("a sweep may have {} points at most", limits::sweep_points));
  }
  return axes;
}

void check_subcircuit_sweep(const Study& study) {
  const Case& first = study.cases.front();
  if (first.problem.subcircuit.empty()) return;
  std::set<double> frequencies;
  for (const Case& point : study.cases) frequencies.insert(point.problem.frequency);
  if (study.swept.size() != 1 || frequencies.size() < 2 || frequencies.size() < study.cases.size())
    throw InputError(first.problem.where,
                     "a 'subcircuit' is fitted over a sweep of the frequency, and of nothing else");
  if (count_of(first.windings) > limits::subcircuit_windings)
    throw InputError(first.problem.where,
                     fmt::format("a 'subcircuit' may have {} windings at most", limits::subcircuit_windings));
}

/// All that is needed to read one point of a study, and to read it again.
struct PointReader {
  std::shared_ptr<const Document> document;
  std::filesystem::path file;
  Overrides overrides;
  Scope parameters;
  std::shared_ptr<const Translation> translation;

  Case operator()(const MeshGroups* groups) const {
    Scope scope = parameters;
    Case read = read_case(ValueReader(document->root, scope), file, groups);
    read.warnings.insert(read.warnings.begin(), document->warnings.begin(), document->warnings.end());
    if (translation) {
      read.mesh.file = file;
      read.mesh.translation = translation;
    }
    read.mesh.allow_commands = overrides.allow_commands;
    if (overrides.tolerance) {
      read.accuracy.tolerance = checked_tolerance(*overrides.tolerance, {"--tolerance"});
    }
    if (!overrides.results.empty()) {
      read.accuracy.results = overrides.results;
      read.accuracy.results_where = {"--results"};
    }
    if (scope.has_patterns && groups == nullptr)
      read.with_groups = [again = *this](const MeshGroups& known) { return again(&known); };
    return read;
  }
};

/// The very case and script that `eddy2d import` would write.
Document read_femm_model(const std::filesystem::path& file, std::shared_ptr<const Translation>& translation) {
  ImportedModel model = translate_femm_model(file);
  Document document = parse_document(model.case_text, file.string() + " as `eddy2d import` writes it");
  document.warnings = std::move(model.warnings);
  translation =
      std::make_shared<const Translation>(Translation{std::move(model.script), std::move(model.notes)});
  return document;
}

}  // namespace

Study read_study(const std::filesystem::path& file, const Overrides& overrides) {
  const ClassicLocale locale;
  std::shared_ptr<const Translation> translation;
  const auto document = std::make_shared<const Document>(
      is_femm_file(file) ? read_femm_model(file, translation) : read_document(file));
  const Node& root = document->root;
  ParameterSet parameters;
  for (const Node* node : entries_of(root, "parameters")) parameters.define(*node);
  std::vector<const Node*> swept = entries_of(root, "sweep");
  apply_settings(overrides.settings, parameters, swept);
  const std::vector<SweepAxis> axes = read_axes(swept, parameters);

  Study study;
  int combinations = 1;
  for (const SweepAxis& axis : axes) {
    study.swept.push_back(axis.node->key);
    combinations *= count_of(axis.values);
  }
  for (int point = 0; point < combinations; ++point) {
    int stride = combinations;
    for (const SweepAxis& axis : axes) {
      stride /= count_of(axis.values);
      Node value = *axis.node;
      value.type = Node::Type::number;
      value.number = axis.values[point / stride % count_of(axis.values)];
      parameters.define(value);
    }
    const Case& read = study.cases.emplace_back(
        PointReader{document, file, overrides, parameters.evaluate(), translation}(nullptr));
    if (read.problem.timeline.output_times.size() * combinations > limits::result_rows) {
      throw InputError(
          read.problem.where,
          fmt::format("the points of a sweep may have {} output times in all at most", limits::result_rows));
    }
  }
  check_subcircuit_sweep(study);
  return study;
}

}  // namespace eddy2d
