#pragma once

#include <string>
#include <vector>

#include "study/results.h"

namespace eddy2d {

using TextRow = std::vector<std::string>;

/// Rows of cells in aligned columns.
std::string aligned(const std::vector<TextRow>& rows);

enum class Detail {
  summary,  ///< what was asked for, and a short table of the regions
  all       ///< every value, with every digit that its error leaves
};

/// The results for the terminal: a row for each value, or for each point if there are several.
std::string results_as_text(const Results& results, Detail detail = Detail::summary);

}  // namespace eddy2d
