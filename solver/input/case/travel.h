#pragma once

#include <array>
#include <optional>

#include "text/expression.h"

namespace eddy2d {

enum class Axis { x, y, angle };

/// Lets the field's force move a body. Positions are in metres or radians.
struct Mechanics {
  double inertia = 0;  ///< or the mass
  Expression load;     ///< of the position, in metres or degrees, and the velocity
  double position = 0;
  double velocity = 0;
  std::array<double, 2> stops{-infinity, infinity};
};

/// One way in which a body moves from where it is drawn.
struct Travel {
  Axis axis = Axis::angle;
  Expression given;  ///< in metres or degrees
  std::optional<Mechanics> mechanics{};

  /// Metres or degrees for each metre or radian.
  [[nodiscard]] double shown_per_unit() const { return axis == Axis::angle ? 180 / pi : 1; }
  /// Of a given motion, in metres or radians. Before the start it rests.
  [[nodiscard]] double position(double time) const {
    return given({}, std::max(time, 0.0)) / shown_per_unit();
  }
  [[nodiscard]] bool varies() const { return mechanics || given.variables().time; }
};

/// Of all bodies together.
inline constexpr int most_travels = 8;

/// The position of each travel of a case, body after body, in metres or radians.
using Pose = std::array<double, most_travels>;

}  // namespace eddy2d
