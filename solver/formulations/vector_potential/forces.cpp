// A body that is not magnetic feels J x B. Any other feels the Maxwell stress T on a surface in the air
// around it. That surface integral would sample the field at singular corners, so the divergence theorem
// turns it into one over the layer of coarse cells around the body, with a weight w that falls from 1 to 0
// across the layer:
//
//   F = - int (T grad(w) + w J x B) dV + int w T n dS.
//
// The last integral runs over edges where the layer meets iron or the model's boundary. Where the body itself
// does, the stress is that in an infinitely thin air gap. Shells feel K x B, and count in w J x B too.
//
// This is the eggshell method (Henrotte, Deliege and Hameyer, COMPEL 23, 2004). The terms on edges are our
// own.

#include "formulations/vector_potential/forces.h"

#include "formulations/force_sums.h"
#include "formulations/moving/walls.h"

namespace eddy2d {
namespace {

/// Near synchronism the current is a small difference, and the force is judged by this share of what it is a
/// difference of. Empirical.
constexpr double gross_current_share = 1e-3;

void add_lorentz(const PointFields& fields, double factor, const Field& j, const Field2& b, ForceSums& sums) {
  sums.add([&](Vec2 shift, const auto& add) { add(-factor, j, fields.cross(shift, b)); });
  sums.add_gross(std::abs(factor) * std::sqrt(std::norm(j.value) * squared_size(b)));
}

/// T times `direction`, for a flux density in air.
void add_stress(Vec2 direction, const Field2& b, ForceSums& sums) {
  const Field sum = b.x + b.y;
  const Field difference = b.x - b.y;
  sums.add([&](Vec2 shift, const auto& add) {
    add((shift.x * direction.x - shift.y * direction.y) / (2 * mu0), sum, difference);
    add((shift.x * direction.y + shift.y * direction.x) / mu0, b.x, b.y);
  });
  sums.add_gross(length(direction) * squared_size(b) / (2 * mu0));
}

bool has_winding(const Circuits& circuits, int boundary) {
  return std::any_of(circuits.windings().begin(), circuits.windings().end(),
                     [&](const WindingCircuit& winding) { return winding.sheet == boundary; });
}

}  // namespace

BodyForce::BodyForce(const PointFields& fields, const Body& body)
    : fields_(fields),
      joints_(fields.model()),
      name_(body.name),
      index_(static_cast<int>(&body - fields.model().description().bodies.data())),
      surfaces_(body.surfaces),
      touches_(fields.model().mesh().vertices.size(), false) {
  const Model& model = fields.model();
  for (int index = 0; index < count_of(model.mesh().cells); ++index) {
    // Air feels no force, and need not move with the body that lists it.
    is_inside_.push_back(std::count(body.regions.begin(), body.regions.end(), model.region_index(index)) >
                             0 &&
                         !(model.mesh().movement && is_air(model.description(), model.region_index(index))));
    const CoarseCell& cell = model.mesh().cells[index];
    const auto is_own = [&](int edge) {
      return edge != none && std::ranges::count(surfaces_, model.surface_index(edge)) > 0;
    };
    if (is_inside_.back() || std::ranges::any_of(cell.edges, is_own)) some_cell_ = index;
    for (int i = 0; i < cell.corners() && is_inside_.back(); ++i) {
      touches_[cell.vertices[i]] = true;
      needs_stress_ = needs_stress_ || model.region(index).material.is_magnetic() ||
                      model.is(cell.edges[i], BoundaryType::flux_normal);
    }
  }
  for (int index = 0; index < count_of(model.mesh().edges) && needs_stress_; ++index) {
    const CoarseEdge& edge = model.mesh().edges[index];
    if (edge.is_outer() || !(touches_[edge.vertices[0]] || touches_[edge.vertices[1]])) continue;
    if (model.is(index, BoundaryType::mixed) || model.is(index, BoundaryType::potential)) {
      throw InputError(body.where, "the body touches boundary '" + model.boundary(index)->name +
                                       "' inside the mesh, whose force cannot be told from its own");
    }
  }
}

bool BodyForce::is_in_layer(int cell) const {
  if (cell == none || is_inside(cell) || fields_.model().region(cell).material.is_magnetic()) return false;
  const CoarseCell& coarse = fields_.model().mesh().cells[cell];
  return std::any_of(coarse.vertices.begin(), coarse.vertices.begin() + coarse.corners(),
                     [&](int v) { return touches_[v]; });
}

bool BodyForce::bounds_layer(int edge, int cell) const {
  const CoarseEdge& coarse = fields_.model().mesh().edges[edge];
  const int across = coarse.across_from(cell);
  return is_in_layer(cell) && (touches_[coarse.vertices[0]] || touches_[coarse.vertices[1]]) &&
         !is_inside(across) && !is_in_layer(across);
}

// Iron behind a flux_normal edge belongs to the body, and a periodic edge only cuts it, unless it is a joint.
bool BodyForce::is_contact(int edge, int cell) const {
  const Model& model = fields_.model();
  const int across = model.mesh().edges[edge].across_from(cell);
  return is_inside(cell) && !is_inside(across) && !is_in_layer(across) &&
         !model.is(edge, BoundaryType::flux_normal) && (!model.is_periodic(edge) || joints_.holds(edge));
}

Placed BodyForce::place_of(const Site& site, const State& state) const {
  const CoarseMesh& mesh = fields_.model().mesh();
  return state.pose == nullptr
             ? Placed()
             : mesh.movement->place(mesh, {site.coarse_cell, site.coarse_reference}, *state.pose);
}

ForceSums BodyForce::sums_at(const Site& site, const State& state, Integrands& integrands) const {
  return {fields_.model().problem(), site.position + place_of(site, state).shift, fields_.path(site.position),
          integrands};
}

Weight BodyForce::weight_at(const Site& site, const State& state) const {
  const CoarseCell& cell = fields_.model().mesh().cells[site.coarse_cell];
  std::array<double, 4> at_corners{};
  for (int corner = 0; corner < cell.corners(); ++corner)
    at_corners[corner] = touches_[cell.vertices[corner]] ? 1 : 0;
  const Weight drawn = weight_in(cell, at_corners, site.coarse_reference);
  return {drawn.value, place_of(site, state).gradient(drawn.gradient)};
}

void BodyForce::add_cell_terms(const Site& site, const State& state, Integrands& integrands) const {
  ForceSums sums = sums_at(site, state, integrands);
  const Field2 b = fields_.flux_density(site, state);
  const Weight weight = needs_stress_ ? weight_at(site, state) : Weight{-1, {}};
  if (needs_stress_) add_stress(-1 * weight.gradient, b, sums);
  if (fields_.circuits().supply(site.coarse_cell).kind == Supply::Kind::nothing) return;
  add_lorentz(fields_, -weight.value, fields_.current_density(site, state, b), b, sums);
  sums.add_gross(gross_current_share * fields_.gross_current_density(site, state, b) *
                 std::sqrt(squared_size(b)));
}

Field2 BodyForce::flux_density_in_gap(const Site& site, const State& state) const {
  const Field2 b = fields_.flux_density(site, state);
  const Vec2 tangent = turned_left(site.normal);
  return site.normal * dot(site.normal, b) +
         mu0 * tangent * dot(tangent, fields_.field_strength(site, state, b));
}

void BodyForce::add_side_terms(const Site& site, const State& state, Integrands& integrands) const {
  ForceSums sums = sums_at(site, state, integrands);
  add_stress(weight_at(site, state).value * site.normal, flux_density_in_gap(site, state), sums);
}

void BodyForce::add_surface_terms(const Site& site, const State& state, Integrands& integrands) const {
  const Model& model = fields_.model();
  const int edge = site.coarse_edge;
  const bool is_own = std::count(surfaces_.begin(), surfaces_.end(), model.surface_index(edge)) > 0;
  ForceSums sums = sums_at(site, state, integrands);
  const Field2 b = flux_density_in_gap(site, state);
  if (!model.surface(edge)->is_shell()) {
    if (is_own) add_stress(-1 * site.normal, b, sums);
    return;
  }
  const bool is_on_iron = model.is(edge, BoundaryType::flux_normal);
  const auto is_enclosed = [&](int cell) { return is_inside(cell) || is_in_layer(cell); };
  const bool is_in_stress =
      needs_stress_ &&
      (is_on_iron ? is_inside(site.coarse_cell)
                  : is_enclosed(site.coarse_cell) && is_enclosed(model.mesh().edges[edge].right.cell));
  const double share = (is_own ? 1 : 0) - (is_in_stress ? weight_at(site, state).value : 0);
  if (share == 0) return;
  // The shell lies in the mean of the fields on its two faces. Bare ideal iron has no tangential field.
  const Field k = fields_.surface_current(site, state);
  const Vec2 jump = (fields_.is_axisymmetric() ? -mu0 : mu0) * turned_left(site.normal);
  const Field2 normal = site.normal * dot(site.normal, b);
  const bool is_bare = is_on_iron && !has_winding(fields_.circuits(), model.boundary_index(edge));
  const Field2 behind = is_bare ? normal : b + jump * k;
  add_lorentz(fields_, share, k, behind + -0.5 * jump * k, sums);
  if (is_own && is_on_iron && !is_inside(site.coarse_cell)) add_stress(-1 * site.normal, behind, sums);
}

// Along its way, a moving body's force is the one that its mechanics and the energy balance use.
void BodyForce::follow_motion(Meter& meter, std::vector<Measure>& sums) const {
  const CoarseMesh& mesh = fields_.model().mesh();
  if (!mesh.movement || some_cell_ == none) return;
  ForceSums::turn(mesh.movement->place(mesh, {some_cell_, {}}, meter.pose()).angle, sums);
  for (int k = 0; k < count_of(mesh.movement->freedoms()); ++k) {
    const Freedom& freedom = mesh.movement->freedoms()[k];
    if (freedom.body == index_) ForceSums::replace(freedom.track.axis, meter.force_along(k), sums);
  }
}

void BodyForce::measure(Meter& meter, double typical_force, Quantities& quantities) const {
  std::vector<Measure> sums = meter.over_cells(
      ForceSums::count, [&](int cell) { return needs_stress_ ? is_in_layer(cell) : is_inside(cell); },
      [&](const Site& site, const State& state, Integrands& integrands) {
        add_cell_terms(site, state, integrands);
      });
  if (needs_stress_) {
    const std::vector<Measure> on_sides = meter.over_sides(
        ForceSums::count,
        [&](int edge, int cell) { return bounds_layer(edge, cell) || is_contact(edge, cell); },
        [&](const Site& site, const State& state, Integrands& integrands) {
          add_side_terms(site, state, integrands);
        });
    for (int i = 0; i < ForceSums::count; ++i) sums[i] += on_sides[i];
  }
  const std::vector<Measure> on_surfaces = meter.over_sides(
      ForceSums::count, [&](int edge, int cell) { return fields_.model().carries_surface(edge, cell); },
      [&](const Site& site, const State& state, Integrands& integrands) {
        add_surface_terms(site, state, integrands);
      });
  for (int i = 0; i < ForceSums::count; ++i) sums[i] += on_surfaces[i];
  follow_motion(meter, sums);
  ForceSums::report(name_, sums, fields_.model().problem(), typical_force,
                    fields_.model().mesh().bounds.diagonal(), quantities);
}

}  // namespace eddy2d
