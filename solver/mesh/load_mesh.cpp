#include "mesh/load_mesh.h"

#include <fmt/core.h>
#include <gmsh.h>

#include "base/text_file.h"
#include "mesh/coarse_mesher.h"
#include "mesh/crash_report.h"
#include "mesh/geo_script.h"
#include "mesh/gmsh_elements.h"
#include "mesh/gmsh_session.h"
#include "mesh/locator.h"
#include "mesh/node_forecast.h"

namespace eddy2d {
namespace {

bool is_script(const MeshSettings& settings) {
  std::string extension = settings.file.extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension != ".msh" && extension != ".geo" && extension != ".geo_unrolled") {
    throw InputError(settings.where,
                     fmt::format("'{}' is neither a .geo nor a .msh file", settings.file.string()));
  }
  return extension != ".msh";
}

bool acts_on_geometry_only(const Case& description, const std::string& parameter) {
  const std::vector<std::string>& names = description.geometry_only_parameters;
  return std::find(names.begin(), names.end(), parameter) != names.end();
}

/// Gmsh is given no file that has not been through here.
ScriptSurvey vetted(const MeshSettings& settings, Log& log) {
  require_readable(settings.file, settings.where);
  if (!is_script(settings) && !starts_like_a_mesh(settings.file)) {
    throw InputError({settings.file.string()}, "this is not a Gmsh mesh: it does not start with $MeshFormat");
  }
  ScriptSurvey survey = survey_scripts(settings.file);
  if (survey.hazard && !settings.allow_commands) {
    throw InputError(survey.hazard->where, survey.hazard->what +
                                               " could run a program or write a file; remove it, or pass "
                                               "--allow-commands if you trust this script");
  }
  for (const std::string& warning : survey.warnings) log.warning(warning);
  return survey;
}

Parameters geometry_parameters(const Case& description, const ScriptSurvey& words, Log& log) {
  Parameters used;
  for (const Parameter& parameter : description.parameters) {
    if (words.may_use(parameter.name)) {
      used.push_back(parameter);
    } else if (acts_on_geometry_only(description, parameter.name)) {
      log.warning(fmt::format("the parameter '{}' has no effect: neither the case nor '{}' uses it",
                              parameter.name, description.mesh.file.filename().string()));
    }
  }
  return used;
}

/// A Gmsh session with the file read into it.
class OpenModel {
  /// First, so that it outlives the session: after a fault, Gmsh may crash only when it cleans up.
  std::optional<CrashReport> report_;

 public:
  OpenModel(const MeshSettings& settings, const Parameters& parameters) : gmsh(settings.file) {
    report_.emplace(
        InputError(gmsh.where(), "Gmsh crashed while reading this file; open it in Gmsh to see why"));
    try {
      if (is_script(settings)) {
        reassigned = gmsh.run_script(parameters);
      } else {
        gmsh.read_mesh();
      }
    } catch (const InputError& error) {
      report_.emplace(error);
      throw;
    } catch (const std::bad_alloc&) {
      throw InputError(gmsh.where(),
                       "the model does not fit in memory, or the counts in its file are damaged");
    }
    report_.reset();
  }

  GmshSession gmsh;
  Parameters reassigned;  ///< those that a script gave other values
};

void check_reassigned(const OpenModel& model, const Case& description, Log& log) {
  const GmshSession& gmsh = model.gmsh;
  for (const auto& [name, value] : model.reassigned) {
    const std::string cause = fmt::format(
        "the script assigns {0} = {1:g}, which overrides the case's parameter; "
        "to let the case set it, write DefineConstant[ {0} = {1:g} ];",
        name, value);
    // Otherwise the script may well use the same name for something else.
    if (acts_on_geometry_only(description, name)) throw InputError(gmsh.where(), cause);
    log.warning(gmsh.where().text() + ": " + cause);
  }
}

/// A mesh file has no curves to follow, and neither has a script that merges one.
bool is_discrete(const std::vector<int>& surfaces) {
  return std::any_of(surfaces.begin(), surfaces.end(), [](int surface) {
    std::string type;
    gmsh::model::getType(2, surface, type);
    return type.starts_with("Discrete");
  });
}

std::vector<Group> each_entity(int dimension) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dimension);
  std::vector<Group> groups;
  for (const auto& entity : entities) groups.push_back({entity.second, "", {entity.second}});
  return groups;
}

