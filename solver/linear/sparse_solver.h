#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

namespace eddy2d {

/// Entries of a sparse matrix, numbered from 1. Repeated entries add up. A symmetric matrix lists each
/// off-diagonal pair once.
template <class Scalar>
struct Triplets {
  int size = 0;
  bool symmetric = false;
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<Scalar> values;
};

class SingularMatrix : public std::runtime_error {
 public:
  SingularMatrix() : std::runtime_error("the equations have no unique solution") {}
};

enum class Transpose { no, yes };

/// A sparse direct solver (MUMPS) for real or complex matrices.
template <class Scalar>
class SparseSolver {
 public:
  explicit SparseSolver(Triplets<Scalar> matrix);
  ~SparseSolver();

  /// Overwrites `count` right-hand sides, stored one after another, with their solutions.
  void solve(Scalar* vectors, int count, Transpose transpose) const;

 private:
  struct Instance;
  std::unique_ptr<Instance> instance_;
};

}  // namespace eddy2d
