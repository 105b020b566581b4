// H = H_curve(B - remanence) + H_plays + d/dt (lag H_curve + eddy_drag B).
//
// The laws are those of constitutive/. A loss angle is written as a time derivative, so that it takes the
// form of the laminations' eddy currents. The loss k f B^n is Steinmetz's textbook law, and does not act on
// the field.

#include "formulations/magnetic_response.h"

#include "constitutive/fading.h"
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

/// Keeps a magnet's remanence finite at the very centre of a Kelvin image, which stands for infinity.
constexpr double least_kelvin_factor = 1e-24;

struct FieldParts {
  Tangent in_phase;
  Tangent ahead;
};

/// The two parts of H, for a loss angle that is in proportion to B / H.
FieldParts parts_of_field(const Material& material, double omega, double b) {
  const auto [h, slope] = material.curve->field_strength(b);
  const double permeability = b == 0 ? 1 / slope : b / h;
  const double per_permeability = std::atan(omega * material.lag) / material.permeability_of_lag;
  const double cosine = std::cos(per_permeability * permeability);
  const double sine = std::sin(per_permeability * permeability);
  const double turning = per_permeability * (1 - permeability * slope);  // H times the slope of the angle
  return {{h * cosine, slope * cosine - turning * sine}, {h * sine, slope * sine + turning * cosine}};
}

/// The field with this value, and with the symmetric matrix for its derivative by `b`.
Field2 with_tangent(Vec2 value, double xx, double xy, double yy, const Field2& b) {
  Field2 field{dot({xx, xy}, b), dot({xy, yy}, b)};
  field.x.value = value.x;
  field.y.value = value.y;
  return field;
}

/// The places in a hysteretic material's memory. The positions of its plays come last.
enum Remembered { play_field_x, play_field_y, lost_energy, play_positions };

/// Those in the memory of a material that carries a small signal.
enum Incremental { reluctivity_xx, reluctivity_xy, reluctivity_yy, incremental_count };

double faded_coenergy(const BhCurve& curve, double share, double h) {
  return share * curve.coenergy(h) + (1 - share) * mu0 * h * h / 2;
}

Vec2 real_part(const Field2& a) { return {a.x.value.real(), a.y.value.real()}; }

}  // namespace

MagneticResponse::MagneticResponse(const Region& region, const Problem& problem, const Site& site,
                                   const State& state, const Field2& b)
    : material_(region.material),
      problem_(problem),
      state_(state),
      warmth_(warmth_of(region, problem, state)),
      b_(b),
      induced_(b) {
  if (material_.kelvin_image) {
    const Vec2 offset = site.position - material_.kelvin_image->centre;
    kelvin_factor_ =
        std::max(material_.kelvin_image->per_square_distance * dot(offset, offset), least_kelvin_factor);
  }
  if (material_.remanence != 0) {
    const Vec2 direction = direction_at(region.magnetisation_angle(site.position));
    if (material_.curve) {
      coercivity_ = material_.curve->field_strength(material_.remanence).value * direction;
    } else {
      const Vec2 remanence = material_.remanence / kelvin_factor_ * direction;
      induced_.x.value -= remanence.x;
      induced_.y.value -=
          remanence.y * (material_.law_along_y().relative_permeability / material_.relative_permeability);
    }
  }
  steady_ = reversible_ = reversible_field(induced_);
  steady_.x.value -= coercivity_.x;
  steady_.y.value -= coercivity_.y;
  if (state.memory.empty() || material_.thermal) return;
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
  steady_ = steady_ + with_tangent(plays.field, plays.xx, plays.xy, plays.yy, b);
  stored_in_plays_ = plays.stored;
}

Field2 MagneticResponse::reversible_field(const Field2& b) const {
  if (!material_.curve) {
    const double factor = kelvin_factor_ / warmth_.magnetism;
    return {factor / material_.permeability() * b.x,
            factor / (mu0 * material_.law_along_y().relative_permeability) * b.y};
  }
  if (material_.on_edge) {
    const SheetsOnEdge::Response stack = material_.on_edge->respond(*material_.curve, real_part(b));
    return with_tangent(stack.field, stack.xx, stack.xy, stack.yy, b);
  }
  const double size = std::sqrt(squared_size(b));
  return isotropic(b, size,
                   material_.permeability_of_lag == 0
                       ? faded_field_strength(*material_.curve, warmth_.magnetism, size)
                       : parts_of_field(material_, problem_.omega(), size).in_phase,
                   problem_.has_phasors());
}

Field2 MagneticResponse::lagging() const {
  if (material_.permeability_of_lag == 0)
    return {material_.lag * reversible_.x, material_.law_along_y().lag * reversible_.y};
  const double size = std::sqrt(squared_size(b_));
  return 1 / problem_.omega() *
         isotropic(b_, size, parts_of_field(material_, problem_.omega(), size).ahead, true);
}

