#include "geometry/load_mesh.h"

#include <fmt/core.h>
#include <gmsh.h>

#include "geometry/gmsh/gmsh_elements.h"
#include "geometry/gmsh/node_forecast.h"
#include "geometry/gmsh/script_model.h"
#include "geometry/meshing/coarse_mesher.h"
#include "geometry/meshing/flat_corners.h"
#include "geometry/msh/group_names.h"
#include "geometry/msh/msh_groups.h"
#include "import/dxf/picked_script.h"
#include "mesh/surface_fit.h"
#include "system/text_file.h"

namespace eddy2d {
namespace {

/// The forecast of nodes is rough. A mesh within this factor of the limit is made, and then counted; so is
/// one that is small enough to be made quickly. Both are empirical.
constexpr double forecast_margin = 4;
constexpr double quickly_made_nodes = 1e6;

bool is_script(const MeshSettings& settings) {
  std::string extension = settings.file.extension().string();
  for (char& letter : extension) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (extension != ".msh" && extension != ".geo" && extension != ".geo_unrolled") {
    throw InputError(settings.where, fmt::format("'{}' is neither a .geo nor a .msh nor a .dxf file",
                                                 settings.file.string()));
  }
  return extension != ".msh";
}

/// Gives `mesh` the groups of a mesh file, and returns their elements. Empty for a file that is left to Gmsh.
std::optional<ElementList> read_mesh_file(const MeshSettings& settings, CoarseMesh& mesh, Log& log) {
  require_readable(settings.file, settings.where);
  mesh.where = {settings.file.string()};
  if (is_script(settings)) return std::nullopt;
  if (mesh_start_of(settings.file) == MeshStart::absent)
    throw InputError(mesh.where, "this is not a Gmsh mesh: it does not start with $MeshFormat");
  std::optional<MshFile> file = parse_msh(read_mesh_bytes(settings.file), settings.file.string());
  if (!file) return std::nullopt;
  ElementList elements = take_groups(std::move(*file), mesh, log);
  settle_names(mesh.surface_groups, mesh.where, log);
  settle_names(mesh.curve_groups, mesh.where, log);
  return elements;
}

void fill_with(const ElementList& elements, const Case& description, CoarseMesh& mesh) {
  std::vector<CurveSegment> segments = take_elements(elements, description.mesh.metres_per_unit, mesh);
  if (description.accuracy.adapt) halve_segments(cut_flat_corners(mesh.vertices, mesh.cells), segments);
  connect(mesh, segments);
}

/// The curves of the case's periodic pairs. The model will refuse a name that the mesh lacks.
std::set<int> paired_curves(const Case& description, const CoarseMesh& mesh) {
  std::set<int> curves;
  for (const Boundary& boundary : description.boundaries) {
    if (!boundary.is_periodic()) continue;
    for (const std::string& name : {boundary.name, boundary.partner}) {
      for (const Group& group : mesh.curve_groups) {
        if (group.name == name || std::to_string(group.number) == name)
          curves.insert(group.entities.begin(), group.entities.end());
      }
    }
  }
  return curves;
}

void refuse_huge_mesh(const std::vector<int>& surfaces, const Accuracy& accuracy) {
  const double nodes = forecast_vertices(surfaces) * square(accuracy.order);
  if (nodes < forecast_margin * accuracy.max_unknowns || nodes < quickly_made_nodes) return;
  throw InputError(
      accuracy.where,
      fmt::format("the script's mesh sizes would give some {:.0e} nodes or more, above max_unknowns = {}; "
                  "are they in the unit of the drawing?",
                  nodes, accuracy.max_unknowns));
}

bool has_cells(int surface) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, 2, surface);
  return !types.empty();
}

void mesh_as_script_says(const std::vector<int>& surfaces, const Accuracy& accuracy) {
  double order = 1;
  gmsh::option::getNumber("Mesh.ElementOrder", order);
  order = std::max<double>(order, accuracy.order);
  if (std::all_of(surfaces.begin(), surfaces.end(), has_cells)) {
    // The script has made its mesh, and may have refined or recombined it. Meshing again would undo that.
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, 2);
    const auto is_too_low = [&](int type) {
      return element_type(type).value_or(ElementType()).order < order;
    };
    if (std::any_of(types.begin(), types.end(), is_too_low))
      gmsh::model::mesh::setOrder(static_cast<int>(order));
    return;
  }
  gmsh::option::setNumber("Mesh.ElementOrder", order);
  refuse_huge_mesh(surfaces, accuracy);
  gmsh::model::mesh::generate(2);
}

