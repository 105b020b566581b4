#pragma once

#include "fem/assembly/cell_matrix.h"
#include "mesh/movement.h"

namespace eddy2d {

class Discretisation;

/// Integrates the air that moving bodies deform. What does not change is kept for each site.
class StretchedCells {
 public:
  explicit StretchedCells(const Discretisation& discretisation);

  [[nodiscard]] int count() const { return count_of(cells_); }

  /// Their part of k(u). The equation of a free body's position gets the derivative of their energy. A cell
  /// that is folded gives no number.
  [[nodiscard]] Vector flow(const Vector& u, const Pose& pose) const;

  /// The derivative of the nodes' part of that by one position.
  [[nodiscard]] Vector slope(const Vector& u, const Pose& pose, int freedom) const;

  /// Writes one block for each cell, and adds to the metrics.
  void linearise(const Vector& u, const Pose& pose, std::span<Block> blocks,
                 std::vector<CellMetric>& metrics) const;

 private:
  /// The flux density in the drawing, from the unknown and its two derivatives.
  struct SiteTerm {
    std::array<Vec2, lumped_slot> b;
    double weight = 0;  ///< with the reluctivity
  };

  struct Member {
    int cell = 0;
    BasisTable basis;
    std::vector<SiteTerm> sites;
    std::vector<int> freedoms;    ///< that stretch it
    std::vector<Vec2> gradients;  ///< of their weights, site after site
  };

  class Strain;

  template <class Visit>
  void visit_sites(const Member& member, const Vector& u, const Pose& pose, const Visit& visit) const;
  template <class FieldAt>
  void test(const Member& member, const Vector& u, const Pose& pose, const FieldAt& field_at,
            Complex* local) const;
  void add_free_travels(const Member& member, const Vector& u, const Pose& pose, Block& block) const;

  const Space& space_;
  std::vector<Vec2> directions_;   ///< by freedom
  std::vector<int> free_entries_;  ///< likewise: that of its position, or none
  std::vector<Member> cells_;
};

}  // namespace eddy2d
