#include "geometry/gmsh/gmsh_session.h"

#include <fmt/core.h>
#include <gmsh.h>

#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "base/invariant.h"
#include "base/names.h"
#include "geometry/scripts/readable_scripts.h"
#include "system/memory_file.h"

namespace eddy2d {
namespace {

const std::filesystem::path* file_being_read = nullptr;

// Gmsh ends the process, with status 0, on "Exit;" and on a few faults of its own.
void report_exit_from_gmsh() {
  if (file_being_read == nullptr) return;
  fmt::print(stderr, "error: {}: Gmsh ended the program while reading this file; does it call Exit?\n",
             file_being_read->string());
  std::_Exit(2);
}

/// Runs Gmsh calls, and hands what Gmsh has said to `judge`, also if they throw.
void with_messages(const std::function<void()>& calls,
                   const std::function<void(std::vector<std::string>)>& judge) {
  const auto messages = [] {
    std::vector<std::string> lines;
    gmsh::logger::get(lines);
    gmsh::logger::stop();
    return lines;
  };
  std::optional<std::string> thrown;
  gmsh::logger::start();
  try {
    calls();
  } catch (const std::string& message) {
    thrown = message;
  } catch (...) {
    judge(messages());
    throw;
  }
  std::vector<std::string> lines = messages();
  if (thrown) lines.push_back("Error: " + *thrown);
  judge(std::move(lines));
}

}  // namespace

GmshSession::GmshSession(std::filesystem::path file) : file_(std::move(file)) {
  EDDY2D_ASSERT(file_being_read == nullptr, "Gmsh has one session at a time");
  [[maybe_unused]] static const int registered = std::atexit(report_exit_from_gmsh);
  gmsh::initialize(0, nullptr, false);
  std::setlocale(LC_NUMERIC, "C");
  gmsh::option::setNumber("General.Terminal", 0);
  // Gmsh would throw from inside its OpenMP regions, which cannot be caught.
  gmsh::option::setNumber("General.AbortOnError", 0);
  file_being_read = &file_;
}

GmshSession::~GmshSession() {
  file_being_read = nullptr;
  gmsh::clear();
  gmsh::onelab::clear();
  gmsh::finalize();
}

void GmshSession::checked(const std::function<void()>& calls) const {
  with_messages(calls, [&](const std::vector<std::string>& lines) { throw_first_error(lines, where()); });
}

void GmshSession::run_text(const std::string& text) const {
  if (text.empty()) return;  // Gmsh takes an empty file for an error
  const MemoryFile script(text);
  checked([&] { gmsh::merge(script.path()); });
}

Parameters GmshSession::run_script(const ScriptSurvey& survey, const Parameters& parameters, MeshSizes sizes,
                                   Log& log) {
  if (!survey.generated.empty()) {
    run_text(survey.generated);
    gmsh::option::setNumber("General.Verbosity", 2);
    return {};
  }
  std::string assignments;
  for (const auto& [name, value] : parameters) assignments += fmt::format("{} = {:.17g};\n", name, value);
  run_text(assignments);
  const ReadableScripts scripts(file_, survey);
  with_messages([&] { gmsh::merge(scripts.main_file().string()); },
                [&](std::vector<std::string> lines) {
                  for (std::string& line : lines) line = scripts.with_original_names(line);
                  judge_script_messages(lines, where(), sizes, log);
                });
  gmsh::option::setNumber("General.Verbosity", 2);

  Parameters reassigned = variables(names_of(parameters));
  std::erase_if(reassigned, [&](const Parameter& left) {
    return std::find(parameters.begin(), parameters.end(), left) != parameters.end();
  });
  return reassigned;
}

Parameters GmshSession::variables(const std::vector<std::string>& names) const {
  std::string questions;
  for (const std::string& name : names)
    questions += fmt::format("If (Exists({0})) SetNumber(\"eddy2d/{0}\", {0}); EndIf\n", name);
  run_text(questions);
  Parameters found;
  for (const std::string& name : names) {
    std::vector<double> value;
    gmsh::onelab::getNumber("eddy2d/" + name, value);
    if (!value.empty()) found.push_back({name, value[0]});
  }
  return found;
}

std::vector<Group> GmshSession::groups(int dimension) const {
  gmsh::vectorpair tags;
  gmsh::model::getPhysicalGroups(tags, dimension);
  std::vector<Group> groups;
  for (const auto& tag : tags) {
    Group& group = groups.emplace_back();
    group.number = tag.second;
    gmsh::model::getPhysicalName(dimension, group.number, group.name);
    gmsh::model::getEntitiesForPhysicalGroup(dimension, group.number, group.entities);
    for (int& entity : group.entities) entity = std::abs(entity);
  }
  return groups;
}

std::vector<int> entities_of(const std::vector<Group>& groups) {
  std::set<int> entities;
  for (const Group& group : groups) entities.insert(group.entities.begin(), group.entities.end());
  return {entities.begin(), entities.end()};
}

}  // namespace eddy2d
