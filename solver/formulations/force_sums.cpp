#include "formulations/force_sums.h"

#include "base/invariant.h"

namespace eddy2d {

void ForceSums::add_product(int index, double factor, const Field& a, const Field& b) {
  integrands_.add_mean(index, volume_ * factor, a, b);
  if (problem_.has_phasors()) integrands_.add_ripple(index + ripple_x, volume_ * factor, a, b);
}

void ForceSums::add_gross(double density) {
  const double force = problem_.mean_factor() * volume_ * density;
  integrands_.add_plain(gross_force, force);
  integrands_.add_plain(gross_torque, force * length(position_));
}

void ForceSums::replace(Axis axis, const Meter::Product& force, std::vector<Measure>& sums) {
  const int index = axis == Axis::x ? mean_x : axis == Axis::y ? mean_y : mean_torque;
  sums[index] = force.mean;
  sums[index + ripple_x] = force.ripple;
}

void ForceSums::turn(double angle, std::vector<Measure>& sums) {
  for (const int x : {mean_x, ripple_x}) {
    const Measure own_x = sums[x];
    sums[x] = std::cos(angle) * own_x - std::sin(angle) * sums[x + 1];
    sums[x + 1] = std::sin(angle) * own_x + std::cos(angle) * sums[x + 1];
  }
}

void ForceSums::report(const std::string& body, const std::vector<Measure>& sums, const Problem& problem,
                       double least_force, double lever, Quantities& quantities) {
  EDDY2D_ASSERT(count_of(sums) == count, "there is a sum for each term of a force");
  const double force = std::max(sums[gross_force].value.real(), least_force);
  const double torque = std::max(sums[gross_torque].value.real(), least_force * lever);
  const bool is_planar = problem.formulation != FormulationKind::axisymmetric;
  const auto add = [&](const std::string& suffix, const auto& measure_of) {
    if (is_planar)
      quantities.add_real({body, "force_x" + suffix, "N"}, measure_of(mean_x), {"force" + suffix, force});
    quantities.add_real({body, "force_y" + suffix, "N"}, measure_of(mean_y), {"force" + suffix, force});
    if (is_planar)
      quantities.add_real({body, "torque" + suffix, "N m"}, measure_of(mean_torque), {"", torque});
  };
  add("", [&](int index) { return real_part(sums[index]); });
  if (problem.has_phasors()) add("_ripple", [&](int index) { return magnitude(sums[index + ripple_x]); });
}

}  // namespace eddy2d
