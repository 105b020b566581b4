// Checks what the two models of point_fields.cpp assume: a shell is thin beside its skin depth and moves only
// along itself, and the skin depth of a surface impedance is small beside the radius of curvature.

#include "formulations/vector_potential/surfaces.h"

#include <fmt/core.h>

#include <map>

#include "formulations/model/motion.h"
#include "formulations/vector_potential/kinematics.h"

namespace eddy2d {
namespace {

/// The loss of a surface impedance is off by about half this share.
constexpr double fair_depth_per_radius = 0.05;
/// In radians. A sharper turn between two edges is a corner, and a gentler one part of a polygon for a curve.
/// Empirical.
constexpr double least_corner_turn = 0.5;
/// Up to this many skin depths, the current in a shell is taken as uniform without a warning. A convention.
constexpr double fair_thickness_per_depth = 0.5;
/// Along an edge: the middle, where a polygon's side follows its circle, and near the ends, where it does so
/// least.
constexpr std::array crossing_places{0.1, 0.5, 0.9};

/// What comes in through a flux_normal edge would bring an unknown flux with it, so a shell may only leave.
bool is_free_outlet(const Model& model, const Region& shell, int edge) {
  if (!model.is(edge, BoundaryType::flux_normal)) return false;
  const Vec2 tangent = unit(model.mesh().tangent_on(model.mesh().edges[edge], 0.5));
  const std::vector<double> times = model.problem().times_to_check();
  return std::all_of(times.begin(), times.end(), [&](double time) {
    constexpr double least_sine = 1e-3;  // empirical: a smaller one slides along the edge
    const Velocity velocity = shell.motion(time);
    return velocity.angular == 0 && cross(velocity.linear, tangent) >= least_sine * length(velocity.linear);
  });
}

void check_shell_motion(const Model& model, const Region& shell, const std::vector<int>& edges, Log& log) {
  const CoarseMesh& mesh = model.mesh();
  std::map<int, int> ends;
  for (const int edge : edges) {
    for (const int vertex : mesh.edges[edge].vertices) ++ends[vertex];
  }
  // A moving shell may go on through another shell or a boundary that says what the field does there.
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    const Region* other = model.surface(edge);
    if (other == &shell) continue;
    const bool continues = other != nullptr && other->material.behaves_like(shell.material) &&
                           other->thickness == shell.thickness &&
                           other->motion.is_same_as(shell.motion, model.problem());
    const bool is_fixed =
        model.is(edge, BoundaryType::flux_parallel) || model.is(edge, BoundaryType::uniform_field);
    if (!continues && !model.is_periodic(edge) && !is_fixed && !is_free_outlet(model, shell, edge)) continue;
    for (const int vertex : mesh.edges[edge].vertices) ends.erase(vertex);
  }
  const auto refuse = [&](const char* cause, Vec2 position) {
    throw InputError(shell.where,
                     fmt::format("the motion of shell '{}' would change the geometry: it {} at {}",
                                 shell.name, cause, position_text(position)));
  };
  bool is_polygon = false;
  for (const double time : model.problem().times_to_check()) {
    for (const int edge : edges) {
      for (const double along : crossing_places) {
        const Vec2 position = mesh.point_on(mesh.edges[edge], along);
        const Vec2 velocity = shell.motion(time).at(position);
        const double slack = model.has_exact_curves() ? sliding_sine::exact
                             : along == 0.5           ? sliding_sine::polygon_mean
                                                      : sliding_sine::polygon_greatest;
        const double across = std::abs(cross(velocity, unit(mesh.tangent_on(mesh.edges[edge], along))));
        if (across > slack * length(velocity)) refuse("moves across itself", position);
        is_polygon = is_polygon || across > sliding_sine::polygon_mean * length(velocity);
      }
    }
  }
  for (const auto& [vertex, count] : ends) {
    if (count == 1) refuse("has a free end", mesh.vertices[vertex]);
  }
  if (is_polygon) {
    log.warning(
        fmt::format("the turning shell '{}' is a polygon, not a circle; the errors do not cover that, so "
                    "prefer a .geo or a second-order mesh",
                    shell.name));
  }
}

/// Where the potential is prescribed, a shell's current could not change the field.
void check_shell_edge(const Model& model, const Region& shell, int index) {
  const CoarseMesh& mesh = model.mesh();
  const CoarseEdge& edge = mesh.edges[index];
  if (model.problem().formulation == FormulationKind::axisymmetric &&
      mesh.point_on(edge, 0.5).x < axis_tolerance * mesh.bounds.diagonal()) {
    throw InputError(shell.where,
                     fmt::format("shell '{}' lies on the axis, where it has no area", shell.name));
  }
  const char* kind = nullptr;
  if (edge.is_outer() && model.boundary(index) == nullptr) kind = "flux_parallel edge (the default)";
  if (model.is(index, BoundaryType::flux_parallel)) kind = "flux_parallel edge";
  if (model.is(index, BoundaryType::uniform_field)) kind = "uniform_field edge";
  if (model.is(index, BoundaryType::potential)) kind = "potential edge";
  if (model.is(index, BoundaryType::mixed) && !edge.is_outer())
    throw InputError(shell.where, fmt::format("shell '{}' lies on a mixed edge inside the mesh", shell.name));
  if (kind == nullptr) return;
  throw InputError(shell.where,
                   fmt::format("shell '{}' lies on a {}, where the flux through it is fixed; give that edge "
                               "another type, or mesh the space behind it",
                               shell.name, kind));
}

/// The angular frequency that a moving shell sees from a field with one period along it.
double rate_of_motion(const Model& model, const Region& shell, const std::vector<int>& edges) {
  double extent = 0;
  for (const int edge : edges) extent += length(model.mesh().tangent_on(model.mesh().edges[edge], 0.5));
  double rate = 0;
  for (const double time : model.problem().times_to_check()) {
    const Velocity velocity = shell.motion(time);
    rate = std::max(rate, std::abs(velocity.angular) + 2 * pi * length(velocity.linear) / extent);
  }
  return rate;
}

void check_shell(const Model& model, const Region& shell, const std::vector<int>& edges, Log& log) {
  for (const int edge : edges) check_shell_edge(model, shell, edge);
  if (shell.motion.moves()) check_shell_motion(model, shell, edges, log);
  const double rate = std::max(model.problem().quickest_rate(), rate_of_motion(model, shell, edges));
  const double depth = skin_depth_at(rate, 1 / (mu0 * shell.material.conductivity));
  if (shell.thickness > fair_thickness_per_depth * depth) {
    log.warning(
        fmt::format("shell '{}' is {:.2g} skin depths thick, but its current is taken as uniform across it; "
                    "the errors do not cover that, so mesh it as a region",
                    shell.name, shell.thickness / depth));
  }
}

void check_impedance(const Model& model, const Region& surface, const std::vector<int>& edges, Log& log) {
  const CoarseMesh& mesh = model.mesh();
  std::map<int, Vec2> leaving;
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    if (model.is(edge, BoundaryType::impedance))
      leaving[mesh.edges[edge].vertices[0]] = mesh.tangent_on(mesh.edges[edge], 0);
  }
  double curvature = 0;
  bool has_corner = false;
  for (const int index : edges) {
    const CoarseEdge& edge = mesh.edges[index];
    const Vec2 end = mesh.tangent_on(edge, 1);
    const auto next = leaving.find(edge.vertices[1]);
    const double kink = next == leaving.end() ? 0 : std::abs(angle_between(end, next->second));
    has_corner = has_corner || kink > least_corner_turn;
    const double turning =
        std::abs(angle_between(mesh.tangent_on(edge, 0), end)) + (kink > least_corner_turn ? 0 : kink);
    curvature = std::max(curvature, turning / length(mesh.tangent_on(edge, 0.5)));
    if (model.problem().formulation == FormulationKind::axisymmetric) {
      curvature =
          std::max(curvature, std::abs(unit(mesh.tangent_on(edge, 0.5)).y) / mesh.point_on(edge, 0.5).x);
    }
  }
  const double depth = skin_depth_of(surface.material, model.problem());
  if (depth * curvature > fair_depth_per_radius) {
    log.warning(
        fmt::format("on boundary '{}' the skin depth ({:.2g} m) is not small beside the radius of curvature "
                    "({:.2g} m), so the surface impedance is a poor model; mesh the conductor",
                    surface.name, depth, 1 / curvature));
  } else if (has_corner) {
    log.warning(
        fmt::format("boundary '{}' has corners, whose radius of curvature is below the skin depth ({:.2g} "
                    "m); the surface impedance is wrong that near to them, and the errors do not cover it; "
                    "round them, or mesh the conductor",
                    surface.name, depth));
  }
}

}  // namespace

void check_surfaces(const Model& model, Log& log) {
  for (const Region& surface : model.description().surfaces) {
    const std::vector<int> edges = model.edges_named(surface.name, surface.where);
    (surface.is_shell() ? check_shell : check_impedance)(model, surface, edges, log);
  }
}

}  // namespace eddy2d
