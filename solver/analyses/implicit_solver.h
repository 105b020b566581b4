#pragma once

#include <memory>

#include "fem/discretisation.h"
#include "linear/factorisation.h"

namespace eddy2d {

/// k(u, time) + s (m(u) - past) = 0: a static or harmonic problem if `past` is zero, else a stage of a time
/// step.
struct ImplicitProblem {
  Complex s;
  const Vector& past;
  double time = 0;
  /// The error allowed in the root mean square of the nodal values: a share of their own, or of `least_size`.
  double tolerance = 0;
  double least_size = 0;
};

class ImplicitSolver {
 public:
  virtual ~ImplicitSolver() = default;

  /// `u` comes in as a guess. Also gives m(u). Returns false if the iteration did not converge.
  virtual bool solve(const ImplicitProblem& problem, Vector& u, Vector& storage) = 0;

  /// Of K + s M at or near the last solution.
  [[nodiscard]] virtual const Factorisation& last_factorisation() const = 0;
  /// Of K + s M at `u`. It lasts until the next call of any kind.
  virtual const Factorisation& factorisation_at(const Vector& u, double time, Complex s) = 0;
  [[nodiscard]] virtual const std::vector<CellMetric>& metrics() const = 0;
};

/// For an equation whose matrices are constant: assembles once, and keeps the factorisations of recent values
/// of s.
std::unique_ptr<ImplicitSolver> make_linear_solver(const Discretisation& discretisation);

/// For any other: Newton's method with a line search.
std::unique_ptr<ImplicitSolver> make_newton_solver(const Discretisation& discretisation);

}  // namespace eddy2d
