#pragma once

#include "formulations/normal_field/plate_results.h"

namespace eddy2d {

/// The results of a thin plate in a field across it.
class SheetResults final : public PlateResults {
 public:
  SheetResults(const PlateFields& fields, Log& log);

  [[nodiscard]] Quantities signals(Meter& meter) const override;

 private:
  void add_cell_terms(const Site& site, const State& state, const Field2& j, Integrands& sums) const override;
  void add_hole_input(int insulator, const Measure& u, Meter& meter, Measure& power) const override;
  [[nodiscard]] double input_power(const Sums& sums, const Meter& /*meter*/) const override {
    return sums[input];
  }
  void add_device_results(const Sums& sums, Meter& meter, Quantities& quantities) const override;
  void add_sample(const SamplePoint& point, const Sums& sums, Meter& meter,
                  Quantities& quantities) const override;

  static void add_own_field_ratio(const Sums& sums, Quantities& quantities);
  void add_force(const Body& body, Meter& meter, Quantities& quantities) const;

  /// When the applied field is strongest.
  double strongest_time_;
};

}  // namespace eddy2d
