#pragma once

#include <vector>

#include "formulations/force_sums.h"
#include "formulations/model/periodicity.h"
#include "formulations/vector_potential/point_fields.h"
#include "mesh/movement.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// The force and torque on one body.
class BodyForce {
 public:
  BodyForce(const PointFields& fields, const Body& body);

  /// `typical_force` is the scale of a force that nothing near the body sets.
  void measure(Meter& meter, double typical_force, Quantities& quantities) const;
  void keep(const MeshPart& part) {
    joints_.keep(part);
    part.keep_by_cell(is_inside_);
    part.keep_by_vertex(touches_);
  }

 private:
  [[nodiscard]] bool is_inside(int cell) const { return cell != none && is_inside_[cell]; }
  [[nodiscard]] bool is_in_layer(int cell) const;
  [[nodiscard]] bool bounds_layer(int edge, int cell) const;
  [[nodiscard]] bool is_contact(int edge, int cell) const;
  [[nodiscard]] Weight weight_at(const Site& site, const State& state) const;
  [[nodiscard]] Placed place_of(const Site& site, const State& state) const;
  [[nodiscard]] ForceSums sums_at(const Site& site, const State& state, Integrands& integrands) const;
  void follow_motion(Meter& meter, std::vector<Measure>& sums) const;
  void add_cell_terms(const Site& site, const State& state, Integrands& integrands) const;
  void add_side_terms(const Site& site, const State& state, Integrands& integrands) const;
  void add_surface_terms(const Site& site, const State& state, Integrands& integrands) const;
  [[nodiscard]] Field2 flux_density_in_gap(const Site& site, const State& state) const;

  const PointFields& fields_;
  Joints joints_;
  std::string name_;
  int index_;             ///< among the case's bodies
  int some_cell_ = none;  ///< in it, or beside its shell
  std::vector<int> surfaces_;
  std::vector<bool> is_inside_;  ///< by cell
  std::vector<bool> touches_;    ///< by vertex
  bool needs_stress_ = false;
};

}  // namespace eddy2d
