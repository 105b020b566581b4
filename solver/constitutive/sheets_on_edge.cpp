// The textbook homogenisation of a layered medium. With f the stacking factor, and b and h(b) the steel's
// fields, the stack has
//
//   along:   H = h,   B = f b + (1 - f) mu0 h;        across:   B = b,   H = f h + (1 - f) B / mu0.
//
// Newton's method, safeguarded by bisection, finds the one unknown: b along the sheets.

#include "constitutive/sheets_on_edge.h"

#include "constitutive/isotropic.h"

namespace eddy2d {
namespace {

/// Enough for bisection alone to use up the digits of a double.
constexpr int most_stack_steps = 60;
/// Relative to B, and a little above rounding.
constexpr double stack_misfit = 1e-14;

}  // namespace

double SheetsOnEdge::relative_permeability(double of_steel, Vec2 direction) const {
  return dot(direction, along) != 0 ? std::lerp(1.0, of_steel, stacking_factor)
                                    : 1 / std::lerp(1.0, 1 / of_steel, stacking_factor);
}

SheetsOnEdge::Response SheetsOnEdge::respond(const BhCurve& steel, Vec2 b) const {
  const auto in_frame = [&](Vec2 v) { return along.x != 0 ? v : Vec2{v.y, v.x}; };
  const Vec2 mean = in_frame(b);
  const double air = (1 - stacking_factor) * mu0;
  double low = std::min(0.0, mean.x / stacking_factor);
  double high = std::max(0.0, mean.x / stacking_factor);
  Vec2 in_steel{mean.x / stacking_factor, mean.y};
  IsotropicResponse law;
  for (int step = 0; step < most_stack_steps; ++step) {
    const double size = length(in_steel);
    law = isotropic_response(in_steel.x, in_steel.y, size, steel.field_strength(size), false);
    const double misfit = (stacking_factor + air * law.secant) * in_steel.x - mean.x;
    if (std::abs(misfit) <= stack_misfit * length(mean)) break;
    (misfit > 0 ? high : low) = in_steel.x;
    const double next = in_steel.x - misfit / (stacking_factor + air * law.xx);
    in_steel.x = next > low && next < high ? next : (low + high) / 2;
  }
  const Vec2 h = law.secant * in_steel;
  const double across_air = (1 - stacking_factor) / mu0;
  const double share = 1 / (stacking_factor + air * law.xx);
  const Vec2 diagonal =
      in_frame({share * law.xx, stacking_factor * (law.yy - air * share * square(law.xy)) + across_air});
  return {in_frame({h.x, stacking_factor * h.y + across_air * mean.y}), diagonal.x,
          stacking_factor * share * law.xy, diagonal.y,
          stacking_factor * (dot(h, in_steel) - steel.coenergy(length(h))) +
              (air * square(h.x) + across_air * square(mean.y)) / 2};
}

}  // namespace eddy2d
