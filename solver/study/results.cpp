#include "study/results.h"

#include <algorithm>

namespace eddy2d {

double ResultPoint::parameter(const std::string& name) const {
  for (const Parameter& known : parameters) {
    if (known.name == name) return known.value;
  }
  throw std::out_of_range("there is no parameter '" + name + "'");
}

const Value* ResultPoint::find(const std::string& name) const {
  // Tables ask for every name at every point, so no name is built unless it may match.
  const auto found = std::find_if(values.begin(), values.end(), [&](const Value& value) {
    return name.ends_with(value.quantity) && name.starts_with(value.owner) && value.name() == name;
  });
  return found == values.end() ? nullptr : &*found;
}

const Value& ResultPoint::operator[](const std::string& name) const {
  const Value* value = find(name);
  if (value == nullptr) throw std::out_of_range("there is no result '" + name + "'");
  return *value;
}

bool Results::converged() const {
  return std::all_of(points.begin(), points.end(),
                     [](const ResultPoint& point) { return point.converged(); });
}

bool Results::has_times() const {
  return std::any_of(points.begin(), points.end(),
                     [](const ResultPoint& point) { return point.time.has_value(); });
}

}  // namespace eddy2d
