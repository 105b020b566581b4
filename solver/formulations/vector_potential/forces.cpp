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

namespace eddy2d {
namespace {

enum Integral {
  mean_x,
  mean_y,
  mean_torque,
  ripple_x,
  ripple_y,
  ripple_torque,
  gross_force,
  gross_torque,
  integral_count
};

}  // namespace

/// Adds products of fields for each way in which the body could move.
class BodyForce::Sums {
 public:
  Sums(const PointFields& fields, const Site& site, Integrands& integrands)
      : fields_(fields), position_(site.position), integrands_(integrands) {}

  void add_lorentz(double factor, const Field& j, const Field2& b) {
    for_each_motion([&](int index, Vec2 shift) { add(index, -factor, j, fields_.cross(shift, b)); });
    add_gross(std::abs(factor) * std::sqrt(std::norm(j.value) * squared_size(b)));
  }
  /// T times `direction`, for a flux density in air.
  void add_stress(Vec2 direction, const Field2& b) {
    for_each_motion([&](int index, Vec2 shift) {
      add(index, 1 / mu0, dot(shift, b), dot(direction, b));
      for (const Field& part : {b.x, b.y}) add(index, -dot(shift, direction) / (2 * mu0), part, part);
    });
    add_gross(length(direction) * squared_size(b) / (2 * mu0));
  }

 private:
  template <class Action>
  void for_each_motion(const Action& action) const {
    action(mean_y, Vec2{0, 1});
    if (fields_.is_axisymmetric()) return;
    action(mean_x, Vec2{1, 0});
    action(mean_torque, turned_left(position_));
  }
  void add(int index, double factor, const Field& a, const Field& b) {
    integrands_.add_mean(index, fields_.path(position_) * factor, a, b);
    if (fields_.model().problem().has_phasors())
      integrands_.add_ripple(index + ripple_x, fields_.path(position_) * factor, a, b);
  }
  void add_gross(double density) {
    const double force = fields_.model().problem().mean_factor() * fields_.path(position_) * density;
    integrands_.add_plain(gross_force, force);
    integrands_.add_plain(gross_torque, force * length(position_));
  }

  const PointFields& fields_;
  Vec2 position_;
  Integrands& integrands_;
};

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
  Sums sums(fields_, site, integrands);
  const Field2 b = fields_.flux_density(site, state);
  const Weight weight = needs_stress_ ? weight_at(site) : Weight{-1, {}};
  if (needs_stress_) sums.add_stress(-1 * weight.gradient, b);
  if (fields_.circuits().supply(site.coarse_cell).kind == Supply::Kind::nothing) return;
  sums.add_lorentz(-weight.value, fields_.current_density(site, state, b), b);
  // Near synchronism the current is a small difference, and the force is judged by what it is a difference
  // of.
  const double gross = 1e-3 * fields_.path(site.position) * fields_.gross_current_density(site, state, b) *
                       std::sqrt(squared_size(b));
  integrands.add_plain(gross_force, gross);
  integrands.add_plain(gross_torque, gross * length(site.position));
}

void BodyForce::add_side_terms(const Site& site, const State& state, Integrands& integrands) const {
  const Field2 b = fields_.flux_density(site, state);
  const Vec2 n = site.normal;
  const Vec2 t = turned_left(n);
  const Field normal = dot(n, b);
  const Field tangential = mu0 * dot(t, fields_.field_strength(site, b));
  Sums(fields_, site, integrands)
      .add_stress(weight_at(site).value * n,
                  {n.x * normal + t.x * tangential, n.y * normal + t.y * tangential});
}

void BodyForce::measure(Meter& meter, double typical_force, Quantities& quantities) const {
  std::vector<Measure> sums = meter.over_cells(
      integral_count, [&](int cell) { return needs_stress_ ? is_in_layer(cell) : is_inside(cell); },
      [&](const Site& site, const State& state, Integrands& integrands) {
        add_cell_terms(site, state, integrands);
      });
  if (needs_stress_) {
    const std::vector<Measure> on_sides = meter.over_sides(
        integral_count,
        [&](int edge, int cell) { return bounds_layer(edge, cell) || is_contact(edge, cell); },
        [&](const Site& site, const State& state, Integrands& integrands) {
          add_side_terms(site, state, integrands);
        });
    for (int i = 0; i < integral_count; ++i) sums[i] += on_sides[i];
  }
  const double force = std::max(sums[gross_force].value.real(), typical_force);
  const double torque =
      std::max(sums[gross_torque].value.real(), typical_force * fields_.model().mesh().bounds.diagonal());
  const auto add = [&](const std::string& suffix, const auto& measure_of) {
    if (!fields_.is_axisymmetric())
      quantities.add_real({name_, "force_x" + suffix, "N"}, measure_of(mean_x), {"force" + suffix, force});
    quantities.add_real({name_, "force_y" + suffix, "N"}, measure_of(mean_y), {"force" + suffix, force});
    if (!fields_.is_axisymmetric())
      quantities.add_real({name_, "torque" + suffix, "N m"}, measure_of(mean_torque), {"", torque});
  };
  add("", [&](int index) { return real_part(sums[index]); });
  if (fields_.model().problem().has_phasors())
    add("_ripple", [&](int index) { return magnitude(sums[index + ripple_x]); });
}

}  // namespace eddy2d
