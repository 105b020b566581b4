// The textbook coupling of a field to its circuits, by solid and stranded conductors.
//
// The equation of a voltage V along a conductor says that its net current is that of its winding, or zero.
// The equation of a winding's current I is
//
//   U - (voltages along its sides) - R I - L dI/dt - V_C = 0,   with   C dV_C/dt - I = 0.
//
// These signs make the harmonic system symmetric. The cells add the parts that are integrals.

#include "formulations/vector_potential/circuits.h"

#include <fmt/core.h>

#include <map>

#include "base/invariant.h"
#include "fem/spaces/side_moments.h"
#include "formulations/model/periodicity.h"
#include "formulations/vector_potential/kinematics.h"
#include "formulations/vector_potential/surfaces.h"
#include "lumped/network.h"

namespace eddy2d {
namespace {

/// The share of the mesh's size within which one end of a shell is the periodic image of another. Empirical.
constexpr double image_tolerance = 1e-7;

Supply own_supply(const Region& region) {
  const double resistivity = region.material.conducts() ? 1 / region.material.conductivity : 0;
  if (region.current_density && !region.has_eddy_currents) return {Supply::Kind::given, none, 1, resistivity};
  return {region.material.conducts() ? Supply::Kind::eddy : Supply::Kind::nothing, none, 1, resistivity};
}

/// The resistivity of a stranded region as a whole, over that of its metal.
double resistance_factor(const Winding& winding, const Region& region, const Problem& problem) {
  if (!region.wire) return 1 / winding.fill_factor;
  return (problem.has_phasors() ? region.wire->skin_factor(problem.omega()) : 1) / region.wire->fill_factor;
}

}  // namespace

Circuits::Circuits(const Model& model, const std::vector<Seam>& seams, std::vector<Lumped>& lumped)
    : model_(model) {
  const Case& description = model.description();
  std::vector<Supply> by_region;
  by_region.reserve(description.regions.size());
  for (const Region& region : description.regions) by_region.push_back(own_supply(region));
  for (int index = 0; index < count_of(description.windings); ++index) add_winding(index, lumped, by_region);
  for (const Supply& supply : by_region) has_current_.push_back(supply.kind != Supply::Kind::nothing);
  const CoarseMesh& mesh = model.mesh();
  for (int cell = 0; cell < count_of(mesh.cells); ++cell)
    supplies_.push_back(by_region[model.region_index(cell)]);
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    Supply& supply = supplies_.emplace_back();
    const Region* surface = model.surface(edge);
    if (surface == nullptr) continue;
    const double thickness =
        surface->is_shell() ? surface->thickness : skin_depth_of(surface->material, model.problem());
    supply = {Supply::Kind::eddy, none, 1, 1 / (surface->material.conductivity * thickness)};
  }
  add_open_pieces(seams, lumped);
  if (model.problem().formulation == FormulationKind::axisymmetric) check_distance_from_axis();
}

const Region& Circuits::conductor_of(int carrier) const {
  return carrier < carrier_of(0) ? model_.region(carrier) : *model_.surface(carrier - carrier_of(0));
}

std::vector<int> Circuits::vertices_of(int carrier) const {
  if (carrier >= carrier_of(0)) {
    const CoarseEdge& edge = model_.mesh().edges[carrier - carrier_of(0)];
    return {edge.vertices.begin(), edge.vertices.end()};
  }
  const CoarseCell& cell = model_.mesh().cells[carrier];
  return {cell.vertices.begin(), cell.vertices.begin() + cell.corners()};
}

void Circuits::check_distance_from_axis() const {
  const CoarseMesh& mesh = model_.mesh();
  for (int carrier = 0; carrier < count_of(supplies_); ++carrier) {
    if (supplies_[carrier].kind != Supply::Kind::eddy || supplies_[carrier].is_shorted()) continue;
    for (const int vertex : vertices_of(carrier)) {
      if (mesh.vertices[vertex].x > axis_tolerance * mesh.bounds.diagonal()) continue;
      throw InputError(
          conductor_of(carrier).where,
          fmt::format("'{}' reaches the axis, where a turn has no length and can hold no voltage: it "
                      "can be neither a solid winding nor open-ended",
                      conductor_of(carrier).name));
    }
  }
}

