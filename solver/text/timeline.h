#pragma once

#include <vector>

#include "text/expression.h"

namespace eddy2d {

/// Times closer than this share of the run are one time, apart only by rounding.
inline constexpr double same_time = 1e-12;
/// The share of the run below which two breaks are one, and a feature is not told from a break. The margin
/// above rounding is empirical.
inline constexpr double narrowest_feature = 100 * same_time;

/// A time at which a source or its slope may jump. The source is smooth up to `before`, and again from
/// `after`.
struct Break {
  double before = 0;
  double after = 0;
};

/// A smooth peak, trough or edge of a source, or a pulse that travels. A step much longer than its width
/// could pass it unseen.
struct Peak {
  double time = 0;
  double width = 0;
};

/// What a transient must know of its sources beforehand.
struct Timeline {
  std::vector<double> output_times;
  std::vector<Break> breaks;
  std::vector<Peak> peaks;
  /// The shortest time over which the field changes before an output. It sets the first skin depth.
  double shortest_time = infinity;

  double period = 0;  ///< of a periodic state, which may have no output times

  [[nodiscard]] double end() const { return period > 0 ? period : output_times.back(); }
};

/// A point at which a source acts, and another very near it.
struct Place {
  Vec2 position;
  Vec2 neighbour;
};

/// A function of time. One that also depends on position comes with places all over its region or edge.
struct PlacedSource {
  Expression value;
  std::vector<Place> places{};
};

/// Keeps the output times and the period of `outline`. Throws an InputError if the sources switch too often.
Timeline make_timeline(const Timeline& outline, const std::vector<PlacedSource>& sources,
                       const Location& where);

}  // namespace eddy2d
