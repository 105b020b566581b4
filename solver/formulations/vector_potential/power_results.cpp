#include "formulations/vector_potential/power_results.h"

#include "base/names.h"

namespace eddy2d {
namespace {

enum Integral {
  loss,
  energy,
  current,
  input,
  mechanical,
  gross_loss,
  gross_current,
  b_squared,
  h_squared,
  beyond_data,
  offset,
  integral_count
};

/// A loss this far below the parts that cancel in it, or below that of the whole model, counts as zero.
constexpr double cancelled = 1e-6;
constexpr double faint = 1e-10;

void add_energy_terms(const PointFields& fields, const Site& site, const State& state, Integrands& sums) {
  const Material& material = fields.model().region(site.coarse_cell).material;
  const Field2 b = fields.flux_density(site, state);
  const Field2 h = fields.field_strength(site, b);
  add_energy(material, b, h, fields.model().problem().has_phasors(), fields.path(site.position), energy,
             sums);
  sums.add_plain(b_squared, squared_size(b));
  sums.add_plain(h_squared, squared_size(h));
  if (squared_size(h) > square(material.end_of_data)) sums.add_plain(beyond_data, 1);
}

void add_power_terms(const PointFields& fields, const Site& site, const State& state, Integrands& sums) {
  const Supply& supply = fields.circuits().supply(site.coarse_cell);
  if (supply.kind == Supply::Kind::nothing) return;
  const double path = fields.path(site.position);
  const Field2 b = fields.flux_density(site, state);
  const Field j = fields.current_density(site, state, b);
  const double gross = fields.gross_current_density(site, state, b);
  sums.add(current, 1, j);
  sums.add_mean(loss, path * supply.resistivity, j, j);
  sums.add_plain(gross_current, gross);
  sums.add_plain(gross_loss, path * supply.resistivity * square(gross));
  if (supply.kind == Supply::Kind::given)
    sums.add_mean(input, path, j, fields.potential_rate(site, state) + supply.resistivity * j);
  const Vec2 velocity = fields.velocity(site, state.time);
  if (length(velocity) > 0) sums.add_mean(mechanical, -path, j, fields.cross(velocity, b));
}

/// The power that enters through the model's edges, and the energy that the device stores outside an open
/// one.
std::vector<Measure> edge_terms(const PointFields& fields, const EdgeConditions& edges, Meter& meter) {
  const Model& model = fields.model();
  const auto counts = [&](int edge, int /*cell*/) {
    return edges.has_sheet(edge) || model.is(edge, BoundaryType::uniform_field) ||
           model.is(edge, BoundaryType::open);
  };
  return meter.over_sides(
      integral_count, counts, [&](const Site& site, const State& state, Integrands& sums) {
        const double path = fields.path(site.position);
        const Field rate = fields.potential_rate(site, state);
        // The sheet that would stand in for everything beyond the edge is -n x H.
        const Field sheet =
            -fields.cross(site.normal, fields.field_strength(site, fields.flux_density(site, state)));
        const Field a = fields.potential(site, state);
        if (edges.has_sheet(site.coarse_edge)) {
          const auto source = [&](double time) { return edges.sheet(site.coarse_edge, site.position, time); };
          sums.add_mean(input, -path, Field{model.problem().rate_of(source, state.time)}, a);
          sums.add_mean(offset, -path, Field{source(state.time)}, a);
        }
        if (model.is(site.coarse_edge, BoundaryType::uniform_field)) sums.add_mean(input, path, sheet, rate);
        if (!model.is(site.coarse_edge, BoundaryType::open)) return;
        const auto [bx, by] = edges.open()->applied_flux_density(state.time);
        const Field own_sheet = sheet + fields.cross(site.normal / mu0, {{bx}, {by}});
        const Field applied{edges.open()->applied_potential(site.position, state.time)};
        sums.add_mean(energy, -path / 2, own_sheet, a - applied);
        // The equivalent sheet also works on the applied field outside, which is not the device's energy.
        sums.add_mean(offset, path / (mu0 * edges.open()->radius()), applied, a - 0.5 * applied);
      });
}

std::vector<bool> regions_with_current(const PointFields& fields) {
  const Model& model = fields.model();
  std::vector<bool> has_current(model.description().regions.size(), false);
  for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
    has_current[model.region_index(cell)] = fields.circuits().supply(cell).kind != Supply::Kind::nothing;
  }
  return has_current;
}

}  // namespace

