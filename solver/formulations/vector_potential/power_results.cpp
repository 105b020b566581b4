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
  integral_count
};

/// A loss this far below the parts that cancel in it, or below that of the whole model, counts as zero.
constexpr double cancelled = 1e-6;
constexpr double faint = 1e-10;

void add_region_terms(const PointFields& fields, const Site& site, const State& state, Integrands& sums) {
  const double path = fields.path(site.position);
  const Field2 b = fields.flux_density(site, state);
  const Field2 h = fields.field_strength(site, b);
  sums.add_mean(energy, path / 2, b.x, h.x);
  sums.add_mean(energy, path / 2, b.y, h.y);
  sums.add_plain(b_squared, squared_size(b));
  sums.add_plain(h_squared, squared_size(h));

  const Supply& supply = fields.circuits().supply(site.coarse_cell);
  if (supply.kind == Supply::Kind::nothing) return;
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
        if (edges.has_sheet(site.coarse_edge))
          sums.add_mean(input, path, {edges.sheet(site.coarse_edge, site.position, state.time)}, rate);
        if (model.is(site.coarse_edge, BoundaryType::uniform_field)) sums.add_mean(input, path, sheet, rate);
        if (!model.is(site.coarse_edge, BoundaryType::open)) return;
        const auto [bx, by] = edges.open()->applied_flux_density(state.time);
        const Field own_sheet = sheet + fields.cross(site.normal / mu0, {{bx}, {by}});
        sums.add_mean(energy, -path / 2, own_sheet,
                      fields.potential(site, state) -
                          Field{edges.open()->applied_potential(site.position, state.time)});
      });
}

}  // namespace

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
          add_region_terms(fields, site, state, sums);
        }));
    for (int i = 0; i < integral_count; ++i) total[i] += by_region.back()[i];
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
  quantities.add_real({"total", "input_power", "W"}, total[input], {"", power});
  quantities.add_real({"total", "mechanical_power", "W"}, total[mechanical], {"", power});

  std::vector<bool> has_current(regions.size(), false);
  for (int cell = 0; cell < count_of(model.mesh().cells); ++cell) {
    has_current[model.region_index(cell)] = fields.circuits().supply(cell).kind != Supply::Kind::nothing;
  }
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