void Circuits::add_winding(int index, std::vector<Lumped>& lumped, std::vector<Supply>& by_region) {
  EDDY2D_ASSERT(index == count_of(windings_), "circuit i is that of winding i");
  const Winding& winding = model_.description().windings[index];
  WindingCircuit& circuit = windings_.emplace_back();
  circuit.current = add_circuit_value(lumped, winding.drive == Drive::current ? index : none);
  if (winding.drive == Drive::voltage && winding.series_capacitance)
    circuit.capacitor_voltage = add_circuit_value(lumped);
  for (const int region : winding.go) circuit.sides.push_back({region, 1});
  for (const int region : winding.back) circuit.sides.push_back({region, -1});
  if (!winding.sheet.empty())
    circuit.sheet = model_.boundary_index(model_.edges_named(winding.sheet, winding.where).front());
  bool has_resistance = winding.series_resistance > 0;
  for (WindingSide& side : circuit.sides) {
    Supply& supply = by_region[side.region];
    has_resistance = has_resistance || supply.resistivity > 0;
    if (winding.kind == WindingKind::solid) {
      supply.lumped = side.voltage = add_circuit_value(lumped);
    } else {
      supply = {Supply::Kind::stranded, circuit.current,
                side.sign * winding.turns / model_.region_area(side.region),
                supply.resistivity *
                    resistance_factor(winding, model_.description().regions[side.region], model_.problem())};
      const std::optional<RoundWire>& wire = model_.description().regions[side.region].wire;
      if (wire && winding.has_strand_inductance)
        supply.inductivity = wire->inductivity(model_.problem().has_phasors() ? model_.problem().omega() : 0);
    }
  }
  if (winding.drive == Drive::voltage && !winding.nodes && !has_resistance &&
      !model_.problem().is_dynamic()) {
    throw InputError(winding.where,
                     fmt::format("a steady voltage across winding '{}' would drive an infinite current: give "
                                 "its material a conductivity, or add a series_resistance",
                                 winding.name));
  }
}

void Circuits::add_open_pieces(const std::vector<Seam>& seams, std::vector<Lumped>& lumped) {
  EDDY2D_ASSERT(count_of(supplies_) == carrier_of(count_of(model_.mesh().edges)),
                "each cell and each edge has a supply");
  const CoarseMesh& mesh = model_.mesh();
  const Ends usual = model_.problem().formulation == FormulationKind::planar ? Ends::open : Ends::shorted;
  std::vector<bool> is_open(supplies_.size(), false);
  for (int carrier = 0; carrier < count_of(supplies_); ++carrier) {
    if (!supplies_[carrier].is_shorted()) continue;
    const Region& conductor = conductor_of(carrier);
    is_open[carrier] = (model_.problem().is_dynamic() || conductor.motion.moves()) &&
                       conductor.ends.value_or(usual) == Ends::open;
  }
  SignedSets pieces(count_of(supplies_));
  const auto join = [&](int a, int b, double sign) {
    if (is_open[a] && is_open[b] &&
        conductor_of(a).motion.is_same_as(conductor_of(b).motion, model_.problem()))
      pieces.join(a, b, sign);
  };
  std::vector<std::pair<int, int>> shell_ends;
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    if (!is_open[carrier_of(edge)]) continue;
    for (const int vertex : mesh.edges[edge].vertices) shell_ends.emplace_back(vertex, carrier_of(edge));
    for (const int cell : {mesh.edges[edge].left.cell, mesh.edges[edge].right.cell}) {
      if (cell != none) join(carrier_of(edge), cell, 1);
    }
  }
  for (const auto& [vertex, carrier] : shell_ends) {
    for (const auto& [other_vertex, other] : shell_ends) {
      if (vertex == other_vertex) join(carrier, other, 1);
      for (const Seam& seam : seams) {
        const Vec2 miss = seam.to_partner(mesh.vertices[vertex]) - mesh.vertices[other_vertex];
        if (length(miss) < image_tolerance * mesh.bounds.diagonal()) join(carrier, other, seam.sign);
      }
    }
  }
  for (const CoarseEdge& edge : mesh.edges) {
    if (!edge.is_outer()) join(edge.left.cell, edge.right.cell, 1);
  }
  for (const auto& [edge, partner, sign] : facing_edges(mesh, seams)) {
    join(mesh.edges[edge].left.cell, mesh.edges[partner].left.cell, sign);
  }
  std::map<int, int> voltage_of_piece;
  for (int carrier = 0; carrier < count_of(supplies_); ++carrier) {
    // A piece that is its own antiperiodic image has no voltage.
    if (!is_open[carrier] || pieces.sign_of(carrier) == 0) continue;
    const auto [found, is_new] = voltage_of_piece.try_emplace(pieces.set_of(carrier), count_of(lumped));
    if (is_new) add_circuit_value(lumped);
    supplies_[carrier].lumped = found->second;
    supplies_[carrier].factor = pieces.sign_of(carrier);
  }
}

