#pragma once

#include "formulations/vector_potential/point_fields.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// What a winding shows at its terminals, without its series elements.
struct Terminals {
  Measure current;
  Measure voltage;
  Measure flux_linkage;
  /// The sizes that these would have if the winding's sides did not cancel.
  double gross_voltage = 0;
  double gross_linkage = 0;
};

std::vector<Terminals> measure_all_terminals(const PointFields& fields, Meter& meter);

/// `typical_current` is in ampere-turns.
void add_winding_results(const Model& model, const Winding& winding, const Terminals& terminals,
                         double typical_current, Quantities& quantities);

/// One column of the impedance matrix, from a solution with 1 A in winding `driven` and no other source.
Quantities impedance_column(const PointFields& fields, int driven, Meter& meter);

}  // namespace eddy2d
