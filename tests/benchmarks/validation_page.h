#pragma once

// The tests fill in the last three columns of docs/validation.md, if EDDY2D_VALIDATION_PAGE names that file.

#include <map>
#include <string>

namespace eddy2d {

/// Adds a compared value to a row. `row` is the row's first cell, without its marks.
void record_deviation(const std::string& row, double tolerance, double deviation);

struct Measurement {
  int values = 0;
  double tolerance = 0;
  double largest_deviation = 0;
};

/// Throws unless the measurements and the rows that are not marked "None" match one to one.
std::string with_measurements(const std::string& page, std::map<std::string, Measurement> measurements);

}  // namespace eddy2d
