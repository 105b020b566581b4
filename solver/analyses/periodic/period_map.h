#pragma once

#include "analyses/marching/time_march.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The derivative of the map from the state at t = 0 to that at some later time, roughly: by a few backward
/// Euler steps of the equation, linearised along one march.
class PeriodMap {
 public:
  /// `sign` is -1 if the state is to come back turned over.
  PeriodMap(const Formulation& formulation, ImplicitSolver& solver, double span, double sign);

  /// Takes the passages of a march, and then `linearise` makes the steps from them.
  void observe(const Passage& passage);
  void linearise(const Moment& end);
  [[nodiscard]] bool is_ready() const { return !steps_.empty(); }

  /// Weighs the entries of the storage by the greatest that they have been, so that no unit decides a norm.
  void weigh(const Vector& u, const Vector& storage);
  [[nodiscard]] double dot(const Vector& a, const Vector& b) const;
  /// The greatest share by which a change moves any lumped storage that matters.
  [[nodiscard]] double lumped_share(const Vector& storage) const;

  /// Given how far the end misses the start: the change of the end, once the start is put right.
  [[nodiscard]] Change response_to(const Vector& defect) const;
  /// Whether some current or charge never dies away, so that no state is the periodic one more than another.
  [[nodiscard]] bool has_lasting_mode() const { return has_lasting_mode_; }

 private:
  struct Node {
    Solution state;
    double length = 0;
  };

  void keep_last();
  void update_weights();
  [[nodiscard]] Change advance(const Vector& storage) const;
  [[nodiscard]] Vector precondition(const Vector& defect) const;
  [[nodiscard]] Vector solve(const Vector& defect) const;

  ImplicitSolver& solver_;
  Layout layout_;
  double span_;
  double sign_;
  bool is_constant_;
  std::vector<Node> nodes_;
  Node last_;  ///< the state since the last node
  std::vector<TangentStep> steps_;
  TangentStep static_step_;
  bool has_lasting_mode_ = false;
  Eigen::VectorXd greatest_;  ///< of each entry of the storage
  Eigen::VectorXd energies_;  ///< likewise, times its value
  Eigen::VectorXd weights_;
};

}  // namespace eddy2d
