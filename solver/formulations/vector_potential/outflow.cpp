// Far downstream, each cross-section only lets its flux diffuse out, while it moves on. The time constant of
// its slowest mode is at most the sum of all, which is the trace of the Green's function: the integral of
// sigma times the permeances from each point to the two side walls, in series. The estimate is our own.

#include "formulations/vector_potential/outflow.h"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace eddy2d {
namespace {

/// The sine of an angle that counts as none. Empirical.
constexpr double parallel = 1e-3;
/// Below this magnetic Reynolds number, on the width of the model, an edge acts as it would at rest.
/// Empirical.
constexpr double creeping = 0.02;
/// The false loss must be this many times below the tolerance, which leaves most of that to the grid.
constexpr double loss_margin = 10;
/// An edge within 45 degrees of the motion is a side wall.
constexpr double side_wall_cosine_squared = 0.5;

/// Where a conductor leaves through an outer edge.
struct Outlet {
  const Region* conductor = nullptr;
  int edge = none;
  Vec2 velocity;
  Vec2 position;
};

class OutflowCheck {
 public:
  OutflowCheck(const Model& model, const EdgeConditions& edges, const Circuits& circuits, double time)
      : model_(model), mesh_(model.mesh()), edges_(edges), circuits_(circuits), time_(time) {}

  void run() const {
    std::set<const Region*> checked;
    for (const Outlet& outlet : outlets()) {
      if (!edges_.is_prescribed(outlet.edge) || !checked.insert(outlet.conductor).second) continue;
      // The false loss goes as the square of what is left of the wake.
      const double decays = std::log(loss_margin / model_.description().accuracy.tolerance) / 2;
      const double decay = decay_length(unit(outlet.velocity));
      const double wake = decays * decay;
      const double clear = clear_distance(outlet);
      if (wake <= clear || decay <= creeping * section_at(outlet.position, unit(outlet.velocity)).width)
        continue;
      throw InputError(
          outlet.conductor->where,
          fmt::format(
              "'{}' leaves through {}, where the flux is fixed, but the flux that it drags along may reach "
              "{:.2g} m downstream and that edge is {:.2g} m away. Make the outlet flux_normal, which lets "
              "the flux pass, or make the two ends periodic",
              outlet.conductor->name, model_.describe_edges({outlet.edge}), wake, clear));
    }
  }

 private:
  /// The width of an outer edge as seen along a direction; positive if that leads out of the mesh.
  [[nodiscard]] double width_across(int edge, Vec2 direction) const {
    const auto [from, to] = mesh_.edges[edge].vertices;
    const Vec2 chord = mesh_.vertices[to] - mesh_.vertices[from];
    const double width = cross(direction, chord);
    return std::abs(width) > parallel * length(chord) * length(direction) ? width : 0;
  }

  [[nodiscard]] std::vector<Outlet> outlets() const {
    std::vector<Outlet> found;
    std::vector<const Region*> shell_at(mesh_.vertices.size(), nullptr);
    for (int edge = 0; edge < count_of(mesh_.edges); ++edge) {
      if (model_.surface(edge) == nullptr || !model_.surface(edge)->motion.moves()) continue;
      for (const int vertex : mesh_.edges[edge].vertices) shell_at[vertex] = model_.surface(edge);
    }
    for (int index = 0; index < count_of(mesh_.edges); ++index) {
      const CoarseEdge& edge = mesh_.edges[index];
      if (!edge.is_outer() || model_.is_periodic(index)) continue;
      const auto add = [&](const Region* conductor, Vec2 position) {
        const Vec2 velocity = conductor->motion(time_).linear;
        if (width_across(index, velocity) > 0) found.push_back({conductor, index, velocity, position});
      };
      if (circuits_.supply(edge.left.cell).kind == Supply::Kind::eddy)
        add(&model_.region(edge.left.cell), mesh_.point_on(edge, 0.5));
      for (const int vertex : edge.vertices) {
        if (shell_at[vertex] != nullptr && width_across(index, shell_at[vertex]->motion(time_).linear) > 0)
          add(std::exchange(shell_at[vertex], nullptr), mesh_.vertices[vertex]);
      }
    }
    return found;
  }

  [[nodiscard]] double width_of(const Outlet& outlet) const {
    return outlet.conductor->is_shell() ? outlet.conductor->thickness
                                        : width_across(outlet.edge, unit(outlet.velocity));
  }

  /// The integrals across the outlet, on either side of a point as seen along the motion.
  struct Section {
    std::array<double, 2> permeances{};  ///< to the right and to the left
    double reluctance = 0;
    double width = 0;
  };