/// Gmsh passes on the bytes of a name, whereas a case's names are UTF-8.
void decode_names(std::vector<Group>& groups, const Location& where, Log& log) {
  for (Group& group : groups) {
    const std::optional<DecodedText> name = decode_text(group.name);
    if (!name) throw InputError(where, fmt::format("the name of group {} is not text", group.number));
    if (!name->is_code_page_guessed) continue;
    group.name = name->text;
    log.warning(code_page_warning(where, group.name));
  }
}

void take_groups(const GmshSession& gmsh, CoarseMesh& mesh, Log& log) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, 3);
  if (!entities.empty())
    throw InputError(mesh.where, "the model has volumes; eddy2d needs a 2D model in the x-y plane");
  mesh.surface_groups = gmsh.groups(2);
  mesh.curve_groups = gmsh.groups(1);
  decode_names(mesh.surface_groups, mesh.where, log);
  decode_names(mesh.curve_groups, mesh.where, log);
  if (mesh.surface_groups.empty() && is_discrete(entities_of(each_entity(2)))) {
    log.note("the mesh has no physical surfaces, so each of its surfaces is a region, by its number");
    mesh.surface_groups = each_entity(2);
    if (mesh.curve_groups.empty()) mesh.curve_groups = each_entity(1);
  }
  const std::vector<int> surfaces = entities_of(mesh.surface_groups);
  if (surfaces.empty())
    throw InputError(mesh.where, "there is no physical surface; name each region with Physical Surface");
  gmsh::model::getEntities(entities, 2);
  for (const auto& entity : entities) {
    if (!std::binary_search(surfaces.begin(), surfaces.end(), entity.second)) {
      log.warning(fmt::format("{}: surface {} is in no physical group, and is left out", mesh.where.text(),
                              entity.second));
    }
  }
}

void refuse_huge_mesh(const std::vector<int>& surfaces, const Accuracy& accuracy) {
  const double nodes = forecast_vertices(surfaces) * square(accuracy.order);
  // The forecast is rough. A mesh near the limit is made, and then counted.
  if (nodes < 4.0 * accuracy.max_unknowns || nodes < 1e6) return;
  throw InputError(
      accuracy.where,
      fmt::format("the script's mesh sizes would give some {:.0e} nodes or more, above max_unknowns = {}; "
                  "are they in the unit of the drawing?",
                  nodes, accuracy.max_unknowns));
}

CoarseMesh make_mesh(const Case& description, const Parameters& parameters, Log& log) {
  const MeshSettings& settings = description.mesh;
  const OpenModel model(settings, parameters);
  const GmshSession& gmsh = model.gmsh;
  check_reassigned(model, description, log);
  CoarseMesh mesh;
  mesh.where = gmsh.where();
  gmsh.checked([&] {
    take_groups(gmsh, mesh, log);
    const std::vector<int> surfaces = entities_of(mesh.surface_groups);
    if (is_discrete(surfaces)) {
      take_gmsh_elements(mesh, settings.metres_per_unit);
    } else if (description.accuracy.adapt) {
      mesh_coarsely(trace_outline(surfaces, settings.metres_per_unit, mesh.where), mesh);
    } else {
      double order = 1;
      gmsh::option::getNumber("Mesh.ElementOrder", order);
      gmsh::option::setNumber("Mesh.ElementOrder", std::max<double>(order, description.accuracy.order));
      refuse_huge_mesh(surfaces, description.accuracy);
      gmsh::model::mesh::generate(2);
      take_gmsh_elements(mesh, settings.metres_per_unit);
    }
  });
  check_surfaces_fit_together(mesh);
  return mesh;
}

}  // namespace

CoarseMesh load_groups(const MeshSettings& settings, Log& log) {
  vetted(settings, log);
  const OpenModel model(settings, {});
  const GmshSession& gmsh = model.gmsh;
  CoarseMesh mesh;
  mesh.where = gmsh.where();
  gmsh.checked([&] { take_groups(gmsh, mesh, log); });
  return mesh;
}

std::shared_ptr<const CoarseMesh> MeshLoader::load(const Case& description, Log& log) {
  if (!survey_) survey_ = vetted(description.mesh, log);
  const Parameters parameters = geometry_parameters(description, *survey_, log);
  std::vector<double> key{static_cast<double>(description.accuracy.order)};
  for (const Parameter& parameter : parameters) key.push_back(parameter.value);
  std::shared_ptr<const CoarseMesh>& mesh = by_parameter_values_[key];
  if (!mesh) mesh = std::make_shared<const CoarseMesh>(make_mesh(description, parameters, log));
  return mesh;
}

}  // namespace eddy2d
