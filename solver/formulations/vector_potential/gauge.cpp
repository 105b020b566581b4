// With only natural or periodic edges, A is known up to a constant, and a solution exists only if the net
// current is zero (Ampere's law). The constraint int A dS = 0 on the outer edges, with a Lagrange multiplier,
// fixes the constant. This is the textbook treatment of a pure Neumann problem.

#include "formulations/vector_potential/gauge.h"

#include <fmt/core.h>

#include <map>

#include "base/invariant.h"
#include "fem/spaces/side_curve.h"
#include "fem/spaces/side_moments.h"
#include "formulations/model/periodicity.h"
#include "lumped/netlist.h"
#include "mesh/line_rules.h"

namespace eddy2d {
namespace {

/// Currents balance if their sum is below this share of their sizes. Quadrature on the coarse mesh limits
/// what can be said of a source that varies with position. Both are empirical.
constexpr double exact_balance = 1e-7;
constexpr double integrated_balance = 1e-4;
/// Gauss points for such a source, which may have many waves on one coarse cell: along an edge, and across
/// the whole mesh, within bounds for each cell. Empirical.
constexpr int points_along_edge = 100;
constexpr double points_across_mesh = 300;
constexpr int least_points_across_cell = 4;
constexpr int most_points_across_cell = 60;
/// The go and return sides of a winding cancel if this is all that is left: the rounding of their areas.
constexpr double cancelled_sides = 1e-9;

const char* const induced_current_warning =
    "the net current of a shorted conductor is taken to return on the open circle, so results depend on its "
    "radius; a conductor with no return path has ends = \"open\"";

void list_shorted(const PointFields& fields, std::set<std::string>& names) {
  const Model& model = fields.model();
  for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
    if (fields.circuits().supply(cell).is_shorted()) names.insert(model.region(cell).name);
  }
  for (int edge = 0; edge < count_of(model.mesh().edges); ++edge) {
    if (model.surface(edge) != nullptr && fields.circuits().supply_along(edge).is_shorted())
      names.insert(model.surface(edge)->name);
  }
}

/// A connected part of the mesh.
struct Part {
  std::vector<int> cells;
  std::vector<int> outer_edges;
  std::vector<int> sheets;  ///< edges with a given current
  bool is_anchored = false;
  bool is_open = false;
  bool has_shorted_conductor = false;
};

std::map<int, Part> parts_of(const PointFields& fields, const EdgeConditions& conditions,
                             const std::vector<Seam>& seams) {
  const Model& model = fields.model();
  const CoarseMesh& mesh = model.mesh();
  SignedSets sets(count_of(mesh.vertices));
  for (const CoarseEdge& edge : mesh.edges) sets.join(edge.vertices[0], edge.vertices[1]);
  for (const auto& [edge, partner, sign] : joined_edges(mesh, seams)) {
    sets.join(mesh.edges[edge].vertices[0], mesh.edges[partner].vertices[0], sign);
  }
  std::map<int, Part> parts;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    const int vertex = mesh.cells[cell].vertices[0];
    Part& part = parts[sets.set_of(vertex)];
    part.cells.push_back(cell);
    part.is_anchored = part.is_anchored || sets.sign_of(vertex) == 0;
    part.has_shorted_conductor = part.has_shorted_conductor || (model.problem().is_dynamic() &&
                                                                fields.circuits().supply(cell).is_shorted());
  }
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    Part& part = parts[sets.set_of(mesh.edges[edge].vertices[0])];
    if (mesh.edges[edge].is_outer() && !model.slides(edge)) part.outer_edges.push_back(edge);
    part.has_shorted_conductor =
        part.has_shorted_conductor ||
        (model.problem().is_dynamic() && fields.circuits().supply_along(edge).is_shorted());
    if (model.is(edge, BoundaryType::surface_current) || model.is(edge, BoundaryType::mixed))
      part.sheets.push_back(edge);
    const bool is_open = model.is(edge, BoundaryType::open);
    EDDY2D_ASSERT(!is_open || conditions.open(), "an open edge belongs to the open boundary");
    part.is_open = part.is_open || is_open;
    part.is_anchored = part.is_anchored || conditions.is_prescribed(edge) || conditions.is_axis(edge) ||
                       conditions.mixed_coefficient(edge) != 0.0 ||
                       (is_open && !conditions.open()->leaves_constant_free());
  }
  return parts;
}

/// A sum of currents, and how far from zero it may be if they balance.
struct NetCurrent {
  Complex sum;
  double slack = 0;

  void add(Complex current, bool is_exact) {
    sum += current;
    slack += (is_exact ? exact_balance : integrated_balance) * std::abs(current);
  }
  [[nodiscard]] bool is_zero() const { return std::abs(sum) <= slack; }
};

