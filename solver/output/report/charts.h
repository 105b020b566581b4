#pragma once

#include <string>

#include "output/terminal/result_groups.h"

namespace eddy2d {

/// HTML figures. Curves have their error bands, and the texts that the page shows on hover.
struct Charts {
  std::string first;
  std::string headline;  ///< the rest of those
  std::string others;
  bool are_all = true;  ///< false if some were left out to keep the page small
};

/// A chart for each result that varies: against time, or else against the parameter with the most values,
/// with a curve for each combination of the other parameters. Those along lines are of the last point.
Charts charts_of(const Results& results, const ResultKinds& headlines);

}  // namespace eddy2d
