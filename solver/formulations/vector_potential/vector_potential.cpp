#include "formulations/vector_potential/vector_potential.h"

#include <fmt/core.h>

#include "base/invariant.h"
#include "fem/spaces/space.h"
#include "formulations/model/motion.h"
#include "formulations/moving/collisions.h"
#include "formulations/vector_potential/connection_results.h"
#include "formulations/vector_potential/outflow.h"
#include "formulations/vector_potential/power_results.h"
#include "formulations/vector_potential/surfaces.h"

namespace eddy2d {
namespace {

/// A field this far below the typical one still counts as a field of its own, not as zero. Empirical.
constexpr double faint = 1e-4;
/// Beside a shell, a cell counts as no wider than the model over this. It only guides the first grid.
/// Empirical.
constexpr double least_cells_across = 30;

/// Sources are numbered as the case's windings, then comes zero, then its boundaries, and then its circuit's
/// elements.
int first_element_source(const Case& description) {
  return count_of(description.windings) + 1 + count_of(description.boundaries);
}

std::vector<int> currents_of(const std::vector<WindingCircuit>& windings) {
  std::vector<int> currents(windings.size());
  std::ranges::transform(windings, currents.begin(), &WindingCircuit::current);
  return currents;
}

bool is_inductance(const Quantity& quantity) {
  return quantity.reported.quantity == "inductance" || quantity.reported.quantity == "parallel_inductance";
}

void check_wires(const Model& model, Log& log) {
  const Problem& problem = model.problem();
  for (const Region& region : model.description().regions) {
    if (!region.wire || problem.analysis != AnalysisKind::transient) continue;
    const double depth = skin_depth_at(problem.quickest_rate(), 1 / (mu0 * region.wire->conductivity));
    if (depth >= region.wire->radius) continue;
    log.warning(
        fmt::format("a transient takes the loss in the strands of '{}' at its low-frequency limit, which is "
                    "too high where the skin depth ({:.2g} m) is below their radius; a periodic analysis has "
                    "the true loss",
                    region.name, depth));
  }
}

}  // namespace

VectorPotential::VectorPotential(Model bound, Log& log, Excitation excitation)
    : Formulation(std::move(bound)),
      excitation_(excitation),
      edges_(model(), log),
      circuits_(model(), seams(), lumped_),
      network_(model().description(), currents_of(circuits_.windings()),
               first_element_source(model().description()), lumped_),
      motions_(model().description(), lumped_),
      fields_(model(), circuits_),
      gauge_(fields_, edges_, seams(), lumped_, log),
      samples_(find_sample_points(
          model(), [](Vec2) { return false; }, log)) {
  const Case& description = model().description();
  for (const Cage& cage : description.cages) cages_.emplace_back(cage, model(), circuits_, seams(), lumped_);
  if (excitation.kind != Excitation::Kind::as_given) return;
  check_motion(model(), log);
  check_surfaces(model(), log);
  check_wires(model(), log);
  check_outflow(model(), edges_, circuits_);
  for (const Body& body : description.bodies) bodies_.emplace_back(fields_, body);
  if (description.problem.small_signal)
    bias_ = std::make_unique<VectorPotential>(Model(bias_of(description), model().shared_mesh()), log,
                                              Excitation{Excitation::Kind::bias});
  if (description.problem.is_transient()) return;
  for (int index = 0; index < count_of(description.windings); ++index) separate_inductance(index, log);
  if (description.problem.impedance_matrix) add_matrix_columns(log);
}

std::unique_ptr<VectorPotential> VectorPotential::with(Excitation excitation, Log& log) const {
  return std::make_unique<VectorPotential>(
      Model(excited(model().description(), excitation), model().shared_mesh()), log, excitation);
}

void VectorPotential::add_matrix_columns(Log& log) {
  const Case& description = model().description();
  if (description.windings.empty())
    throw InputError(description.problem.where, "an impedance matrix needs windings");
  if (!has_constant_matrices())
    throw InputError(description.problem.where, "an impedance matrix needs linear materials");
  for (int index = 0; index < count_of(description.windings); ++index)
    further_.push_back(with({Excitation::Kind::matrix_column, index}, log));
  if (count_of(description.windings) > most_paired_windings)
    log.note(fmt::format("coupling factors and leakage inductances are given for up to {} windings",
                         most_paired_windings));
}

void VectorPotential::separate_inductance(int winding, Log& log) {
  const Winding& entry = model().description().windings[winding];
  if (!entry.has_source()) return;
  const OtherSources others = sources_beside(model().description(), winding);
  if (others == OtherSources::nothing) return;
  if (others == OtherSources::balanced_phases)
    return log.note(
        "the windings are balanced phases, so each inductance is that per phase, with all phases on");
  std::unique_ptr<VectorPotential> alone;
  try {
    Log quiet;
    alone = with({Excitation::Kind::own_source, winding}, quiet);
    if (alone->gauge_.has_net_current() && !gauge_.has_net_current()) alone.reset();
  } catch (const InputError&) {
    // Only Ampere's law can refuse fewer sources where it allowed them all.
    alone.reset();
  }
  if (!alone && others == OtherSources::windings) {
    return log.note(
        "a winding whose current returns through other windings has no inductance by itself: the one given "
        "is its "
        "share of theirs together");
  }
  sharing_flux_.push_back(entry.name);
  if (model().description().heating)
    return log.note("heating gives no inductance for a winding that shares its flux with other sources");
  if (alone && has_constant_matrices()) return further_.push_back(std::move(alone));
  log.note(
      fmt::format("no inductance is given for a winding whose own flux cannot be told from that of other "
                  "sources, as {}; use the change of its flux_linkage between two currents",
                  alone ? "the steel saturates" : "its current returns through them"));
}

Link VectorPotential::edge_link(int coarse_edge) const {
  if (!edges_.is_prescribed(coarse_edge)) return {};
  return {Link::Kind::prescribed, count_of(circuits_.windings()) + 1 + model().boundary_index(coarse_edge)};
}

Complex VectorPotential::prescribed(int source, Vec2 position, double time) const {
  const Case& description = model().description();
  const int boundary = source - count_of(description.windings) - 1;
  if (boundary < none) return description.windings[source].source({}, time);
  if (boundary == none) return 0;
  if (const int element = source - first_element_source(description); element >= 0)
    return description.circuit.elements[element].source({}, time);
  if (description.boundaries[boundary].type == BoundaryType::potential)
    return edges_.unknown_of_potential(description.boundaries[boundary], position, time);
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
  if (material.is_plain() && !material.thermal) {
    form.flow.add(b, path / material.permeability() * b);
  } else {
    const MagneticResponse response = fields_.response(site, state, b);
    form.flow.add(b, path * response.steady_field());
    if (material.has_core_loss()) form.storage.add(b, path * response.drag());
  }
  add_current_terms(site, state, b, form);
}

CellLaw VectorPotential::law(int coarse_cell) const {
  const Region& region = model().region(coarse_cell);
  const Material& material = region.material;
  const bool only_saturates = material.curve && material.plays.empty() && material.lag == 0 &&
                              material.remanence == 0 && !material.on_edge && !region.motion.varies() &&
                              !material.thermal;
  return only_saturates ? CellLaw::saturating : Formulation::law(coarse_cell);
}

SaturatingTerm VectorPotential::saturating_term(const Site& site, const State& state) const {
  return {fields_.flux_density(site, state), model().region(site.coarse_cell).material.curve.get(),
          fields_.path(site.position)};
}

bool VectorPotential::is_plain_steel(int coarse_cell) const {
  const Region& region = model().region(coarse_cell);
  const Material& material = region.material;
  const Supply::Kind kind = circuits_.supply(coarse_cell).kind;
  return material.curve && material.plays.empty() && !material.has_core_loss() && material.remanence == 0 &&
         material.is_isotropic() && !region.motion.moves() && !region.current_density &&
         (kind == Supply::Kind::nothing || kind == Supply::Kind::eddy);
}

ConductingTerm VectorPotential::conducting_term(const Site& site, const State& state) const {
  const Supply& supply = circuits_.supply(site.coarse_cell);
  if (supply.kind != Supply::Kind::eddy) return {};
  return {fields_.potential(site, state), supply.factor / fields_.path(site.position) * state.lumped,
          1 / supply.resistivity};
}

void VectorPotential::terms_beside_saturation(const Site& site, const State& state, WeakForm& form) const {
  const Field2 b = fields_.flux_density(site, state);
  const double drag = model().region(site.coarse_cell).material.eddy_drag;
  if (drag > 0) form.storage.add(b, fields_.path(site.position) * drag * b);
  add_current_terms(site, state, b, form);
}

void VectorPotential::add_current_terms(const Site& site, const State& state, const Field2& b,
                                        WeakForm& form) const {
  const Supply& supply = circuits_.supply(site.coarse_cell);
  if (supply.kind == Supply::Kind::nothing) return;
  const double path = fields_.path(site.position);
  const Field a = fields_.potential(site, state);
  // In a good inductor the voltage and the induction all but cancel. Rounding in their difference does no
  // harm if the field's equation and the circuit's both get that very number.
  const bool is_whole = state.has_exact_rate && supply.kind == Supply::Kind::eddy;
  const Field j =
      is_whole ? fields_.current_density(site, state, b) : fields_.driven_current_density(site, state, b);
  form.flow.add(a, -path * j);
  if (supply.kind == Supply::Kind::eddy) {
    form.flow.add(supply.factor * state.lumped, j);
    if (!is_whole)
      form.storage.add(path * a - supply.factor * state.lumped, 1 / fields_.resistivity(site, state) * a);
  } else if (supply.kind == Supply::Kind::stranded) {
    form.flow.add(j, -path * fields_.resistivity(site, state) * j);
    form.storage.add(j, -path * (a + supply.inductivity * j));
  }
}

bool VectorPotential::has_side_terms(int coarse_edge, int coarse_cell) const {
  return edges_.has_sheet(coarse_edge) || model().carries_surface(coarse_edge, coarse_cell);
}

void VectorPotential::side_terms(const Site& site, const State& state, WeakForm& form) const {
  const Field linked = fields_.path(site.position) * fields_.potential(site, state);
  if (edges_.has_sheet(site.coarse_edge))
    form.flow.add(linked, Field{-edges_.sheet(site.coarse_edge, site.position, state.time)});
  if (const Complex c0 = edges_.mixed_coefficient(site.coarse_edge); c0 != 0.0) {
    form.flow.add(linked, c0.real() * fields_.potential(site, state));
    if (c0.imag() != 0)
      form.storage.add(linked, c0.imag() / model().problem().omega() * fields_.potential(site, state));
  }
  if (model().surface(site.coarse_edge) == nullptr) return;
  const auto [driven, stored] = fields_.surface_terms(site, state);
  const Field test = linked - circuits_.supply_along(site.coarse_edge).factor * state.lumped;
  if (state.has_exact_rate) return form.flow.add(test, -fields_.surface_current(site, state));
  form.flow.add(test, -driven);
  form.storage.add(test, stored);
}

std::vector<Block> VectorPotential::couplings(const Space& space) const {
  std::vector<Block> blocks;
  circuits_.add_blocks(space, blocks);
  network_.add_blocks(space.node_count(), blocks);
  for (const CageRings& cage : cages_) cage.add_blocks(space.node_count(), blocks);
  motions_.add_blocks(space.node_count(), blocks);
  gauge_.add_blocks(space, blocks);
  if (edges_.open()) blocks.push_back(edges_.open()->block(space));
  return blocks;
}

std::vector<VaryingTerm> VectorPotential::varying_terms(std::span<const Complex> lumped_values,
                                                        double time) const {
  std::vector<VaryingTerm> terms = network_.varying_terms(lumped_values, time);
  motions_.add_varying_terms(lumped_values, time, terms);
  return terms;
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
                                   mesh.bounds.diagonal() / least_cells_across);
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
  local.loss_density = mean * fields_.resistivity(site, state) * std::norm(j) + response.loss_density(b_rate);
  local.potential = fields_.potential(site, state).value;
  local.flux_function = fields_.potential_per_unknown(site.position) * local.potential;
  local.force_density = {force_along({1, 0}), force_along({0, 1})};
  local.temperature = temperature_of(model().region(site.coarse_cell), state);
  return local;
}