void add_along_edge(const CoarseMesh& mesh, int index, const Source& density, double time, bool is_exact,
                    NetCurrent& net) {
  const CoarseEdge& edge = mesh.edges[index];
  for (const auto& [along, weight] : gauss_rule(points_along_edge)) {
    net.add(weight * length(mesh.tangent_on(edge, along)) * density(mesh.point_on(edge, along), time),
            is_exact);
  }
}

void add_distributed_currents(const Model& model, const Part& part, double time, NetCurrent& net) {
  const CoarseMesh& mesh = model.mesh();
  const std::vector<LinePoint>& rule =
      gauss_rule(std::clamp(static_cast<int>(points_across_mesh / std::sqrt(count_of(mesh.cells))),
                            least_points_across_cell, most_points_across_cell));
  for (const int index : part.cells) {
    const std::optional<Source>& density = model.region(index).current_density;
    if (!density) continue;
    if (density->is_uniform()) {
      net.add(mesh.area(index) * (*density)({}, time), model.has_exact_curves());
      continue;
    }
    for (const LinePoint& i : rule) {
      const double height = mesh.cells[index].kind == CellKind::triangle ? 1 - i.along : 1;
      for (const LinePoint& j : rule) {
        const Mapped mapped = mesh.cells[index].shape.at({i.along, height * j.along});
        net.add(i.weight * j.weight * height * mapped.determinant() * (*density)(mapped.position, time),
                false);
      }
    }
  }
  for (const int index : part.sheets) {
    const Source& sheet = model.boundary(index)->strength;
    add_along_edge(mesh, index, sheet, time, sheet.is_uniform() && model.has_exact_curves(), net);
  }
}

/// The go turns less the return turns that each winding has in a part.
std::vector<double> net_turns(const PointFields& fields, const Part& part) {
  const Model& model = fields.model();
  std::vector<double> share(model.description().regions.size(), 0);
  for (const int cell : part.cells)
    share[model.region_index(cell)] += model.mesh().area(cell) / model.region_area(model.region_index(cell));
  std::vector<double> turns;
  for (std::size_t index = 0; index < fields.circuits().windings().size(); ++index) {
    double sides = 0;
    for (const WindingSide& side : fields.circuits().windings()[index].sides)
      sides += side.sign * share[side.region];
    const Winding& winding = model.description().windings[index];
    NetCurrent on_sheet;
    for (const int edge : part.outer_edges) {
      if (winding.sheet.empty() || model.boundary_index(edge) != fields.circuits().windings()[index].sheet)
        continue;
      add_along_edge(model.mesh(), edge, Source(winding.turns_density), 0, false, on_sheet);
    }
    turns.push_back((std::abs(sides) < cancelled_sides ? 0 : sides * winding.turns) +
                    (on_sheet.is_zero() ? 0 : on_sheet.sum.real()));
  }
  return turns;
}

struct Balance {
  Complex imposed;                   ///< a net current of the sources whose current is known, if there is one
  std::vector<const Winding*> free;  ///< voltage-driven windings with net turns
};

Balance balance_of(const PointFields& fields, const Part& part) {
  const Model& model = fields.model();
  const std::vector<Winding>& windings = model.description().windings;
  const std::vector<double> turns = net_turns(fields, part);
  Balance balance;
  const std::optional<std::vector<double>> of_sources = as_sum_of_sources(model.description(), turns);
  for (std::size_t i = 0; i < windings.size(); ++i) {
    const bool is_fixed_by_circuit = windings[i].nodes && of_sources;
    if (turns[i] != 0 && windings[i].drive == Drive::voltage && !is_fixed_by_circuit)
      balance.free.push_back(&windings[i]);
  }
  for (const double time : model.problem().times_to_check()) {
    NetCurrent net;
    add_distributed_currents(model, part, time, net);
    for (std::size_t i = 0; i < windings.size(); ++i) {
      if (windings[i].drive == Drive::current) net.add(turns[i] * windings[i].source({}, time), true);
    }
    for (std::size_t i = 0; of_sources && i < of_sources->size(); ++i)
      net.add((*of_sources)[i] * model.description().circuit.elements[i].source({}, time), true);
    if (!net.is_zero()) balance.imposed = net.sum;
  }
  return balance;
}

struct PlacedPotential {
  const PointPotential* entry = nullptr;
  CoarsePoint place;
};

std::vector<PlacedPotential> place_potentials(const Model& model) {
  std::vector<PlacedPotential> placed;
  for (const PointPotential& entry : model.description().potentials) {
    const std::vector<CoarsePoint> places = model.locate(entry.point);
    if (places.empty()) throw InputError(entry.where, position_text(entry.point) + " lies outside the mesh");
    placed.push_back({&entry, places.front()});
  }
  return placed;
}

