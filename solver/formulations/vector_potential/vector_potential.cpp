#include "formulations/vector_potential/vector_potential.h"

#include "fem/space.h"
#include "formulations/motion.h"
#include "formulations/vector_potential/power_results.h"
#include "formulations/vector_potential/surfaces.h"

namespace eddy2d {
namespace {

/// A field this far below the typical one still counts as a field of its own, not as zero.
constexpr double faint = 1e-4;

/// The same device with 1 A in one winding, the others open, and no other source.
Case with_unit_current(Case description, int driven) {
  description.problem.impedance_matrix = false;
  description.bodies.clear();
  description.probes.clear();
  description.lines.clear();
  for (int index = 0; index < count_of(description.windings); ++index) {
    description.windings[index].drive = Drive::current;
    description.windings[index].source = Source(Expression(index == driven ? 1 : 0));
  }
  for (Region& region : description.regions) {
    if (region.current_density) region.current_density = Source();
    region.material.remanence = 0;
  }
  for (Boundary& boundary : description.boundaries)
    boundary.strength = boundary.b[0] = boundary.b[1] = Source();
  return description;
}

}  // namespace

VectorPotential::VectorPotential(Model bound, Log& log, int driven_winding)
    : Formulation(std::move(bound)),
      driven_winding_(driven_winding),
      edges_(model(), log),
      circuits_(model(), seams(), lumped_),
      fields_(model(), circuits_),
      gauge_(fields_, edges_, seams(), lumped_, log),
      samples_(find_sample_points(
          model(), [](Vec2) { return false; }, log)) {
  const Case& description = model().description();
  check_motion(model(), log);
  check_surfaces(model(), log);
  for (const Body& body : description.bodies) bodies_.emplace_back(fields_, body);
  if (!description.problem.impedance_matrix) return;
  if (description.windings.empty())
    throw InputError(description.problem.where, "an impedance matrix needs windings");
  if (!has_constant_matrices())
    throw InputError(description.problem.where, "an impedance matrix needs linear materials");
  for (int index = 0; index < count_of(description.windings); ++index) {
    columns_.push_back(std::make_unique<VectorPotential>(
        Model(with_unit_current(description, index), model().shared_mesh()), log, index));
  }
}

// Sources are numbered as the case's windings, then comes zero, then the case's boundaries.
Link VectorPotential::edge_link(int coarse_edge) const {
  if (!edges_.is_prescribed(coarse_edge)) return {};
  return {Link::Kind::prescribed, count_of(circuits_.windings()) + 1 + model().boundary_index(coarse_edge)};
}

Complex VectorPotential::prescribed(int source, Vec2 position, double time) const {
  const Case& description = model().description();
  const int boundary = source - count_of(description.windings) - 1;
  if (boundary < none) return description.windings[source].source({}, time);
  if (boundary == none) return 0;
  const std::array<Source, 2>& b = description.boundaries[boundary].b;
  return fields_.uniform_unknown(b[0]({}, time), b[1]({}, time), position);
}

int VectorPotential::lumped_at(const Site& site) const {
  const bool is_on_surface = site.coarse_edge != none && model().surface(site.coarse_edge) != nullptr;
  return (is_on_surface ? circuits_.supply_along(site.coarse_edge) : circuits_.supply(site.coarse_cell))
      .lumped;
}

void VectorPotential::cell_terms(const Site& site, const State& state, WeakForm& form) const {
  const double path = fields_.path(site.position);
  const Field2 b = fields_.flux_density(site, state);
  const Material& material = model().region(site.coarse_cell).material;
  if (material.is_plain()) {
    form.flow.add(b, path / material.permeability() * b);
  } else {
    const MagneticResponse response = fields_.response(site, state, b);
    form.flow.add(b, path * response.steady_field());
    if (material.has_core_loss()) form.storage.add(b, path * response.drag());
  }

  const Supply& supply = circuits_.supply(site.coarse_cell);
  if (supply.kind == Supply::Kind::nothing) return;
  const Field a = fields_.potential(site, state);
  const Field j = fields_.driven_current_density(site, state, b);
  form.flow.add(a, -path * j);
  if (supply.kind == Supply::Kind::eddy) {
    form.flow.add(supply.factor * state.lumped, j);
    form.storage.add(path * a - supply.factor * state.lumped, 1 / supply.resistivity * a);
  } else if (supply.kind == Supply::Kind::stranded) {
    form.flow.add(j, -path * supply.resistivity * j);
    form.storage.add(j, -path * a);
  }
}

bool VectorPotential::has_side_terms(int coarse_edge, int coarse_cell) const {
  return edges_.has_sheet(coarse_edge) || model().carries_surface(coarse_edge, coarse_cell);
}

void VectorPotential::side_terms(const Site& site, const State& state, WeakForm& form) const {
  const Field linked = fields_.path(site.position) * fields_.potential(site, state);
  if (edges_.has_sheet(site.coarse_edge))
    form.flow.add(linked, Field{-edges_.sheet(site.coarse_edge, site.position, state.time)});
  if (model().surface(site.coarse_edge) == nullptr) return;
  const auto [driven, stored] = fields_.surface_terms(site, state);
  const Field test = linked - circuits_.supply_along(site.coarse_edge).factor * state.lumped;
  form.flow.add(test, -driven);
  form.storage.add(test, stored);
}

std::vector<Block> VectorPotential::couplings(const Space& space) const {
  std::vector<Block> blocks;
  circuits_.add_blocks(space, blocks);
  gauge_.add_blocks(space, blocks);
  if (edges_.open()) blocks.push_back(edges_.open()->block(space));
  return blocks;
}

Medium VectorPotential::medium(int coarse_cell) const {
  const Region& region = model().region(coarse_cell);
  const Material& material = region.material;
  Medium found{1 / material.permeability()};
  if (circuits_.supply(coarse_cell).kind == Supply::Kind::eddy) {
    const MotionScale motion = scale_of_motion(model(), coarse_cell);
    found = conducting_medium(model(), found.stiffness, found.stiffness / material.conductivity, motion.speed,
                              motion.rate);
  }
  // A shell lets the field through about as slowly as if its metal were spread over the cell beside it.
  const CoarseMesh& mesh = model().mesh();
  for (int side = 0; side < mesh.cells[coarse_cell].corners() && !model().description().surfaces.empty();
       ++side) {
    const int edge = mesh.cells[coarse_cell].edges[side];
    if (model().surface(edge) == nullptr) continue;
    const double spread = std::min(mesh.area(coarse_cell) / length(mesh.tangent_on(mesh.edges[edge], 0.5)),
                                   mesh.bounds.diagonal() / 30);
    found.diffusivity = std::min(found.diffusivity, spread * circuits_.supply_along(edge).resistivity / mu0);
    found.speed = std::max(found.speed,
                           length(model().surface(edge)->motion(0).at(mesh.point_on(mesh.edges[edge], 0.5))));
  }
  return found;
}

bool VectorPotential::has_skin(int coarse_edge, int coarse_cell) const {
  const int across = model().mesh().edges[coarse_edge].across_from(coarse_cell);
  if (across != none)
    return model().region_index(across) != model().region_index(coarse_cell) ||
           edges_.is_prescribed(coarse_edge);
  const auto has_sheet_winding = [&](int edge) {
    const std::vector<WindingCircuit>& windings = circuits_.windings();
    return std::any_of(windings.begin(), windings.end(),
                       [&](const WindingCircuit& w) { return w.sheet == model().boundary_index(edge); });
  };
  return !edges_.is_axis(coarse_edge) && !model().is_periodic(coarse_edge) &&
         (!model().is(coarse_edge, BoundaryType::flux_normal) || has_sheet_winding(coarse_edge));
}

LocalFields VectorPotential::fields(const Site& site, const State& state) const {
  const Field2 b = fields_.flux_density(site, state);
  const MagneticResponse response = fields_.response(site, state, b);
  const Field2 b_rate = fields_.flux_density_rate(site, state);
  const Field2 h = response.field(b_rate);
  const Complex j = fields_.current_density(site, state, b).value;
  const double mean = model().problem().mean_factor();
  const auto force_along = [&](Vec2 direction) {
    return -mean * (j * std::conj(fields_.cross(direction, b).value)).real();
  };
  LocalFields local;
  local.h = {h.x.value, h.y.value, 0};
  local.b = {b.x.value, b.y.value, 0};
  local.j[2] = j;
  local.loss_density =
      mean * circuits_.supply(site.coarse_cell).resistivity * std::norm(j) + response.loss_density(b_rate);
  local.potential = fields_.potential(site, state).value;
  local.flux_function = fields_.potential_per_unknown(site.position) * local.potential;
  local.force_density = {force_along({1, 0}), force_along({0, 1})};
  return local;
}

Quantities VectorPotential::measure(Meter& meter) const {
  if (driven_winding_ != none) return impedance_column(fields_, driven_winding_, meter);
  const std::vector<Winding>& windings = model().description().windings;
  const std::vector<Terminals> terminals = measure_all_terminals(fields_, meter);
  Quantities quantities(model().problem().has_phasors());
  const TypicalSizes typical = add_power_results(fields_, edges_, terminals, meter, quantities);
  for (std::size_t i = 0; i < windings.size(); ++i)
    add_winding_results(model(), windings[i], terminals[i], typical.current, quantities);
  for (const BodyForce& body : bodies_) body.measure(meter, square(faint) * typical.force, quantities);
  measure_samples(samples_, quantities,
                  [&](const SamplePoint& point) { add_sample(point, typical, meter, quantities); });
  return quantities;
}

PowerFlows VectorPotential::power_flows(Meter& meter) const {
  return measure_power_flows(fields_, edges_, meter);
}

StoredEnergy VectorPotential::stored_energy(Meter& meter) const {
  return measure_stored_energy(fields_, edges_, meter);
}

void VectorPotential::add_sample(const SamplePoint& point, const TypicalSizes& typical, Meter& meter,
                                 Quantities& quantities) const {
  enum Component { a, b_x, b_y, j, gross_j, count };
  const std::vector<Measure> values =
      meter.at(count, point.place, [&](const Site& site, const State& state, Integrands& sums) {
        const Field2 b = fields_.flux_density(site, state);
        sums.add(a, 1, fields_.potential(site, state));
        sums.add(b_x, 1, b.x);
        sums.add(b_y, 1, b.y);
        sums.add(j, 1, fields_.current_density(site, state, b));
        sums.add_plain(gross_j, fields_.gross_current_density(site, state, b));
      });
  const Medium around = medium(point.place.cell);
  const double reach = std::min(model().mesh().bounds.diagonal(), around.skin_depth);
  const double b = std::max(std::hypot(std::abs(values[b_x].value), std::abs(values[b_y].value)) +
                                std::abs(values[a].value) / reach,
                            faint * typical.flux_density);
  quantities.add_signal({point.owner, "a", "Wb/m"}, values[a], {"", b * reach});
  quantities.add_signal({point.owner, "b_x", "T"}, values[b_x], {"b", b});
  quantities.add_signal({point.owner, "b_y", "T"}, values[b_y], {"b", b});
  quantities.add_signal(
      {point.owner, fields_.is_axisymmetric() ? "j_phi" : "j_z", "A/m^2"}, values[j],
      {"", values[gross_j].value.real() + around.stiffness * b * reach / square(around.skin_depth)});
}

std::vector<const Formulation*> VectorPotential::further_excitations() const {
  std::vector<const Formulation*> excitations;
  excitations.reserve(columns_.size());
  for (const auto& column : columns_) excitations.push_back(column.get());
  return excitations;
}

}  // namespace eddy2d