Quantities VectorPotential::measure(Meter& meter) const {
  const int driven = excitation_.winding;
  if (excitation_.kind == Excitation::Kind::matrix_column) return impedance_column(fields_, driven, meter);
  const std::vector<Winding>& windings = model().description().windings;
  const std::vector<Terminals> terminals = measure_all_terminals(fields_, meter);
  Quantities quantities(model().problem().has_phasors());
  if (excitation_.kind == Excitation::Kind::own_source) {
    add_winding_results(model(), windings[driven], terminals[driven], {}, quantities);
    std::erase_if(quantities.list, std::not_fn(is_inductance));
    return quantities;
  }
  const TypicalSizes typical = add_power_results(fields_, edges_, terminals, meter, quantities);
  gauge_.check_induced_current(model().description().accuracy.tolerance, quantities);
  for (std::size_t i = 0; i < windings.size(); ++i) {
    double own_loss = 0;
    for (const WindingSide& side : circuits_.windings()[i].sides)
      own_loss += typical.region_losses[side.region];
    add_winding_results(model(), windings[i], terminals[i],
                        {typical.current, own_loss > 0 ? own_loss : typical.loss}, quantities);
  }
  std::erase_if(quantities.list, [&](const Quantity& quantity) {
    return is_inductance(quantity) &&
           std::count(sharing_flux_.begin(), sharing_flux_.end(), quantity.reported.owner) > 0;
  });
  add_connection_results(fields_, terminals, {typical.current, typical.loss}, meter, quantities);
  network_.add_results(meter, quantities);
  for (const CageRings& cage : cages_) cage.add_results(meter, typical.loss, quantities);
  for (const BodyForce& body : bodies_) body.measure(meter, square(faint) * typical.force, quantities);
  add_motion_results(meter, quantities);
  measure_samples(samples_, quantities,
                  [&](const SamplePoint& point) { add_sample(point, typical, meter, quantities); });
  return quantities;
}