/// A point has no capacity: as the cells at it shrink, it holds less and less of the field to its value.
void report_idle_potential(const PointPotential& entry, Log& log) {
  const std::string cause = fmt::format(
      "the potential '{}' has no effect: a point can only set the level of A, and something else does that "
      "here",
      entry.name);
  if (entry.has_source()) throw InputError(entry.where, cause + "; give the potential to an edge");
  log.warning(cause);
}

}  // namespace

Gauge::Gauge(const PointFields& fields, const EdgeConditions& edges, const std::vector<Seam>& seams,
             std::vector<Lumped>& lumped, Log& log)
    : kinematics_(fields.model().problem()) {
  const Model& model = fields.model();
  std::vector<PlacedPotential> unused = place_potentials(model);
  for (const auto& [set, part] : parts_of(fields, edges, seams)) {
    if (part.is_anchored || (part.has_shorted_conductor && !part.is_open)) continue;
    if (part.has_shorted_conductor) {
      list_shorted(fields, shorted_);
      // A mode has no currents among its results.
      if (model.problem().analysis == AnalysisKind::modes) log.warning(induced_current_warning);
    }
    const Balance balance = balance_of(fields, part);
    const int unbalanced = count_of(balance.free) + (balance.imposed != 0.0 ? 1 : 0);
    if (part.is_open && unbalanced > 0) {
      has_net_current_ = true;
      log.warning(
          "a net current in unbounded planar space has no finite inductance; its return is taken to lie on "
          "the open circle, so draw the return conductor if the inductance matters");
    } else if (unbalanced > 1 && model.problem().is_dynamic()) {
      // An ideal transformer: the free windings balance the others, and that fixes the level.
      continue;
    } else if (unbalanced > 0) {
      const std::string what = balance.free.empty()
                                   ? fmt::format("a net current of {:g} A", std::abs(balance.imposed))
                                   : "the net current of winding '" + balance.free.front()->name + "'";
      throw InputError(
          balance.free.empty() ? model.problem().where : balance.free.front()->where,
          fmt::format("{} is enclosed by ideal iron or periodic edges, which Ampere's law forbids; add its "
                      "return path, or make an edge flux_parallel",
                      what));
    }
    Condition condition{count_of(lumped), part.outer_edges};
    lumped.push_back({});
    const std::vector<int>& cells = part.cells;
    const auto point = std::ranges::find_if(unused, [&](const PlacedPotential& placed) {
      return std::ranges::binary_search(cells, placed.place.cell);
    });
    if (point != unused.end() && unbalanced == 0 && !part.has_shorted_conductor) {
      condition = {condition.multiplier, {}, point->place, point->entry->value};
      unused.erase(point);
    } else if (part.is_open) {
      condition.edges = edges.open()->edges();
    } else {
      log.note("nothing fixes the level of A, so its mean on the outer edges is set to zero");
    }
    conditions_.push_back(std::move(condition));
  }
  for (const PlacedPotential& placed : unused) report_idle_potential(*placed.entry, log);
}

Complex Gauge::source_in_equation_of(int lumped, double time) const {
  const auto found = std::ranges::find(conditions_, lumped, &Condition::multiplier);
  return found == conditions_.end() ? 0 : -found->value({}, time);
}

void Gauge::add_blocks(const Space& space, std::vector<Block>& blocks) const {
  const auto weight = [&](const Site& site, std::span<double> values) {
    values[0] = kinematics_.path(site.position) * kinematics_.potential_per_unknown(site.position);
  };
  for (const Condition& condition : conditions_) {
    SideMoments found;
    if (condition.point.cell != none && space.covers(condition.point.cell)) {
      const Patch patch = space.point_patch(condition.point);
      found = {space.nodes(patch.cell).nodes,
               kinematics_.potential_per_unknown(patch.sites.front().position) *
                   space.nodes(patch.cell).columns_to_nodes(patch.basis->row(0))};
    } else if (!condition.edges.empty()) {
      found = side_moments(space, SideCurve(space.grid(), condition.edges).sides(), 1, weight,
                           [](CellSide) { return 0; });
    }
    for (int i = 0; i < count_of(found.nodes); ++i) {
      const double moment = found.moments(0, i);
      blocks.push_back({{found.nodes[i], space.node_count() + condition.multiplier},
                        Eigen::Matrix2d{{0, moment}, {moment, 0}},
                        {}});
    }
  }
}

void Gauge::check_induced_current(double tolerance, Quantities& quantities) const {
  Complex net;
  double gross = 0;
  for (const Quantity& quantity : quantities.list) {
    if (quantity.reported.quantity != "current" || !shorted_.contains(quantity.reported.owner)) continue;
    net += quantity.reported.value;
    gross += quantity.error_scale.natural_size;
  }
  if (std::abs(net) > tolerance * gross)
    quantities.cautions.push_back({"induced net current", std::abs(net), induced_current_warning});
}

}  // namespace eddy2d
