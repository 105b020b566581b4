#pragma once

#include <optional>

#include "formulations/vector_potential/open_boundary.h"

namespace eddy2d {

/// What holds on each edge of a vector-potential model.
class EdgeConditions {
 public:
  /// Lists the edges that take the default, and throws an InputError for a geometry that cannot be
  /// axisymmetric.
  EdgeConditions(const Model& model, Log& log);

  [[nodiscard]] bool is_axis(int edge) const { return is_axis_[edge]; }
  /// Flux parallel, by entry or by default, or at a given potential.
  [[nodiscard]] bool is_prescribed(int edge) const;
  [[nodiscard]] const std::optional<OpenBoundary>& open() const { return open_; }

  /// Whether a current sheet lies on the edge, or something that acts as one.
  [[nodiscard]] bool has_sheet(int edge) const;
  [[nodiscard]] Complex sheet(int edge, Vec2 position, double time) const;
  /// Zero but on a mixed edge.
  [[nodiscard]] Complex mixed_coefficient(int edge) const;
  /// On a boundary of the type `potential`.
  [[nodiscard]] Complex unknown_of_potential(const Boundary& boundary, Vec2 position, double time) const;

  void keep(const MeshPart& part) {
    part.keep_by_edge(is_axis_);
    if (open_) open_->keep(part);
  }

 private:
  void check_potentials_on_axis() const;
  /// An inner edge is integrated from both its sides.
  [[nodiscard]] double share_of_side(int edge) const {
    return model_.mesh().edges[edge].is_outer() ? 1 : 0.5;
  }

  const Model& model_;
  std::vector<bool> is_axis_;
  std::optional<OpenBoundary> open_;
};

}  // namespace eddy2d
