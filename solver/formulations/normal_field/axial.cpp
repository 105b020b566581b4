#include "formulations/normal_field/axial.h"

#include <fmt/core.h>

#include "fem/space.h"

namespace eddy2d {
namespace {

/// A field this far below the typical one still counts as a field of its own, not as zero.
constexpr double faint = 1e-6;

std::optional<Complex> single_applied_field(const Model& model) {
  std::vector<Complex> values;
  for (const Boundary& boundary : model.description().boundaries) {
    if (boundary.type != BoundaryType::field) continue;
    if (!boundary.strength.is_uniform()) return std::nullopt;
    values.push_back(boundary.strength());
  }
  if (values.empty()) {
    throw InputError(model.problem().where,
                     "nothing drives this case: it needs a boundary of type \"field\"");
  }
  const bool all_same = std::count(values.begin(), values.end(), values.front()) == count_of(values);
  return all_same && values.front() != 0.0 ? std::optional(values.front()) : std::nullopt;
}

}  // namespace

// Sources are numbered as the case's boundaries, and after those as the pools.
Axial::Axial(Model bound, Log& log)
    : Formulation(std::move(bound)),
      voids_(model()),
      pools_(model(), voids_),
      applied_field_(single_applied_field(model())) {
  const int boundaries = count_of(model().description().boundaries);
  for (int pool = 0; pool < count_of(pools_.list); ++pool) {
    lumped_.push_back({false, pools_.list[pool].kind == Pool::Kind::enclosed ? none : boundaries + pool});
  }
  const auto is_in_hole = [&](Vec2 position) {
    const int hole = voids_.hole_at(position);
    return hole != none && pools_.of_hole[hole] != none;
  };
  samples_ = find_sample_points(model(), is_in_hole, log);

  for (const auto& [kind, field] :
       {std::pair{Pool::Kind::applied, "the applied field"},
        std::pair{Pool::Kind::enclosed, "the field that Faraday's law gives in the hole"},
        std::pair{Pool::Kind::unbounded, "no field, as the space outside is unbounded"}}) {
    std::vector<int> edges;
    for (int edge = 0; edge < count_of(pools_.of_edge); ++edge) {
      if (pools_.of_edge[edge] != none && pools_.list[pools_.of_edge[edge]].kind == kind)
        edges.push_back(edge);
    }
    if (!edges.empty())
      log.note(fmt::format("no entry for {}: no current crosses there, and it has {}",
                           model().describe_edges(edges), field));
  }
  if (!applied_field_)
    log.note("no reluctance is reported: it needs one uniform applied field that is not zero");
}

Link Axial::edge_link(int coarse_edge) const {
  if (model().is(coarse_edge, BoundaryType::field))
    return {Link::Kind::prescribed, model().boundary_index(coarse_edge)};
  const int pool = pools_.of_edge[coarse_edge];
  return pool == none ? Link() : Link{Link::Kind::tied, pool};
}

Link Axial::cell_link(int coarse_cell) const {
  const int pool = pools_.of_cell[coarse_cell];
  return pool == none ? Link() : Link{Link::Kind::tied, pool};
}

Complex Axial::prescribed(int source, Vec2 position, double time) const {
  const std::vector<Boundary>& boundaries = model().description().boundaries;
  if (source < count_of(boundaries)) return boundaries[source].strength(position, time);
  const Pool& pool = pools_.list[source - count_of(boundaries)];
  return pool.kind == Pool::Kind::applied ? prescribed(pool.contact.boundary, pool.contact.position, time)
                                          : 0;
}

void Axial::cell_terms(const Site& site, const State& state, WeakForm& form) const {
  const Material& material = model().region(site.coarse_cell).material;
  const double depth = model().problem().depth;
  form.storage.add(state.u, depth * material.permeability() * state.u);
  if (material.conducts()) form.flow.add(state.gradient, depth / material.conductivity * state.gradient);
}

std::vector<Block> Axial::couplings(const Space& space) const {
  std::vector<Block> blocks;
  for (int pool = 0; pool < count_of(pools_.list); ++pool) {
    const double permeance = mu0 * pools_.list[pool].unmeshed_area * model().problem().depth;
    blocks.push_back({{space.node_count() + pool}, {}, Eigen::MatrixXd::Constant(1, 1, permeance)});
  }
  return blocks;
}

Medium Axial::medium(int coarse_cell) const {
  const Material& material = model().region(coarse_cell).material;
  return {1 / material.conductivity,
          skin_depth(model().problem().omega(), material.permeability(), material.conductivity)};
}

bool Axial::has_skin(int coarse_edge, int coarse_cell) const {
  const int across = model().mesh().edges[coarse_edge].across_from(coarse_cell);
  return edge_link(coarse_edge).kind != Link::Kind::free ||
         (across != none && medium(across).skin_depth > medium(coarse_cell).skin_depth);
}

Field2 Axial::current_density(const Site& site, const State& state) const {
  if (!model().region(site.coarse_cell).material.conducts()) return {};
  return {state.gradient.y, -state.gradient.x};
}

LocalFields Axial::fields(const Site& site, const State& state) const {
  const Material& material = model().region(site.coarse_cell).material;
  const Field2 j = current_density(site, state);
  LocalFields local;
  local.h[2] = state.u.value;
  local.b[2] = material.permeability() * state.u.value;
  local.j = {j.x.value, j.y.value, 0};
  if (material.conducts())
    local.loss_density = model().problem().mean_factor() * squared_size(j) / material.conductivity;
  return local;
}

Quantities Axial::measure(Meter& meter) const {
  const Problem& problem = model().problem();
  const std::vector<Region>& regions = model().description().regions;
  enum Integral { loss, energy, flux, integral_count };
  std::vector<std::vector<Measure>> by_region;
  std::vector<Measure> total(integral_count);
  double permeance = 0;
  for (int index = 0; index < count_of(regions); ++index) {
    const Material& material = regions[index].material;
    const auto is_inside = [&](int cell) { return model().region_index(cell) == index; };
    by_region.push_back(meter.over_cells(
        integral_count, is_inside, [&](const Site& site, const State& state, Integrands& sums) {
          sums.add(flux, material.permeability(), state.u);
          sums.add_mean(energy, problem.depth * material.permeability() / 2, state.u, state.u);
          if (!material.conducts()) return;
          const Field2 j = current_density(site, state);
          for (const Field& part : {j.x, j.y})
            sums.add_mean(loss, problem.depth / material.conductivity, part, part);
        }));
    for (int i = 0; i < integral_count; ++i) total[i] += by_region.back()[i];
    permeance += material.permeability() * model().region_area(index);
  }
  for (int pool = 0; pool < count_of(pools_.list); ++pool) {
    const double hole_permeance = mu0 * pools_.list[pool].unmeshed_area;
    if (hole_permeance == 0) continue;
    const Measure h = meter.lumped(pool);
    total[flux] += hole_permeance * h;
    total[energy] += problem.mean_factor() * problem.depth * hole_permeance / 2 * real_product(h, h);
    permeance += hole_permeance;
  }

  const double all_energy = total[energy].value.real();
  const double typical_field =
      std::sqrt(2 * all_energy / (problem.mean_factor() * problem.depth * permeance));
  // A steady uniform field drives no current: its loss is rounding noise on this scale.
  double conductance = infinity;
  for (const Region& region : regions) {
    if (region.material.conducts())
      conductance = std::min(conductance, region.material.conductivity / problem.depth);
  }
  const double least_loss =
      square(faint) * std::max(total[loss].value.real(), square(typical_field) / conductance);

  Quantities quantities(problem.has_phasors());
  const auto add_integrals = [&](const std::string& owner, const std::vector<Measure>& measures,
                                 double own_permeance) {
    const double field = std::sqrt(2 * measures[energy].value.real() /
                                   (problem.mean_factor() * problem.depth * own_permeance));
    quantities.add_real({owner, "loss", "W"}, measures[loss], {"", least_loss});
    quantities.add_real({owner, "energy", "J"}, measures[energy], {"", square(faint) * all_energy});
    quantities.add_signal({owner, "flux", "Wb"}, measures[flux],
                          {"", own_permeance * std::max(field, faint * typical_field)});
  };
  add_integrals("total", total, permeance);
  if (applied_field_) {
    add_reluctances(total[flux], quantities);
    quantities.add_real({"total", "reluctance_dc", "A/Wb"}, constant(problem.depth / permeance), {});
  }
  for (int index = 0; index < count_of(regions); ++index) {
    add_integrals(regions[index].name, by_region[index],
                  regions[index].material.permeability() * model().region_area(index));
  }
  measure_samples(samples_, quantities,
                  [&](const SamplePoint& point) { add_sample(point, typical_field, meter, quantities); });
  return quantities;
}

// "Real" is in phase with the applied field, so that the result does not depend on the origin of time.
void Axial::add_reluctances(const Measure& flux, Quantities& quantities) const {
  const Measure permeance = 1.0 / (*applied_field_ * model().problem().depth) * flux;
  quantities.add_signal({"total", "reluctance", "A/Wb"}, constant(1) / permeance, {});
  quantities.add_real({"total", "reluctance_re", "A/Wb"}, constant(1) / real_part(permeance), {});
}

void Axial::add_sample(const SamplePoint& point, double typical_field, Meter& meter,
                       Quantities& quantities) const {
  enum Component { h, j_x, j_y, component_count };
  std::vector<Measure> values(component_count);
  double reach = model().mesh().bounds.diagonal();
  if (point.place.cell == none) {
    values[h] = meter.lumped(pools_.of_hole[voids_.hole_at(point.position)]);
  } else {
    reach = std::min(reach, medium(point.place.cell).skin_depth);
    values =
        meter.at(component_count, point.place, [&](const Site& site, const State& state, Integrands& sums) {
          const Field2 j = current_density(site, state);
          sums.add(h, 1, state.u);
          sums.add(j_x, 1, j.x);
          sums.add(j_y, 1, j.y);
        });
  }
  const double current = std::hypot(std::abs(values[j_x].value), std::abs(values[j_y].value));
  const double field = std::max(std::abs(values[h].value) + reach * current, faint * typical_field);
  // Below the skin effect, Faraday's law makes the current smaller than the field over its reach.
  const double induced = point.place.cell == none ? 1 : square(reach / medium(point.place.cell).skin_depth);
  quantities.add_signal({point.owner, "h_z", "A/m"}, values[h], {"", field});
  const Yardstick of_current{"j", std::max(induced, faint) * field / reach};
  quantities.add_signal({point.owner, "j_x", "A/m^2"}, values[j_x], of_current);
  quantities.add_signal({point.owner, "j_y", "A/m^2"}, values[j_y], of_current);
}

}  // namespace eddy2d