Field2 MagneticResponse::times_eddy_drag(const Field2& b) const {
  return {warmth_.eddy_drag * material_.eddy_drag * b.x,
          warmth_.eddy_drag * material_.law_along_y().eddy_drag * b.y};
}

Field2 MagneticResponse::drag() const { return lagging() + times_eddy_drag(b_); }

Field2 MagneticResponse::field(const Field2& b_rate) const {
  if (!material_.has_core_loss()) return steady_;
  Field2 h = steady_;
  const Complex rate(0, problem_.omega());
  const Field2 lag = lagging();
  const Field2 of_eddies = times_eddy_drag(b_rate);
  h.x.value += rate * lag.x.value + of_eddies.x.value;
  h.y.value += rate * lag.y.value + of_eddies.y.value;
  return h;
}

void MagneticResponse::add_energy(double volume, int index, Integrands& sums) const {
  if (material_.on_edge && material_.curve) {
    Field energy = dot(real_part(reversible_), b_);
    energy.value = material_.on_edge->respond(*material_.curve, real_part(b_)).energy;
    return sums.add(index, volume, energy);
  }
  eddy2d::add_energy(material_, induced_, reversible_, problem_.has_phasors(), volume, index, sums,
                     warmth_.magnetism);
  sums.add_plain(index, volume * stored_in_plays_);
  if (!material_.curve || material_.remanence == 0) return;
  // It counts from H = 0, as that of a linear magnet does.
  sums.add(index, -volume, dot(coercivity_, b_));
  sums.add_plain(index, volume * material_.curve->coenergy(length(coercivity_)));
}

void MagneticResponse::add_coenergy(double volume, int index, Integrands& sums) const {
  if (!material_.curve) return sums.add_mean(index, volume / 2, b_, reversible_field(b_));
  Field coenergy = dot(real_part(b_), reversible_);
  coenergy.value =
      material_.on_edge
          ? coenergy.value - material_.on_edge->respond(*material_.curve, real_part(b_)).energy
          : faded_coenergy(*material_.curve, warmth_.magnetism, std::sqrt(squared_size(reversible_)));
  sums.add(index, volume, coenergy);
}

void MagneticResponse::add_eddy_loss(const Field2& b_rate, double volume, int index, Integrands& sums) const {
  if (material_.eddy_drag == 0) return;
  if (problem_.has_phasors())
    return sums.add_mean(index, volume * square(problem_.omega()), b_, times_eddy_drag(b_));
  sums.add_square_of_rate(index, volume * material_.eddy_drag, b_.x, b_rate.x.value);
  sums.add_square_of_rate(index, volume * material_.law_along_y().eddy_drag, b_.y, b_rate.y.value);
}

void MagneticResponse::add_loss_angle_loss(double volume, int index, Integrands& sums) const {
  if (material_.has_loss_angle()) sums.add_mean(index, volume * square(problem_.omega()), b_, lagging());
}

double MagneticResponse::loss_density(const Field2& b_rate) const {
  const auto in_phase = [](const Field2& a, const Field2& b) {
    return (a.x.value * std::conj(b.x.value) + a.y.value * std::conj(b.y.value)).real();
  };
  return problem_.mean_factor() *
         (in_phase(b_rate, times_eddy_drag(b_rate)) +
          (material_.has_loss_angle() ? square(problem_.omega()) * in_phase(b_, lagging()) : 0));
}

void MagneticResponse::add_hysteresis_energy(double volume, int index, Integrands& sums) const {
  if (material_.plays.empty()) return;
  Field lost = dot({state_.memory[play_field_x], state_.memory[play_field_y]}, b_);
  lost.value = state_.memory[lost_energy];
  sums.add(index, volume, lost);
}

int MagneticResponse::memory_size(const Material& material) {
  if (material.thermal) return Warmth::size;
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

Field flux_density_in(const Material& material, const Field& h, bool phasors, double magnetism) {
  if (!material.curve) return magnetism * material.permeability() * h;
  const double size = std::sqrt(std::norm(h.value));
  return isotropic({h, {}}, size, faded_flux_density(*material.curve, magnetism, size), phasors).x;
}

void add_energy(const Material& material, const Field2& b, const Field2& h, bool phasors, double volume,
                int index, Integrands& sums, double magnetism) {
  if (!material.curve || phasors) {
    sums.add_mean(index, volume / 2, b, h);
    return;
  }
  Field energy = dot({h.x.value.real(), h.y.value.real()}, b);
  energy.value -= faded_coenergy(*material.curve, magnetism, std::sqrt(squared_size(h)));
  sums.add(index, volume, energy);
}

}  // namespace eddy2d
