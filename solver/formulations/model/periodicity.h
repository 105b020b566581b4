#pragma once

#include <vector>

#include "base/disjoint_sets.h"
#include "fem/equation.h"
#include "formulations/model/model.h"

namespace eddy2d {

/// Finds the translation or rotation that takes each periodic boundary to its partner, or throws an
/// InputError.
std::vector<Seam> find_seams(const Model& model);

/// Whether it is a joint.
bool stays_in_place(const Seam& seam);

/// Two coarse edges that face each other across a seam, for at least part of their length.
struct FacingEdges {
  int edge = none;
  int partner = none;
  double sign = 1;
};

std::vector<FacingEdges> facing_edges(const CoarseMesh& mesh, const std::vector<Seam>& seams);

/// Those, and a pair for each slide: enough to tell which parts of a mesh the flux joins.
std::vector<FacingEdges> joined_edges(const CoarseMesh& mesh, const std::vector<Seam>& seams);

/// Two polygons for one inner curve leave gaps and overlaps, which the joint leaves out of the model.
void warn_of_slivers(const Model& model, const std::vector<Seam>& seams, Log& log);

/// The periodic pairs that are two copies of one inner curve. Their edges are outer ones to the mesh, but no
/// part of the model's outline.
class Joints {
 public:
  explicit Joints(const Model& model);

  [[nodiscard]] bool holds(int edge) const { return cell_behind_[edge] != none; }
  /// A cell on the other side of an edge, also of one in a joint; none on the outline.
  [[nodiscard]] int across(int edge, int cell) const {
    return holds(edge) ? cell_behind_[edge] : mesh_->edges[edge].across_from(cell);
  }
  /// The vertex at which an edge starts (0) or ends (1). Where a joint ends, its two copies count as one.
  [[nodiscard]] int end_of(int edge, int end) const { return vertex_[mesh_->edges[edge].vertices[end]]; }
  void keep(const MeshPart& part);

 private:
  const CoarseMesh* mesh_;
  std::vector<int> cell_behind_;
  std::vector<int> vertex_;
};

/// Sets of things that are equal or opposite.
class SignedSets {
 public:
  explicit SignedSets(int size) : sets_(2 * size) {}

  void join(int a, int b, double sign = 1) {
    const int flip = sign < 0 ? 1 : 0;
    sets_.join(2 * a, 2 * b + flip);
    sets_.join(2 * a + 1, 2 * b + 1 - flip);
  }
  int set_of(int member) { return std::min(sets_.find(2 * member), sets_.find(2 * member + 1)); }
  /// Relative to its set; zero if the member is its own opposite.
  double sign_of(int member) {
    const int difference = sets_.find(2 * member + 1) - sets_.find(2 * member);
    return difference == 0 ? 0 : std::copysign(1.0, difference);
  }

 private:
  DisjointSets sets_;
};

}  // namespace eddy2d