PowerFlows measure_power_flows(const PointFields& fields, const EdgeConditions& edges, Meter& meter) {
  const Model& model = fields.model();
  PowerFlows flows{{}, edge_terms(fields, edges, meter)[input].value.real(), 0};
  for (const Terminals& terminals : measure_all_terminals(fields, meter))
    flows.input += (terminals.voltage.value * terminals.current.value).real();
  const std::vector<bool> has_current = regions_with_current(fields);
  for (int index = 0; index < count_of(has_current); ++index) {
    if (!has_current[index]) continue;
    const std::vector<Measure> sums = meter.over_cells(
        integral_count, [&](int cell) { return model.region_index(cell) == index; },
        [&](const Site& site, const State& state, Integrands& terms) {
          add_power_terms(fields, site, state, terms);
        });
    flows.input += sums[input].value.real();
    flows.mechanical += sums[mechanical].value.real();
    const Region& region = model.description().regions[index];
    if (region.material.conducts()) flows.losses.push_back({region.name, sums[loss].value.real()});
  }
  return flows;
}

StoredEnergy measure_stored_energy(const PointFields& fields, const EdgeConditions& edges, Meter& meter) {
  if (!meter.sources_are_on()) return {};
  const std::vector<Measure> inside = meter.over_cells(
      integral_count, [](int /*cell*/) { return true; },
      [&](const Site& site, const State& state, Integrands& sums) {
        add_energy_terms(fields, site, state, sums);
      });
  const std::vector<Measure> outside = edge_terms(fields, edges, meter);
  return {(inside[energy].value + outside[energy].value).real(), outside[offset].value.real()};
}

TypicalSizes add_power_results(const PointFields& fields, const EdgeConditions& edges,
                               const std::vector<Terminals>& windings, Meter& meter, Quantities& quantities) {
  const Model& model = fields.model();
  const Problem& problem = model.problem();
  const std::vector<Region>& regions = model.description().regions;
  std::vector<std::vector<Measure>> by_region;
  std::vector<Measure> total = edge_terms(fields, edges, meter);
  double area = 0;
  for (int index = 0; index < count_of(regions); ++index) {
    by_region.push_back(meter.over_cells(
        integral_count, [&](int cell) { return model.region_index(cell) == index; },
        [&](const Site& site, const State& state, Integrands& sums) {
          add_energy_terms(fields, site, state, sums);
          add_power_terms(fields, site, state, sums);
        }));
    for (int i = 0; i < integral_count; ++i) total[i] += by_region.back()[i];
    note_area_beyond_data(regions[index], by_region.back()[beyond_data].value.real(), quantities);
    area += model.region_area(index);
  }
  for (const Terminals& terminals : windings)
    total[input] += problem.mean_factor() * real_product(terminals.voltage, terminals.current);

  const auto size = [&](const std::vector<Measure>& sums, Integral integral) {
    return std::abs(sums[integral].value);
  };
  const TypicalSizes typical{std::sqrt(size(total, b_squared) / area), std::sqrt(size(total, h_squared)),
                             size(total, energy) / model.mesh().bounds.diagonal()};
  const auto add_loss_and_energy = [&](const std::string& owner, const std::vector<Measure>& sums) {
    quantities.add_real({owner, "loss", "W"}, sums[loss],
                        {"", cancelled * size(sums, gross_loss) + faint * size(total, loss)});
    quantities.add_real({owner, "energy", "J"}, sums[energy], {"", cancelled * size(total, energy)});
  };
  add_loss_and_energy("total", total);
  const double power =
      size(total, loss) + size(total, mechanical) +
      std::sqrt(cancelled) * (size(total, gross_loss) + problem.omega() * size(total, energy));
  // A transient balances energies instead.
  if (!problem.is_transient()) {
    quantities.add_real({"total", "input_power", "W"}, total[input], {"", power});
    quantities.add_real({"total", "mechanical_power", "W"}, total[mechanical], {"", power});
  }

  const std::vector<bool> has_current = regions_with_current(fields);
  const std::vector<std::string> winding_names = names_of(model.description().windings);
  for (int index = 0; index < count_of(regions); ++index) {
    const std::string& name = regions[index].name;
    add_loss_and_energy(name, by_region[index]);
    // A winding that has its region's name keeps the name "current".
    if (!has_current[index] || std::count(winding_names.begin(), winding_names.end(), name) > 0) continue;
    quantities.add_signal({name, "current", "A"}, by_region[index][current],
                          {"", size(by_region[index], gross_current) + std::sqrt(faint) * typical.current});
  }
  return typical;
}

}  // namespace eddy2d
