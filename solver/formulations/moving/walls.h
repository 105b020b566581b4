#pragma once

#include "formulations/model/model.h"
#include "mesh/movement.h"

namespace eddy2d {

struct Interval {
  double low = infinity;
  double high = -infinity;

  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  void include(Interval other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
  [[nodiscard]] double width() const { return high - low; }
  [[nodiscard]] bool overlaps(Interval other) const { return low <= other.high && other.low <= high; }
};

/// An edge that the air cannot move through: of a solid part, of a shell, or with a condition on it.
struct Wall {
  int edge = none;
  int body = none;  ///< the moving body that it belongs to
  std::string name;
  bool is_solid = false;  ///< otherwise there is only air at it
  std::vector<Vec2> points;

  [[nodiscard]] Interval across(const Track& track) const;
  [[nodiscard]] Interval along(const Track& track) const;
};

/// Whether a region has nothing but the field of empty space.
bool is_air(const Case& description, int region);

/// What is solid in a model, and which moving body it is part of.
class Walls {
 public:
  /// Throws an InputError if a moving body touches any other solid, or has nothing solid itself.
  explicit Walls(const Model& model);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const std::vector<Wall>& all() const { return walls_; }
  [[nodiscard]] bool is_wall(int edge) const { return is_wall_[edge]; }
  [[nodiscard]] bool is_solid(int cell) const { return is_solid_[cell]; }
  [[nodiscard]] int body_of(int cell) const { return body_of_cell_[cell]; }
  /// The rounding of a coordinate in the drawing or the mesh file.
  [[nodiscard]] double slack() const;

  /// Whether an edge runs along a track. On a polygon its two ends are enough.
  [[nodiscard]] bool is_level(int edge, const Track& track) const;
  /// Whether it is an outer edge with nothing that a shift along it would change.
  [[nodiscard]] bool is_plain_outer(int edge) const;
  [[nodiscard]] double level_of(int edge, const Track& track) const;

  /// A level near the middle of an interval that keeps clear of all curves' vertices.
  [[nodiscard]] double clear_level(const Track& track, Interval gap) const;

  [[noreturn]] void refuse(int body, const std::string& cause) const;

 private:
  void add_wall(int edge, const std::vector<int>& body_of_surface);
  void check_nothing_touches() const;

  const Model& model_;
  std::vector<bool> is_solid_;
  std::vector<int> body_of_cell_;
  std::vector<bool> is_wall_;
  std::vector<Wall> walls_;
};

}  // namespace eddy2d
