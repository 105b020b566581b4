#pragma once

#include <set>
#include <vector>

#include "formulations/vector_potential/edge_conditions.h"
#include "formulations/vector_potential/point_fields.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// Where nothing else fixes the level of the potential in a connected part of the mesh, a multiplier makes
/// its mean over that part's outer edges zero. Such a part cannot hold a net current, unless it is open to
/// the air. A point with a potential takes the place of that mean.
class Gauge {
 public:
  /// Appends the multipliers to `lumped`. Throws an InputError if ideal iron encloses a net current.
  Gauge(const PointFields& fields, const EdgeConditions& edges, const std::vector<Seam>& seams,
        std::vector<Lumped>& lumped, Log& log);

  /// Cautions if shorted conductors carry a net current, which would return on the open circle.
  void check_induced_current(double tolerance, Quantities& quantities) const;

  /// Whether the sources have a net current, which is taken to return on the open circle.
  [[nodiscard]] bool has_net_current() const { return has_net_current_; }

  void add_blocks(const Space& space, std::vector<Block>& blocks) const;
  [[nodiscard]] Complex source_in_equation_of(int lumped, double time) const;
  void keep(const MeshPart& part) {
    for (Condition& condition : conditions_) {
      part.renumber_edges(condition.edges);
      condition.point.cell = part.cell(condition.point.cell);
    }
  }

 private:
  struct Condition {
    int multiplier = none;
    std::vector<int> edges;
    CoarsePoint point{};  ///< instead of edges
    Source value{};
  };

  std::set<std::string>
      shorted_;  ///< the regions and shells whose net current would return on the open circle
  Kinematics kinematics_;
  std::vector<Condition> conditions_;
  bool has_net_current_ = false;
};

}  // namespace eddy2d
