#include "analyses/marching/stride_plan.h"

#include <algorithm>

namespace eddy2d {

double StridePlan::shortest_between(double from, double to) const {
  auto stride = std::ranges::upper_bound(strides, from, {}, &Stride::start);
  if (stride != strides.begin()) --stride;
  double shortest = stride->length;
  for (; stride != strides.end() && stride->start < to; ++stride)
    shortest = std::min(shortest, stride->length);
  return shortest;
}

}  // namespace eddy2d
