#include "formulations/vector_potential/winding_results.h"

namespace eddy2d {
namespace {

bool has_losses(const Model& model) {
  const std::vector<Region>& regions = model.description().regions;
  return std::any_of(regions.begin(), regions.end(),
                     [](const Region& region) { return region.material.conducts(); });
}

// A solid turn links the mean flux of its filaments, each weighted by its share of a direct current.
Terminals measure_terminals(const PointFields& fields, int winding, Meter& meter) {
  const Model& model = fields.model();
  const WindingCircuit& circuit = fields.circuits().windings()[winding];
  Terminals terminals{meter.lumped(circuit.current), {}, {}};
  for (const WindingSide& side : circuit.sides) {
    enum Integral { linkage, voltage, gross_linkage, gross_voltage, share, count };
    const bool is_solid = side.voltage != none;
    const auto is_inside = [&](int cell) { return model.region_index(cell) == side.region; };
    const std::vector<Measure> sums =
        meter.over_cells(count, is_inside, [&](const Site& site, const State& state, Integrands& sum) {
          const Supply& supply = fields.circuits().supply(site.coarse_cell);
          const double path = fields.path(site.position);
          const double turns = is_solid ? 1 / path : supply.factor;
          const Field a = fields.potential(site, state);
          const Field drop =
              fields.potential_rate(site, state) + (is_solid ? 0 : supply.resistivity * turns) * state.lumped;
          sum.add(linkage, turns * path, a);
          sum.add(voltage, turns * path, drop);
          sum.add_plain(gross_linkage, std::abs(turns * path * a.value));
          sum.add_plain(gross_voltage, std::abs(turns * path * drop.value));
          sum.add_plain(share, turns);
        });
    const double scale = is_solid ? side.sign / sums[share].value.real() : 1;
    terminals.flux_linkage += scale * sums[linkage];
    terminals.voltage += is_solid ? side.sign * meter.lumped(side.voltage) : sums[voltage];
    terminals.gross_linkage += std::abs(scale * sums[gross_linkage].value);
    terminals.gross_voltage += std::abs(scale * sums[gross_voltage].value);
  }
  return terminals;
}

}  // namespace

std::vector<Terminals> measure_all_terminals(const PointFields& fields, Meter& meter) {
  std::vector<Terminals> terminals(fields.circuits().windings().size());
  for (int index = 0; index < count_of(terminals); ++index)
    terminals[index] = measure_terminals(fields, index, meter);
  return terminals;
}

void add_winding_results(const Model& model, const Winding& winding, const Terminals& terminals,
                         double typical_current, Quantities& quantities) {
  const std::string& name = winding.name;
  quantities.add_signal({name, "current", "A"}, terminals.current, {"", typical_current / winding.turns});
  quantities.add_signal({name, "voltage", "V"}, terminals.voltage, {"", terminals.gross_voltage});
  quantities.add_signal({name, "flux_linkage", "Wb"}, terminals.flux_linkage, {"", terminals.gross_linkage});
  // The ratio of voltage to current says nothing about a winding that is open or shorted, or in a transient.
  if (winding.source.is_zero() || model.problem().is_transient()) return;

  const Measure impedance = terminals.voltage / terminals.current;
  if (!model.problem().has_phasors()) {
    quantities.add_real({name, "resistance", "ohm"}, impedance, {});
    quantities.add_real({name, "inductance", "H"}, terminals.flux_linkage / terminals.current,
                        {"", terminals.gross_linkage / std::abs(terminals.current.value)});
    return;
  }
  const double omega = model.problem().omega();
  const double size = std::abs(impedance.value);
  const Measure admittance = terminals.current / terminals.voltage;
  quantities.add_signal({name, "impedance", "ohm"}, impedance, {});
  quantities.add_real({name, "resistance", "ohm"}, real_part(impedance), {"", size});
  quantities.add_real({name, "inductance", "H"}, 1 / omega * imaginary_part(impedance), {"", size / omega});
  // Without losses the parallel resistance is infinite.
  if (has_losses(model))
    quantities.add_real({name, "parallel_resistance", "ohm"}, constant(1) / real_part(admittance), {});
  quantities.add_real({name, "parallel_inductance", "H"}, constant(-1 / omega) / imaginary_part(admittance),
                      {});
}

Quantities impedance_column(const PointFields& fields, int driven, Meter& meter) {
  const Case& description = fields.model().description();
  Quantities quantities(description.problem.has_phasors());
  for (int index = 0; index < count_of(description.windings); ++index) {
    const Terminals terminals = measure_terminals(fields, index, meter);
    const std::string& row = description.windings[index].name;
    const std::string& column = description.windings[driven].name;
    if (description.problem.has_phasors()) {
      quantities.add_signal({row, "impedance_" + column, "ohm"}, terminals.voltage,
                            {"", terminals.gross_voltage});
    } else {
      quantities.add_real({row, "inductance_" + column, "H"}, terminals.flux_linkage,
                          {"", terminals.gross_linkage});
    }
  }
  return quantities;
}

}  // namespace eddy2d
