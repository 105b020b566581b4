#pragma once

#include <string>
#include <vector>

namespace eddy2d {

struct Parameter {
  std::string name;
  double value = 0;

  bool operator==(const Parameter&) const = default;
};

using Parameters = std::vector<Parameter>;

}  // namespace eddy2d
