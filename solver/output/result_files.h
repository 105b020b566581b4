#pragma once

#include <string>
#include <vector>

#include "analyses/results.h"

namespace eddy2d {

std::string results_as_json(const Results& results);

/// A row for each point.
std::string results_as_csv(const Results& results);

/// A row for each point of the sweep and of the line.
std::string line_as_csv(const Results& results, const std::string& line);

/// The first value of each name, over all points.
std::vector<const Value*> distinct_values(const Results& results);

}  // namespace eddy2d
