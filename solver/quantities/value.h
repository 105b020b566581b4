#pragma once

#include <optional>
#include <string>

#include "base/vec2.h"

namespace eddy2d {

/// A place on one of the case's lines.
struct LinePlace {
  int point = 0;
  double distance = 0;
  Vec2 position;
};

/// One reported number.
struct Value {
  std::string owner;     ///< "total", or the name of a region, winding, body, probe or line
  std::string quantity;  ///< "loss", "b_x", ...
  std::string unit;
  Complex value;
  bool is_complex = false;
  std::optional<double> error;  ///< absolute; errs on the large side
  bool meets_tolerance = true;
  std::optional<LinePlace> on_line;
  bool is_finite = true;

  [[nodiscard]] std::string name() const { return owner + "." + quantity; }
};

}  // namespace eddy2d
