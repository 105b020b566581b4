#pragma once

#include "formulations/formulation.h"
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

/// What a winding's results are judged against if they cancel.
struct WindingScales {
  double ampere_turns = 0;
  double loss = 0;  ///< its own, or else the model's; zero if there is none
};

void add_winding_results(const Model& model, const Winding& winding, const Terminals& terminals,
                         WindingScales scales, Quantities& quantities);

/// One column of the impedance matrix, from a solution with 1 A in winding `driven` and no other source.
Quantities impedance_column(const PointFields& fields, int driven, Meter& meter);

/// The pairs, each with an estimate of its own, grow as the square of this.
inline constexpr int most_paired_windings = 6;

/// For each winding with each other one shorted: its leakage inductance, and their coupling factor. The
/// columns of the impedance matrix are the last of `values`.
std::vector<Blend> shorted_pairs(const PointFields& fields, const std::vector<std::vector<Value>>& values);

}  // namespace eddy2d
