// H(B) comes from Newton's method within the piece of the curve that holds it, safeguarded by bisection.

#include "constitutive/fading.h"

#include <algorithm>
#include <cmath>

#include "base/numbers.h"

namespace eddy2d {
namespace {

/// Enough for bisection alone to use up the digits of a double.
constexpr int most_faded_steps = 60;
/// Relative to H. The error after such a step is about its square.
constexpr double last_faded_step = 1e-6;
/// A follower takes so many steps without a safeguard, until one is below this share.
constexpr int most_following_steps = 4;
constexpr double last_following_step = 1e-2;

Tangent with_share(Tangent cold, double share, double h) {
  return {(1 - share) * mu0 * h + share * cold.value, (1 - share) * mu0 + share * cold.slope};
}

}  // namespace

double share_near_curie_point(double temperature, double curie_temperature, double width) {
  return 1 / (1 + std::exp(2 * ((temperature - curie_temperature) / width + 2)));
}

Tangent faded_flux_density(const BhCurve& cold, double share, double h) {
  return with_share(cold.flux_density(h), share, h);
}

Tangent faded_field_strength(const BhCurve& cold, double share, double b, double more_permeability) {
  if (share == 1 && more_permeability == 0) return cold.field_strength(b);
  const double linear = (1 - share) * mu0 + more_permeability;
  const auto faded = [&](const BhPoint& point) { return linear * point.h + share * point.b; };
  const std::vector<BhPoint>& points = cold.points();
  const auto above =
      std::partition_point(points.begin() + 1, points.end(), [&](const BhPoint& p) { return faded(p) <= b; });
  const double rise = b - faded(*(above - 1));
  double low = (above - 1)->h;
  double high = above == points.end() ? low + rise / (mu0 + more_permeability) : above->h;
  double h = above == points.end() ? high : low + (high - low) * rise / (faded(*above) - faded(*(above - 1)));
  Tangent found;
  for (int iteration = 0; iteration < most_faded_steps; ++iteration) {
    const Tangent of_cold = cold.flux_density(h);
    found = {linear * h + share * of_cold.value, linear + share * of_cold.slope};
    const double step = (b - found.value) / found.slope;
    if (!(std::abs(step) > last_faded_step * h)) return {h + step, 1 / found.slope};
    (step > 0 ? low : high) = h;
    h = h + step >= low && h + step <= high ? h + step : (low + high) / 2;
  }
  return {h, 1 / found.slope};
}

Tangent CurveFollower::flux_density(const BhCurve& cold, double share, double h) {
  h_ = h;
  return with_share(cold.flux_density(h, piece_), share, h);
}

double CurveFollower::field_strength(const BhCurve& cold, double share, double b, double more_permeability) {
  for (int iteration = 0; iteration < most_following_steps && h_ >= 0; ++iteration) {
    const auto [found, slope] = flux_density(cold, share, h_);
    const double step = (b - found - more_permeability * h_) / (slope + more_permeability);
    h_ += step;
    if (std::abs(step) <= last_following_step * h_) return h_;
  }
  return h_ = faded_field_strength(cold, share, b, more_permeability).value;
}

}  // namespace eddy2d
