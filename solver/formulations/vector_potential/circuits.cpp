// The equation of a voltage V along a conductor says that its net current is that of its winding, or zero.
// The equation of a winding's current I is
//
//   U - (voltages along its sides) - R I - L dI/dt - V_C = 0,   with   C dV_C/dt - I = 0.
//
// These signs make the harmonic system symmetric. The cells add the parts that are integrals.

#include "formulations/vector_potential/circuits.h"

#include <fmt/core.h>

#include <map>

#include "formulations/periodicity.h"
#include "linear/block.h"

namespace eddy2d {
namespace {

int add_lumped(std::vector<Lumped>& lumped, int source = none) {
  lumped.push_back({true, source});
  return count_of(lumped) - 1;
}

Supply own_supply(const Region& region) {
  const double resistivity = region.material.conducts() ? 1 / region.material.conductivity : 0;
  if (region.current_density) return {Supply::Kind::given, none, 1, resistivity};
  return {region.material.conducts() ? Supply::Kind::eddy : Supply::Kind::nothing, none, 1, resistivity};
}

}  // namespace

Circuits::Circuits(const Model& model, const std::vector<Seam>& seams, std::vector<Lumped>& lumped)
    : model_(model) {
  const Case& description = model.description();
  std::vector<Supply> by_region;
  by_region.reserve(description.regions.size());
  for (const Region& region : description.regions) by_region.push_back(own_supply(region));
  for (int index = 0; index < count_of(description.windings); ++index) add_winding(index, lumped, by_region);
  const CoarseMesh& mesh = model.mesh();
  for (int cell = 0; cell < count_of(mesh.cells); ++cell)
    supplies_.push_back(by_region[model.region_index(cell)]);
  add_open_pieces(seams, lumped);

  if (model.problem().formulation != FormulationKind::axisymmetric) return;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    if (supply(cell).kind != Supply::Kind::eddy || is_shorted(cell)) continue;
    for (int i = 0; i < mesh.cells[cell].corners(); ++i) {
      if (mesh.vertices[mesh.cells[cell].vertices[i]].x > 1e-9 * mesh.bounds.diagonal()) continue;
      throw InputError(
          model.region(cell).where,
          fmt::format("region '{}' reaches the axis, where a turn has no length and can hold no voltage: it "
                      "can be neither a solid winding nor open-ended",
                      model.region(cell).name));
    }
  }
}

void Circuits::add_winding(int index, std::vector<Lumped>& lumped, std::vector<Supply>& by_region) {
  const Winding& winding = model_.description().windings[index];
  WindingCircuit& circuit = windings_.emplace_back();
  circuit.current = add_lumped(lumped, winding.drive == Drive::current ? index : none);
  if (winding.drive == Drive::voltage && winding.series_capacitance)
    circuit.capacitor_voltage = add_lumped(lumped);
  for (const int region : winding.go) circuit.sides.push_back({region, 1});
  for (const int region : winding.back) circuit.sides.push_back({region, -1});
  bool has_resistance = winding.series_resistance > 0;
  for (WindingSide& side : circuit.sides) {
    Supply& supply = by_region[side.region];
    has_resistance = has_resistance || supply.resistivity > 0;
    if (winding.kind == WindingKind::solid) {
      supply.lumped = side.voltage = add_lumped(lumped);
    } else {
      supply = {Supply::Kind::stranded, circuit.current,
                side.sign * winding.turns / model_.region_area(side.region),
                supply.resistivity / winding.fill_factor};
    }
  }
  if (winding.drive == Drive::voltage && !has_resistance && !model_.problem().is_dynamic()) {
    throw InputError(winding.where,
                     fmt::format("a steady voltage across winding '{}' would drive an infinite current: give "
                                 "its material a conductivity, or add a series_resistance",
                                 winding.name));
  }
}

void Circuits::add_open_pieces(const std::vector<Seam>& seams, std::vector<Lumped>& lumped) {
  const CoarseMesh& mesh = model_.mesh();
  const Ends usual = model_.problem().formulation == FormulationKind::planar ? Ends::open : Ends::shorted;
  std::vector<bool> is_open(mesh.cells.size());
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    const Region& region = model_.region(cell);
    const bool has_currents = model_.problem().is_dynamic() || region.motion.moves();
    is_open[cell] = has_currents && is_shorted(cell) && region.ends.value_or(usual) == Ends::open;
  }
  SignedSets pieces(count_of(mesh.cells));
  const auto join = [&](int a, int b, double sign) {
    if (is_open[a] && is_open[b] &&
        model_.region(a).motion.is_same_as(model_.region(b).motion, model_.problem()))
      pieces.join(a, b, sign);
  };
  for (const CoarseEdge& edge : mesh.edges) {
    if (!edge.is_outer()) join(edge.left.cell, edge.right.cell, 1);
  }
  for (const auto& [edge, partner, sign] : facing_edges(mesh, seams)) {
    join(mesh.edges[edge].left.cell, mesh.edges[partner].left.cell, sign);
  }
  std::map<int, int> voltage_of_piece;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    // A piece that is its own antiperiodic image has no voltage.
    if (!is_open[cell] || pieces.sign_of(cell) == 0) continue;
    const auto [found, is_new] = voltage_of_piece.try_emplace(pieces.set_of(cell), count_of(lumped));
    if (is_new) add_lumped(lumped);
    supplies_[cell].lumped = found->second;
    supplies_[cell].factor = pieces.sign_of(cell);
  }
}

void Circuits::add_blocks(int first_lumped_entry, std::vector<Block>& blocks) const {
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
    if (circuit.capacitor_voltage != none)
      add_voltage(circuit.capacitor_voltage, 1, winding.series_capacitance.value_or(0));
  }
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
