#pragma once

// Force and torque as sums of products of fields. For peak phasors a product a b has the mean
// Re(a conj(b)) / 2, and a ripple a b / 2 at twice the frequency (textbook).

#include <string>
#include <vector>

#include "input/case/case.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// Adds the terms of a body's force and torque at one site: their means, their ripples and their gross sizes.
class ForceSums {
 public:
  static constexpr int count = 8;

  ForceSums(const Problem& problem, Vec2 position, double volume, Integrands& integrands)
      : problem_(problem), position_(position), volume_(volume), integrands_(integrands) {}

  /// Calls `terms(shift, add)` for each way in which the body could move. `add(factor, a, b)` takes a product
  /// of fields that is part of the force along `shift`.
  template <class Terms>
  void add(const Terms& terms) {
    const auto along = [&](int index, Vec2 shift) {
      terms(shift, [&](double factor, const Field& a, const Field& b) { add_product(index, factor, a, b); });
    };
    along(mean_y, {0, 1});
    if (problem_.formulation == FormulationKind::axisymmetric) return;
    along(mean_x, {1, 0});
    along(mean_torque, turned_left(position_));
  }
  /// The size of a force density, before its parts cancel.
  void add_gross(double density);

  /// `sums` are the integrals of these terms. `least_force` is the scale of a force that nothing in them
  /// sets.
  static void report(const std::string& body, const std::vector<Measure>& sums, const Problem& problem,
                     double least_force, double lever, Quantities& quantities);

  /// Puts the force or torque along an axis into `sums`, in place of what they have.
  static void replace(Axis axis, const Meter::Product& force, std::vector<Measure>& sums);
  /// Turns the forces in `sums` from a body's own frame into the fixed one.
  static void turn(double angle, std::vector<Measure>& sums);

 private:
  enum Integral { mean_x, mean_y, mean_torque, ripple_x, ripple_y, ripple_torque, gross_force, gross_torque };

  void add_product(int index, double factor, const Field& a, const Field& b);

  const Problem& problem_;
  Vec2 position_;
  double volume_;
  Integrands& integrands_;
};

}  // namespace eddy2d
