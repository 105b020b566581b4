#pragma once

// The order in which a reader wants results, for the terminal and the report.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "study/results.h"

namespace eddy2d {

using Points = std::vector<const ResultPoint*>;
/// One value of each name, standing for all of that name.
using ResultKinds = std::vector<const Value*>;

/// A run may have both: mean values, and the waveforms that they come from.
std::array<Points, 2> untimed_and_timed(const Results& results);

/// As in "gap = 0.5, t = 0.01 s"; empty if there is nothing to tell points apart by.
std::string place_of(const Results& results, const ResultPoint& point);

/// Each result of some points is in one group.
struct ResultGroups {
  ResultGroups(const Results& results, const Points& points);

  ResultKinds chosen;
  ResultKinds main;  ///< windings, bodies, totals, probes, and whatever else is not a region's
  ResultKinds by_region;
};

/// The chosen results, or else the few that tell most.
ResultKinds headline_results(const Results& results);

/// One value for each quantity that is not zero in every region. Those that add up come first.
ResultKinds region_quantities(const Device& device, const ResultPoint& point);

struct RegionRow {
  std::string label;
  std::vector<std::string> regions;

  /// The sum over its regions, with the sum of their errors. Empty if they lack it, or it does not add up.
  [[nodiscard]] std::optional<Value> value(const ResultPoint& point, const std::string& quantity) const;
};

/// A dozen rows at most. If there are more regions, those of a winding share a row, then those that differ
/// only by a number, and then those that have least of `quantity`.
std::vector<RegionRow> folded_regions(const Device& device, const ResultPoint& point,
                                      const std::string& quantity);

}  // namespace eddy2d