  [[nodiscard]] Section section_at(Vec2 point, Vec2 direction) const {
    Section section;
    for (int index = 0; index < count_of(mesh_.edges); ++index) {
      const CoarseEdge& edge = mesh_.edges[index];
      const double width = edge.is_outer() && !model_.is_periodic(index) ? width_across(index, direction) : 0;
      if (width <= 0) continue;
      const Material& material = model_.region(edge.left.cell).material;
      const double permeability =
          material.curve ? material.curve->greatest_permeability() : material.permeability();
      const double to_right =
          std::clamp(cross(direction, point - mesh_.vertices[edge.vertices[0]]), 0.0, width);
      section.permeances[0] += to_right * permeability;
      section.permeances[1] += (width - to_right) * permeability;
      section.width += width;
      section.reluctance += width / permeability;
    }
    return section;
  }

  /// A bound on the distance over which the wake falls by a factor of e.
  [[nodiscard]] double decay_length(Vec2 direction) const {
    std::set<int> leaking_sides;
    for (int index = 0; index < count_of(mesh_.edges); ++index) {
      if (!edges_.is_prescribed(index) && !edges_.is_axis(index)) continue;
      const double along = dot(direction, unit(mesh_.tangent_on(mesh_.edges[index], 0.5)));
      if (square(along) > side_wall_cosine_squared) leaking_sides.insert(along > 0 ? 0 : 1);
    }
    double distance = 0;
    for (const Outlet& outlet : outlets()) {
      const double transport = outlet.conductor->material.conductivity * width_of(outlet) *
                               std::max(dot(outlet.velocity, direction), 0.0);
      const Section section = section_at(outlet.position, direction);
      // Between two walls of iron the flux can leave only lengthwise.
      double leakage = leaking_sides.empty() ? section.reluctance / square(mesh_.bounds.diagonal()) : 0;
      for (const int side : leaking_sides) leakage += 1 / section.permeances[side];
      distance += transport / leakage;
    }
    return distance;
  }

  /// Whether a conductor passes through a uniform field without changing it.
  [[nodiscard]] bool is_transparent(const Outlet& outlet) const {
    if (model_.problem().is_dynamic() || !model_.is(outlet.edge, BoundaryType::uniform_field) ||
        outlet.conductor->material.is_magnetic())
      return false;
    const std::array<Source, 2>& b = model_.boundary(outlet.edge)->b;
    const bool may_carry_net_current = model_.problem().formulation == FormulationKind::axisymmetric ||
                                       outlet.conductor->ends == Ends::shorted;
    return !may_carry_net_current || cross(outlet.velocity, {b[0]().real(), b[1]().real()}) == 0;
  }

  [[nodiscard]] bool holds_source(int cell) const {
    const std::vector<Winding>& windings = model_.description().windings;
    return model_.region(cell).has_source() ||
           std::any_of(windings.begin(), windings.end(),
                       [&](const Winding& w) { return w.holds(model_.region_index(cell)); });
  }

  /// Whether the field may change along the motion at an edge: at a source, or where something begins or
  /// ends.
  [[nodiscard]] bool disturbs(int index, const Outlet& outlet) const {
    const CoarseEdge& edge = mesh_.edges[index];
    const std::vector<Winding>& windings = model_.description().windings;
    if (holds_source(edge.left.cell) || edges_.has_sheet(index)) return true;
    if (const Boundary* boundary = model_.boundary(index)) {
      if (boundary->type == BoundaryType::potential) return true;
      if (boundary->type == BoundaryType::uniform_field && !is_transparent(outlet)) return true;
      if (std::any_of(windings.begin(), windings.end(),
                      [&](const Winding& w) { return w.sheet == boundary->name; }))
        return true;
    }
    if (edge.is_outer()) return false;
    return holds_source(edge.right.cell) ||
           (width_across(index, outlet.velocity) != 0 &&
            !model_.region(edge.left.cell).material.behaves_like(model_.region(edge.right.cell).material));
  }

  /// From the last disturbance to the outlet.
  [[nodiscard]] double clear_distance(const Outlet& outlet) const {
    double distance = mesh_.bounds.diagonal();
    for (int edge = 0; edge < count_of(mesh_.edges); ++edge) {
      if (!disturbs(edge, outlet)) continue;
      for (const int vertex : mesh_.edges[edge].vertices)
        distance = std::min(distance, dot(outlet.position - mesh_.vertices[vertex], unit(outlet.velocity)));
    }
    return std::max(distance, 0.0);
  }

  const Model& model_;
  const CoarseMesh& mesh_;
  const EdgeConditions& edges_;
  const Circuits& circuits_;
  double time_;
};

}  // namespace

void check_outflow(const Model& model, const EdgeConditions& edges, const Circuits& circuits) {
  for (const double time : model.problem().times_to_check()) OutflowCheck(model, edges, circuits, time).run();
}

}  // namespace eddy2d
