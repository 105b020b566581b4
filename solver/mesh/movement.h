#pragma once

// How the cells of a mesh follow its moving bodies. A point X of the drawing goes to X + sum of q w(X) e,
// where q is the position of a travel, e its direction and w its weight, which is bilinear in each coarse
// cell. Where the weight varies the air stretches; where it jumps the mesh has a slide. A part that turns
// stays in its own frame.

#include "input/case/travel.h"
#include "mesh/coarse_mesh.h"
#include "mesh/locator.h"

namespace eddy2d {

/// Coordinates along and across the way of a body.
struct Track {
  Axis axis = Axis::angle;

  [[nodiscard]] bool turns() const { return axis == Axis::angle; }
  /// Zero for one that turns.
  [[nodiscard]] Vec2 direction() const { return {axis == Axis::x ? 1.0 : 0.0, axis == Axis::y ? 1.0 : 0.0}; }
  [[nodiscard]] double along(Vec2 p) const { return turns() ? std::atan2(p.y, p.x) : dot(p, direction()); }
  [[nodiscard]] double across(Vec2 p) const { return turns() ? length(p) : axis == Axis::x ? p.y : p.x; }
  /// How far along it is from one point to a near one.
  [[nodiscard]] double advance(Vec2 from, Vec2 to) const {
    return turns() ? angle_between(from, to) : along(to - from);
  }
  [[nodiscard]] Vec2 point(double level, double place) const {
    return turns() ? rotated({level, 0}, place) : axis == Axis::x ? Vec2{place, level} : Vec2{level, place};
  }
};

/// After this way along a track the field is the same, or opposite.
struct Repeat {
  double length = 0;  ///< zero if it never is
  double sign = 1;
};

/// The mesh's part in one travel.
struct Freedom {
  int body = 0;
  Track track;
  std::vector<double> weights;  ///< by coarse vertex
  Repeat repeat;
  double scale = 1;  ///< a small position, for judging errors before any is known
  /// How far the body can go down and up, and what it would hit there.
  std::array<double, 2> room{-infinity, infinity};
  std::array<std::string, 2> obstacles{};
  std::array<bool, 2> ends_on_solid{};
};

/// Two sets of outer edges that slide past each other: on one curve, or with unmeshed air between them.
struct Slide {
  Track track;
  Repeat repeat;
  std::vector<int> edges;  ///< these do not stretch
  std::vector<int> partner_edges;
  double level = 0;
  double partner_level = 0;
  // Of a line beside a channel: its distance from the bodies in that, and the part of it that they can pass.
  double clearance = infinity;
  std::array<double, 2> swept{};

  [[nodiscard]] bool has_gap() const { return level != partner_level; }
};

struct Weight {
  double value = 0;
  Vec2 gradient;  ///< in the drawing
};

/// The function that is bilinear in a coarse cell, and has these values at its corners.
Weight weight_in(const CoarseCell& cell, const std::array<double, 4>& at_corners, Vec2 reference);

/// Where a point of the drawing is.
struct Placed {
  Vec2 shift;
  Mapped stretch{{}, {1, 0}, {0, 1}};  ///< the derivatives of the place by the drawing's x and y
  double angle = 0;                    ///< of its frame

  /// The gradient of a function, given that in the drawing.
  [[nodiscard]] Vec2 gradient(Vec2 drawn) const {
    return (drawn.y * turned_left(stretch.d_xi) - drawn.x * turned_left(stretch.d_eta)) /
           stretch.determinant();
  }
};

/// A point of the mesh that a place in space lies on.
struct Whereabouts {
  CoarsePoint point;
  double angle = 0;  ///< that turns its vectors into those of the fixed frame
  double sign = 1;   ///< of the field, in a periodic image
};

/// The cell of air that is squeezed most.
struct Squeeze {
  double share = 1;  ///< of its area that is left
  int cell = none;
};

class Movement {
 public:
  Movement(const CoarseMesh& mesh, std::vector<Freedom> freedoms, std::vector<Slide> slides);

  /// In the order of a Pose.
  [[nodiscard]] const std::vector<Freedom>& freedoms() const { return freedoms_; }
  [[nodiscard]] const std::vector<Slide>& slides() const { return slides_; }
  [[nodiscard]] bool is_on_slide(int edge) const { return is_on_slide_[edge]; }
  /// The freedoms that stretch a cell.
  [[nodiscard]] const std::vector<int>& stretching(int cell) const { return stretching_[cell]; }

  [[nodiscard]] Weight weight(const CoarseMesh& mesh, int freedom, const CoarsePoint& point) const;
  [[nodiscard]] Placed place(const CoarseMesh& mesh, const CoarsePoint& point, const Pose& pose) const;
  [[nodiscard]] Squeeze worst_squeeze(const Pose& pose) const;
  /// Its cell is none outside the mesh.
  [[nodiscard]] Whereabouts find(const CoarseMesh& mesh, Vec2 position, const Pose& pose) const;

 private:
  struct Corner {
    int cell = 0;
    std::vector<Vec2> gradients;  ///< of the weights that stretch it
  };

  std::vector<Freedom> freedoms_;
  std::vector<Slide> slides_;
  std::vector<bool> is_on_slide_;
  std::vector<std::vector<int>> stretching_;
  std::vector<Corner> corners_;  ///< of the cells that stretch
};

/// Points of a cell at which a stretch is judged: just inside its corners, and more if it is curved.
std::vector<Vec2> stretch_samples(const CoarseCell& cell);

}  // namespace eddy2d
