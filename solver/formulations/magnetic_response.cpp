// H = H_curve(B - remanence) + H_plays + d/dt (lag H_curve + eddy_drag B).
//
// The laws are those of constitutive/. A loss angle is written as a time derivative, so that it takes the
// form of the laminations' eddy currents. The loss k f B^n is Steinmetz's textbook law, and does not act on
// the field.

#include "formulations/magnetic_response.h"

#include "constitutive/isotropic.h"
#include "quantities/meter.h"

namespace eddy2d {
namespace {

/// The vector parallel to `in` whose size is a function of `size`, the size of `in`.
Field2 isotropic(const Field2& in, double size, Tangent function, bool phasors) {
  const auto [secant, xx, xy, yy] = isotropic_response(in.x.value, in.y.value, size, function, phasors);
  Field2 out{xx * in.x + xy * in.y, xy * in.x + yy * in.y};
  out.x.value = secant * in.x.value;
  out.y.value = secant * in.y.value;
  return out;
}

Field2 field_strength_in(const Material& material, const Field2& b, bool phasors) {
  if (!material.curve) return 1 / material.permeability() * b;
  const double size = std::sqrt(squared_size(b));
  return isotropic(b, size, material.curve->field_strength(size), phasors);
}

/// The places in a hysteretic material's memory. The positions of its plays come last.
enum Remembered { play_field_x, play_field_y, lost_energy, play_positions };

/// Those in the memory of a material that carries a small signal.
enum Incremental { reluctivity_xx, reluctivity_xy, reluctivity_yy, incremental_count };

Vec2 real_part(const Field2& a) { return {a.x.value.real(), a.y.value.real()}; }

}  // namespace

MagneticResponse::MagneticResponse(const Region& region, const Problem& problem, const Site& site,
                                   const State& state, const Field2& b)
    : material_(region.material), problem_(problem), state_(state), b_(b), induced_(b) {
  if (material_.remanence != 0) {
    const Vec2 remanence = material_.remanence * direction_at(region.magnetisation_angle(site.position));
    induced_.x.value -= remanence.x;
    induced_.y.value -= remanence.y;
  }
  steady_ = reversible_ = field_strength_in(material_, induced_, problem.has_phasors());
  if (state.memory.empty()) return;
  if (material_.at_bias) {
    const double in_phase = 1 / std::hypot(1, problem.omega() * material_.lag);
    const std::span<const double> slope = state.memory;
    steady_ = reversible_ = in_phase * Field2{dot({slope[reluctivity_xx], slope[reluctivity_xy]}, b),
                                              dot({slope[reluctivity_xy], slope[reluctivity_yy]}, b)};
    return;
  }
  // Between quadrature points only the plays' field is smooth enough to interpolate.
  PlayResponse plays{{state.memory[play_field_x], state.memory[play_field_y]}};
  if (state.has_own_memory)
    plays = respond(material_.plays, state.memory.subspan(play_positions), real_part(b));
  Field2 field{dot({plays.xx, plays.xy}, b), dot({plays.xy, plays.yy}, b)};
  field.x.value = plays.field.x;
  field.y.value = plays.field.y;
  steady_ = steady_ + field;
  stored_in_plays_ = plays.stored;
}

Field2 MagneticResponse::drag() const { return material_.lag * reversible_ + material_.eddy_drag * b_; }

Field2 MagneticResponse::field(const Field2& b_rate) const {
  if (!material_.has_core_loss()) return steady_;
  Field2 h = steady_;
  const Complex lag(0, problem_.omega() * material_.lag);
  h.x.value += lag * reversible_.x.value + material_.eddy_drag * b_rate.x.value;
  h.y.value += lag * reversible_.y.value + material_.eddy_drag * b_rate.y.value;
  return h;
}

void MagneticResponse::add_energy(double volume, int index, Integrands& sums) const {
  eddy2d::add_energy(material_, induced_, reversible_, problem_.has_phasors(), volume, index, sums);
  sums.add_plain(index, volume * stored_in_plays_);
}

void MagneticResponse::add_eddy_loss(const Field2& b_rate, double volume, int index, Integrands& sums) const {
  if (material_.eddy_drag == 0) return;
  if (problem_.has_phasors())
    return sums.add_mean(index, volume * material_.eddy_drag * square(problem_.omega()), b_, b_);
  for (Field Field2::*component : {&Field2::x, &Field2::y}) {
    sums.add_square_of_rate(index, volume * material_.eddy_drag, b_.*component, (b_rate.*component).value);
  }
}

void MagneticResponse::add_loss_angle_loss(double volume, int index, Integrands& sums) const {
  if (material_.lag > 0)
    sums.add_mean(index, volume * material_.lag * square(problem_.omega()), b_, reversible_);
}

double MagneticResponse::loss_density(const Field2& b_rate) const {
  return problem_.mean_factor() *
         (material_.eddy_drag * squared_size(b_rate) +
          material_.lag * square(problem_.omega()) * std::sqrt(squared_size(b_) * squared_size(reversible_)));
}

void MagneticResponse::add_hysteresis_energy(double volume, int index, Integrands& sums) const {
  if (material_.plays.empty()) return;
  Field lost = dot({state_.memory[play_field_x], state_.memory[play_field_y]}, b_);
  lost.value = state_.memory[lost_energy];
  sums.add(index, volume, lost);
}

int MagneticResponse::memory_size(const Material& material) {
  if (material.at_bias) return incremental_count;
  return material.plays.empty() ? 0 : play_positions + 2 * count_of(material.plays);
}

void MagneticResponse::remember(std::span<double> memory) const {
  const PlayResponse plays = respond(material_.plays, state_.memory.subspan(play_positions), real_part(b_),
                                     memory.subspan(play_positions));
  memory[play_field_x] = plays.field.x;
  memory[play_field_y] = plays.field.y;
  memory[lost_energy] = state_.memory[lost_energy] + plays.lost;
}

void MagneticResponse::begin_period(std::span<double> memory, double sign) {
  for (double& value : memory) value *= sign;
  memory[lost_energy] = 0;
}

void MagneticResponse::remember_as_bias(std::span<double> memory) const {
  const double size = std::sqrt(squared_size(induced_));
  const IsotropicResponse slope = isotropic_response(induced_.x.value, induced_.y.value, size,
                                                     material_.curve->field_strength(size), false);
  std::ranges::copy(std::array{slope.xx, slope.xy, slope.yy}, memory.begin());
}

void add_power_law_loss(const Material& material, const Problem& problem, const Field2& b, double volume,
                        int index, Integrands& sums) {
  if (!material.hysteresis_loss || squared_size(b) == 0) return;
  const double coefficient = material.hysteresis_loss->coefficient;
  const double exponent = material.hysteresis_loss->exponent;
  sums.add_mean(index,
                volume * coefficient * std::pow(squared_size(b), exponent / 2 - 1) / problem.mean_factor(), b,
                b);
}

Field flux_density_in(const Material& material, const Field& h, bool phasors) {
  if (!material.curve) return material.permeability() * h;
  const double size = std::sqrt(std::norm(h.value));
  return isotropic({h, {}}, size, material.curve->flux_density(size), phasors).x;
}

void add_energy(const Material& material, const Field2& b, const Field2& h, bool phasors, double volume,
                int index, Integrands& sums) {
  if (!material.curve || phasors) {
    sums.add_mean(index, volume / 2, b, h);
    return;
  }
  Field energy = dot({h.x.value.real(), h.y.value.real()}, b);
  energy.value -= material.curve->coenergy(std::sqrt(squared_size(h)));
  sums.add(index, volume, energy);
}

}  // namespace eddy2d
