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
  /// The most that any right-hand side took so far; zero for the direct method.
  [[nodiscard]] virtual int iterations() const = 0;
};

/// Works in real arithmetic if `s` is real, and stores half if the matrix is symmetric.
std::unique_ptr<Factorisation> factorise(std::span<const Block> blocks, const Unknowns& unknowns, Complex s);

enum class LinearMethod { direct, iterative };

/// Frees the blocks before the sparse solver needs its memory.
std::unique_ptr<Factorisation> factorise(std::vector<Block>&& blocks, const Unknowns& unknowns, Complex s,
                                         LinearMethod method);

}  // namespace eddy2d