void mesh_script(const Case& description, const ScriptSurvey& survey, const Parameters& parameters,
                 CoarseMesh& mesh, Log& log) {
  const bool adapts = description.accuracy.adapt;
  const ScriptModel model(description.mesh.file, survey, parameters,
                          adapts ? MeshSizes::ignored : MeshSizes::followed, log);
  model.check_reassigned(description, log);
  model.gmsh.checked([&] {
    model.take_groups(mesh, log);
    const std::vector<int> surfaces = entities_of(mesh.surface_groups);
    if (!is_discrete(surfaces)) {
      if (adapts) {
        Outline outline = trace_outline(surfaces, description.mesh.metres_per_unit, mesh.where);
        keep_twins_apart(outline, paired_curves(description, mesh));
        return mesh_coarsely(std::move(outline), mesh);
      }
      mesh_as_script_says(surfaces, description.accuracy);
    }
    fill_with(elements_of_model(mesh), description, mesh);
  });
}

/// Of a DXF drawing, or of a model that was translated.
void mesh_generated_script(Case description, CoarseMesh& mesh, Log& log) {
  MeshSettings& settings = description.mesh;
  mesh.where = {settings.file.string()};
  ScriptSurvey survey;
  if (settings.translation) {
    for (const std::string& note : settings.translation->notes) log.note(note);
    survey.generated = settings.translation->script;
  } else {
    if (!description.accuracy.adapt)
      throw InputError(description.accuracy.where, "a .dxf has no mesh sizes, so it needs adapt = true");
    const DrawnFaces drawn =
        find_drawn_faces(settings, description.problem.formulation == FormulationKind::axisymmetric, log);
    settings.metres_per_unit = metres_per_unit_of(drawn, settings, log);
    mesh.healing_tolerance = drawn.reach * settings.metres_per_unit;
    survey.generated = picked_script(drawn, settings, log);
  }
  mesh_script(description, survey, {}, mesh, log);
}

/// The numbers of a case that decide what becomes of a drawing.
void add_drawing_values(const MeshSettings& settings, std::vector<double>& key) {
  const auto add = [&](const std::vector<Vec2>& points) {
    for (const Vec2 point : points) key.insert(key.end(), {point.x, point.y});
  };
  key.push_back(settings.tolerance.value_or(0));
  add(settings.drawing->holes);
  for (const std::vector<Vec2>& chain : settings.drawing->added_lines) add(chain);
  for (const auto& [centre, radius] : settings.drawing->added_circles)
    key.insert(key.end(), {centre.x, centre.y, radius});
  for (const Pick& pick : settings.drawing->faces) add(pick.points);
  for (const Pick& pick : settings.drawing->edges) add(pick.points);
}

}  // namespace

CoarseMesh load_groups(const MeshSettings& settings, Log& log) {
  CoarseMesh mesh;
  if (has_extension(settings.file, ".dxf")) return mesh;
  if (read_mesh_file(settings, mesh, log)) return mesh;
  const ScriptModel model(settings.file, vetted(settings, log), {}, MeshSizes::ignored, log);
  model.gmsh.checked([&] { model.take_groups(mesh, log); });
  return mesh;
}

std::shared_ptr<const CoarseMesh> MeshLoader::load(const Case& description, Log& log) {
  const MeshSettings& settings = description.mesh;
  require_readable(settings.file, settings.where);
  const bool is_first = !survey_;
  const bool is_generated = settings.drawing || settings.translation;
  if (is_first) survey_ = !is_generated && is_script(settings) ? vetted(settings, log) : ScriptSurvey();
  const Parameters parameters = geometry_parameters(description, *survey_, log);
  if (is_first) warn_of_unused_indices(description, *survey_, parameters, log);
  std::vector<double> key{static_cast<double>(description.accuracy.order)};
  for (const Parameter& parameter : parameters) key.push_back(parameter.value);
  if (settings.drawing) add_drawing_values(settings, key);
  std::shared_ptr<const CoarseMesh>& known = by_parameter_values_[key];
  if (known) return known;

  CoarseMesh mesh;
  if (is_generated) {
    mesh_generated_script(description, mesh, log);
  } else if (const std::optional<ElementList> elements = read_mesh_file(settings, mesh, log)) {
    const GmshSession gmsh(settings.file);
    gmsh.checked([&] { fill_with(*elements, description, mesh); });
  } else {
    mesh_script(description, is_script(settings) ? *survey_ : vetted(settings, log), parameters, mesh, log);
  }
  // Whether a pair may touch is for the formulation to say, which finds how its curves match.
  const std::set<int> paired = paired_curves(description, mesh);
  check_surfaces_fit_together(mesh, [&](int edge) { return !paired.contains(mesh.edges[edge].curve); });
  return known = std::make_shared<const CoarseMesh>(std::move(mesh));
}

}  // namespace eddy2d
