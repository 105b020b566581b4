#include "mesh/gmsh_session.h"

#include <fmt/core.h>
#include <gmsh.h>

#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "base/memory_file.h"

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

/// Gmsh writes the place of a syntax error as "'FILE', line N : CAUSE".
InputError as_input_error(const std::string& message, const Location& fallback) {
  const std::size_t line = message.find("', line ");
  const std::size_t cause = message.find(": ", line);
  if (!message.starts_with('\'') || cause == std::string::npos) return {fallback, "Gmsh reports: " + message};
  return {{message.substr(1, line - 1), std::atoi(&message[line + 8])},
          "Gmsh reports: " + message.substr(cause + 2)};
}

}  // namespace

GmshSession::GmshSession(std::filesystem::path file) : file_(std::move(file)) {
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
  const auto throw_first_error = [&] {
    std::vector<std::string> log;
    gmsh::logger::get(log);
    gmsh::logger::stop();
    const std::string mark = "Error: ";
    for (const std::string& line : log) {
      if (line.starts_with(mark)) throw as_input_error(line.substr(mark.size()), where());
    }
  };
  gmsh::logger::start();
  try {
    calls();
  } catch (const std::string& message) {
    throw_first_error();
    throw as_input_error(message, where());
  } catch (...) {
    throw_first_error();
    throw;
  }
  throw_first_error();
}

void GmshSession::read_mesh() {
  checked([&] {
    // The solver makes its own partition, so that of the file is undone.
    gmsh::option::setNumber("Mesh.PartitionConvertMsh2", 0);
    gmsh::merge(file_.string());
    gmsh::model::mesh::unpartition();
  });
}

Parameters GmshSession::run_script(const Parameters& parameters) {
  const auto run = [&](const std::string& text) {
    if (text.empty()) return;  // Gmsh takes an empty file for an error
    const MemoryFile script(text);
    checked([&] { gmsh::merge(script.path()); });
  };
  std::string before;
  std::string after;
  for (const Parameter& parameter : parameters) {
    before += fmt::format("{} = {:.17g};\n", parameter.name, parameter.value);
    after += fmt::format("If (Exists({0})) SetNumber(\"eddy2d/{0}\", {0}); EndIf\n", parameter.name);
  }
  run(before);
  checked([&] { gmsh::merge(file_.string()); });
  gmsh::option::setNumber("General.Verbosity", 2);
  run(after);

  Parameters reassigned;
  for (const Parameter& parameter : parameters) {
    std::vector<double> value;
    gmsh::onelab::getNumber("eddy2d/" + parameter.name, value);
    if (!value.empty() && value[0] != parameter.value) reassigned.push_back({parameter.name, value[0]});
  }
  return reassigned;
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
