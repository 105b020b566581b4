#pragma once

// What part of a model a map shows, and over what range of values. All ranks of a team ask together.

#include "output/files/field_snapshot.h"
#include "output/report/scene.h"

namespace eddy2d {

/// A field whose contours are worth drawing on the map of another.
struct FieldLines {
  const char* potential;
  int component;
  const char* on_map;
  const char* title;
};

/// Null if the snapshot has no such field.
const FieldLines* field_lines_of(const FieldSnapshot& snapshot);

/// How to draw the contours of a potential.
struct Contouring {
  double phase = 0;  ///< in radians, at which a phasor varies most
  double span = 0;   ///< from its least value to its greatest, at that phase
};

class Framing {
 public:
  /// The snapshot must outlive this.
  Framing(const FieldSnapshot& snapshot, const Scene& scene);

  [[nodiscard]] const Box& whole() const { return whole_; }
  [[nodiscard]] const Box& device() const { return device_; }
  /// The device, less the far ends of a long plate or rail, where little happens.
  [[nodiscard]] const Box& view() const { return view_; }

  /// The end of a colour bar for a field's magnitude. A thin skin reaches it, and a singular corner is above.
  [[nodiscard]] double top(const NamedField& field) const;
  [[nodiscard]] Contouring contouring(const NamedField& potential, int component) const;

 private:
  void narrow_view(const NamedField& flux_density, const std::set<int>& air);

  const FieldSnapshot& snapshot_;
  std::vector<float> areas_;  ///< round each point
  Box whole_;
  Box device_;
  Box view_;
};

}  // namespace eddy2d