void VectorPotential::add_motion_results(Meter& meter, Quantities& quantities) const {
  Pose scales{};
  for (int k = 0; k < motions_.count(); ++k) scales[k] = model().mesh().movement->freedoms()[k].scale;
  motions_.add_results(meter, scales, quantities);
}

Quantities VectorPotential::signals(Meter& meter) const {
  Quantities quantities(false);
  const std::vector<Terminals> terminals = measure_all_terminals(fields_, meter);
  for (std::size_t i = 0; i < terminals.size(); ++i) {
    const std::string& name = model().description().windings[i].name;
    quantities.add_real({name, "current", "A"}, terminals[i].current, {});
    quantities.add_real({name, "voltage", "V"}, terminals[i].voltage, {});
  }
  network_.add_results(meter, quantities);
  for (const CageRings& cage : cages_) cage.add_results(meter, 0, quantities);
  for (const BodyForce& body : bodies_) body.measure(meter, 0, quantities);
  return quantities;
}

FluxSample VectorPotential::flux_at(const Site& site, const State& state) const {
  const Field2 b = fields_.flux_density(site, state);
  const Supply& supply = circuits_.supply(site.coarse_cell);
  return {{b.x.value.real(), b.y.value.real()},
          supply.kind == Supply::Kind::stranded ? supply.factor * state.lumped.value.real() : 0,
          fields_.path(site.position)};
}

