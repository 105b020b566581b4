#pragma once

#include "input/case.h"
#include "input/table_reader.h"

namespace eddy2d {

/// Reads every table of a case file but `parameters` and `sweep`, whose values are in the root's scope.
Case read_case(const ValueReader& root, const std::filesystem::path& file);

double checked_tolerance(double tolerance, const Location& where);

}  // namespace eddy2d