// Several windings may share an edge, so a site's one lumped value cannot serve them.
void Circuits::add_sheet_blocks(const Space& space, int winding, std::vector<Block>& blocks) const {
  const Kinematics kinematics(model_.problem());
  const Expression& density = model_.description().windings[winding].turns_density;
  const auto weight = [&](const Site& site, std::span<double> values) {
    values[0] = density(site.position) * kinematics.path(site.position) *
                kinematics.potential_per_unknown(site.position);
  };
  const std::vector<CellSide> sides = space.sides_where(
      [&](int edge, int /*cell*/) { return model_.boundary_index(edge) == windings_[winding].sheet; });
  const SideMoments linkage = side_moments(space, sides, 1, weight, [](CellSide) { return 0; });
  for (int i = 0; i < count_of(linkage.nodes); ++i) {
    blocks.push_back({{linkage.nodes[i], space.node_count() + windings_[winding].current},
                      Eigen::Matrix2d{{0, -linkage.moments(0, i)}, {0, 0}},
                      Eigen::Matrix2d{{0, 0}, {-linkage.moments(0, i), 0}}});
  }
}

void Circuits::add_blocks(const Space& space, std::vector<Block>& blocks) const {
  const int first_lumped_entry = space.node_count();
  for (std::size_t index = 0; index < windings_.size(); ++index) {
    const Winding& winding = model_.description().windings[index];
    const WindingCircuit& circuit = windings_[index];
    const int current = first_lumped_entry + circuit.current;
    const auto add_voltage = [&](int lumped, double sign, double capacitance) {
      blocks.push_back({{current, first_lumped_entry + lumped},
                        Eigen::Matrix2d{{0, -sign}, {-sign, 0}},
                        Eigen::Matrix2d{{0, 0}, {0, capacitance}}});
    };
    blocks.push_back({{current},
                      Eigen::MatrixXd::Constant(1, 1, -winding.series_resistance),
                      Eigen::MatrixXd::Constant(1, 1, -winding.series_inductance)});
    for (const WindingSide& side : circuit.sides) {
      if (side.voltage != none) add_voltage(side.voltage, side.sign, 0);
    }
    if (circuit.sheet != none) add_sheet_blocks(space, static_cast<int>(index), blocks);
    if (circuit.capacitor_voltage != none)
      add_voltage(circuit.capacitor_voltage, 1, winding.series_capacitance.value_or(0));
  }
}

void Circuits::keep(const MeshPart& part) {
  std::vector<Supply> along_edges(supplies_.begin() + carrier_of(0), supplies_.end());
  part.keep_by_edge(along_edges);
  part.keep_by_cell(supplies_);
  supplies_.insert(supplies_.end(), along_edges.begin(), along_edges.end());
}

Complex Circuits::source_in_equation_of(int lumped, double time) const {
  for (std::size_t index = 0; index < windings_.size(); ++index) {
    const Winding& winding = model_.description().windings[index];
    if (windings_[index].current == lumped && winding.drive == Drive::voltage)
      return winding.source({}, time);
  }
  return 0;
}

}  // namespace eddy2d
