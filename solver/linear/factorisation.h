#pragma once

#include <memory>

#include "linear/block.h"
#include "linear/sparse_solver.h"

namespace eddy2d {

struct Pencil;

/// Solves (K + s M) u = f for the unknowns. Prescribed entries of the result are zero.
class Factorisation {
 public:
  virtual ~Factorisation() = default;

  /// The number of entries.
  [[nodiscard]] virtual int size() const = 0;
  /// Each column is a right-hand side. The transpose is not conjugated.
  [[nodiscard]] virtual Vectors solve(const Vectors& loads, Transpose transpose) const = 0;
  /// To about three digits, if that is cheaper.
  [[nodiscard]] virtual Vectors solve_roughly(const Vectors& loads, Transpose transpose) const {
    return solve(loads, transpose);
  }
  /// Likewise for loads that are its rows, which become the solutions. Many loads are not copied so often.
  virtual void solve_rows_roughly(Vectors& loads) const {
    loads = solve_roughly(loads.transpose(), Transpose::no).transpose();
  }
  /// For a load that is zero but in the entries of varying blocks. Only those entries of the result are
  /// right.
  [[nodiscard]] virtual Vector solve_where_varying(const Vector& load) const {
    return solve(load, Transpose::no);
  }
  /// Takes up a new s, and new values of the varying blocks. Returns false if it cannot, and is then of no
  /// use.
  virtual bool renew(const Pencil& /*pencil*/) { return false; }
  /// The most that any right-hand side took so far; zero for the direct method.
  [[nodiscard]] virtual int iterations() const = 0;
};

}  // namespace eddy2d
