#pragma once

#include <memory>

#include "linear/block.h"
#include "linear/sparse_solver.h"

namespace eddy2d {

/// Solves (K + s M) u = f for the unknowns. Prescribed entries of the result are zero.
class Factorisation {
 public:
  virtual ~Factorisation() = default;

  /// The number of entries.
  [[nodiscard]] virtual int size() const = 0;
  /// Each column is a right-hand side. The transpose is not conjugated.
  [[nodiscard]] virtual Vectors solve(const Vectors& loads, Transpose transpose) const = 0;
};

/// Works in real arithmetic if `s` is real, and stores half if the matrix is symmetric.
std::unique_ptr<Factorisation> factorise(std::span<const Block> blocks, const Unknowns& unknowns, Complex s);

}  // namespace eddy2d
