#pragma once

#include <Eigen/Core>
#include <optional>
#include <span>
#include <vector>

#include "base/vec2.h"

namespace eddy2d {

/// One value for each entry of a system: its nodes, then its lumped values.
using Vector = Eigen::VectorXcd;
using Vectors = Eigen::MatrixXcd;

/// A dense part of the matrices of M du/dt + K u = f. The whole is the sum of its blocks.
struct Block {
  std::vector<int> entries;
  Eigen::MatrixXd stiffness;    ///< empty if zero
  Eigen::MatrixXd mass;         ///< empty if zero
  std::optional<Vec2> place{};  ///< roughly where its nodes are, if they are close together
};

/// (a K + b M) u, with the blocks of the whole team.
Vector multiply(std::span<const Block> blocks, Complex a, Complex b, const Vector& u);

enum class UnknownKind {
  nodal,
  lumped,
  /// A lumped unknown whose equation holds time derivatives of the field. Dividing that equation by
  /// j omega makes the system symmetric.
  circuit
};

/// Which entries are solved for. Entries with the same unknown are equal, and their equations add.
struct Unknowns {
  std::vector<int> of_entry;  ///< none for a prescribed entry
  std::vector<UnknownKind> kinds;

  [[nodiscard]] int count() const { return count_of(kinds); }
  bool operator==(const Unknowns&) const = default;
};

}  // namespace eddy2d
