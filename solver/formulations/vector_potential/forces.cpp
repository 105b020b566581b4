// A body that is not magnetic feels J x B. Any other feels the Maxwell stress T on a surface in the air
// around it. That surface integral would sample the field at singular corners, so the divergence theorem
// turns it into one over the layer of coarse cells around the body, with a weight w that falls from 1 to 0
// across the layer:
//
//   F = - int (T grad(w) + w J x B) dV + int w T n dS.
//
// The last integral runs over edges where the layer meets iron or the model's boundary. Where the body itself
// does, the stress is that in an infinitely thin air gap.

#include "formulations/vector_potential/forces.h"

#include "formulations/force_sums.h"

namespace eddy2d {
namespace {

void add_lorentz(const PointFields& fields, double factor, const Field& j, const Field2& b, ForceSums& sums) {
  sums.add([&](Vec2 shift, const auto& add) { add(-factor, j, fields.cross(shift, b)); });
  sums.add_gross(std::abs(factor) * std::sqrt(std::norm(j.value) * squared_size(b)));
}

/// T times `direction`, for a flux density in air.
void add_stress(Vec2 direction, const Field2& b, ForceSums& sums) {
  sums.add([&](Vec2 shift, const auto& add) {
    add(1 / mu0, dot(shift, b), dot(direction, b));
    for (const Field& part : {b.x, b.y}) add(-dot(shift, direction) / (2 * mu0), part, part);
  });
  sums.add_gross(length(direction) * squared_size(b) / (2 * mu0));
}

}  // namespace

BodyForce::BodyForce(const PointFields& fields, const Body& body)
    : fields_(fields), name_(body.name), touches_(fields.model().mesh().vertices.size(), false) {
  const Model& model = fields.model();
  for (int index = 0; index < count_of(model.mesh().cells); ++index) {
    is_inside_.push_back(std::count(body.regions.begin(), body.regions.end(), model.region_index(index)) > 0);
    const CoarseCell& cell = model.mesh().cells[index];
    for (int i = 0; i < cell.corners() && is_inside_.back(); ++i) {
      touches_[cell.vertices[i]] = true;
      needs_stress_ = needs_stress_ || model.region(index).material.is_magnetic() ||
                      model.is(cell.edges[i], BoundaryType::flux_normal);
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

// Iron behind a flux_normal edge belongs to the body, and a periodic edge only cuts it.
bool BodyForce::is_contact(int edge, int cell) const {
  const Model& model = fields_.model();
  const int across = model.mesh().edges[edge].across_from(cell);
  return is_inside(cell) && !is_inside(across) && !is_in_layer(across) &&
         !model.is(edge, BoundaryType::flux_normal) && !model.is_periodic(edge);
}

BodyForce::Weight BodyForce::weight_at(const Site& site) const {
  const CoarseCell& cell = fields_.model().mesh().cells[site.coarse_cell];
  const auto at = [&](int corner) { return Vec2{touches_[cell.vertices[corner]] ? 1.0 : 0.0, 0}; };
  const Mapped weight =
      bilinear(cell.kind == CellKind::triangle ? std::array{at(0), at(1), at(1) + at(2) - at(0), at(2)}
                                               : std::array{at(0), at(1), at(2), at(3)},
               site.coarse_reference);
  const Mapped map = cell.shape.at(site.coarse_reference);
  return {weight.position.x,
          turned_left(weight.d_eta.x * map.d_xi - weight.d_xi.x * map.d_eta) / map.determinant()};
}

void BodyForce::add_cell_terms(const Site& site, const State& state, Integrands& integrands) const {
  ForceSums sums(fields_.model().problem(), site.position, fields_.path(site.position), integrands);
  const Field2 b = fields_.flux_density(site, state);
  const Weight weight = needs_stress_ ? weight_at(site) : Weight{-1, {}};
  if (needs_stress_) add_stress(-1 * weight.gradient, b, sums);
  if (fields_.circuits().supply(site.coarse_cell).kind == Supply::Kind::nothing) return;
  add_lorentz(fields_, -weight.value, fields_.current_density(site, state, b), b, sums);
  // Near synchronism the current is a small difference, and the force is judged by what it is a difference
  // of.
  sums.add_gross(1e-3 * fields_.gross_current_density(site, state, b) * std::sqrt(squared_size(b)));
}

void BodyForce::add_side_terms(const Site& site, const State& state, Integrands& integrands) const {
  const Field2 b = fields_.flux_density(site, state);
  const Vec2 n = site.normal;
  const Vec2 t = turned_left(n);
  const Field normal = dot(n, b);
  const Field tangential = mu0 * dot(t, fields_.field_strength(site, b));
  ForceSums sums(fields_.model().problem(), site.position, fields_.path(site.position), integrands);
  add_stress(weight_at(site).value * n, {n.x * normal + t.x * tangential, n.y * normal + t.y * tangential},
             sums);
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
  ForceSums::report(name_, sums, fields_.model().problem(), typical_force,
                    fields_.model().mesh().bounds.diagonal(), quantities);
}

}  // namespace eddy2d
