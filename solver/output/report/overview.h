#pragma once

// The parts of the report that are read at a glance.

#include <map>
#include <string>

#include "output/terminal/result_groups.h"

namespace eddy2d {

/// A card for each of `kinds`, with the value from the first of `points` that has it.
std::string headline_cards(const Results& results, const ResultKinds& kinds, const Points& points);

/// A bar for each region with a loss, at the first of `points` that has any. Empty if none has.
std::string loss_chart(const Results& results, const Points& points);

struct Legend {
  std::string html;
  std::map<std::string, std::string> colours;  ///< by part, as "#rrggbb"
};

Legend legend_of(const Device& device);

}  // namespace eddy2d
