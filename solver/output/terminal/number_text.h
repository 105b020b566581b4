#pragma once

#include <string>

#include "quantities/value.h"

namespace eddy2d {

/// More than a double has.
inline constexpr int all_digits = 20;

struct RoundedValue {
  std::string value;
  std::string error;  ///< empty if none was estimated
};

/// Shows the digits that the error leaves meaningful. The error shown is rounded up, and covers that rounding
/// too.
RoundedValue rounded(const Value& value, int most_digits = all_digits);

/// As "value ± error", with a "!" if it misses the tolerance.
std::string with_error_bar(const Value& value, int most_digits = all_digits);

/// A few more than a tolerance asks for. Some values are right to a dozen, which would only hide the others.
int digits_worth_showing(double tolerance);

}  // namespace eddy2d
