#pragma once

#include <string>

#include "base/errors.h"

namespace eddy2d::femm {

/// Turns the Lua formula of a magnet's direction into an expression of x and y in metres. Nothing is run:
/// what is not arithmetic, a known function or `a and b or c` is an InputError.
std::string translated_direction(const std::string& formula, double metres_per_unit, const Location& where);

}  // namespace eddy2d::femm