std::vector<Blend> VectorPotential::blends(const std::vector<std::vector<Value>>& values) const {
  return model().problem().impedance_matrix ? shorted_pairs(fields_, values) : std::vector<Blend>();
}

PowerFlows VectorPotential::power_flows(Meter& meter) const {
  PowerFlows flows = measure_power_flows(fields_, edges_, meter);
  flows.in_circuit = network_.loss(meter);
  flows.conducting_diodes = network_.conducting_diodes(meter);
  if (motions_.count() == 0) return flows;
  flows.mechanical += motions_.power(meter);
  flows.guards = motions_.guards(meter);
  flows.guards.push_back(clearance_at(model(), meter.pose()));
  return flows;
}

StoredEnergy VectorPotential::stored_energy(Meter& meter) const {
  StoredEnergy stored = measure_stored_energy(fields_, edges_, meter);
  for (const CageRings& cage : cages_) stored.energy += cage.energy(meter);
  return stored;
}

void VectorPotential::add_sample(const SamplePoint& point, const TypicalSizes& typical, Meter& meter,
                                 Quantities& quantities) const {
  EDDY2D_ASSERT(point.place.cell != none, "the point lies in the mesh");
  // A probe stays where it is, and reads whatever passes by.
  Whereabouts found{point.place};
  const CoarseMesh& mesh = model().mesh();
  if (mesh.movement) found = mesh.movement->find(mesh, point.position, meter.pose());
  if (found.point.cell == none)
    throw InputError(
        model().problem().where,
        fmt::format("at t = {:g} s, '{}' lies in a hole of a moving body", meter.time(), point.owner));
  const Vec2 x_axis = rotated({found.sign, 0}, -found.angle);
  enum Component { a, b_x, b_y, j, gross_j, count };
  const std::vector<Measure> values =
      meter.at(count, found.point, [&](const Site& site, const State& state, Integrands& sums) {
        const Field2 b = fields_.flux_density(site, state);
        sums.add(a, found.sign, fields_.potential(site, state));
        sums.add(b_x, 1, dot(x_axis, b));
        sums.add(b_y, 1, dot(turned_left(x_axis), b));
        sums.add(j, found.sign, fields_.current_density(site, state, b));
        sums.add_plain(gross_j, fields_.gross_current_density(site, state, b));
      });
  const Medium around = medium(found.point.cell);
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

void VectorPotential::keep(const MeshPart& part) {
  circuits_.keep(part);
  Formulation::keep(part);
  edges_.keep(part);
  gauge_.keep(part);
  for (BodyForce& body : bodies_) body.keep(part);
  renumber_cells(samples_, part);
  for (const auto& other : further_) other->keep(part);
  if (bias_) bias_->keep(part);
}

void VectorPotential::add_needs(DealingNeeds& needs) const {
  Formulation::add_needs(needs);
  if (edges_.open()) std::ranges::copy(edges_.open()->edges(), std::back_inserter(needs.coupled_edges));
  add_needs_of(samples_, needs);
}

std::vector<const Formulation*> VectorPotential::further_excitations() const {
  std::vector<const Formulation*> excitations;
  excitations.reserve(further_.size());
  for (const auto& other : further_) excitations.push_back(other.get());
  return excitations;
}

}  // namespace eddy2d
