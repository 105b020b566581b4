#pragma once

#include <memory>

#include "fem/discretisation.h"
#include "linear/factorisation.h"

namespace eddy2d {

/// How large a solution, or a change of one, is. Saturation can make either measure small while the other is
/// not.
struct Size {
  double values = 0;   ///< root mean square over the nodes
  double storage = 0;  ///< of m, summed over the nodes

  [[nodiscard]] Size at_least(const Size& other) const {
    return {std::max(values, other.values), std::max(storage, other.storage)};
  }
  [[nodiscard]] double share_of(const Size& whole) const {
    return std::max(values == 0 ? 0 : values / whole.values,
                    whole.storage == 0 ? 0 : storage / whole.storage);
  }
};

inline Size size_of(const Discretisation& discretisation, const Vector& u, const Vector& storage) {
  return {discretisation.nodal_size(u),
          storage.head(discretisation.space().node_count()).cwiseAbs2().cwiseSqrt().sum()};
}

/// k(u, time) + s (m(u) - past) = 0: a static or harmonic problem if `past` is zero, else a stage of a time
/// step.
struct ImplicitProblem {
  Complex s;
  const Vector& past;
  double time = 0;
  /// The error allowed, as a share of the solution's size or of `least_size`.
  double tolerance = 0;
  Size least_size;
  /// A failure costs only a shorter step, so the iteration gives up early.
  bool may_be_cut = false;
  /// Corrections below this share that have long stopped shrinking are taken for rounding noise.
  double noise_limit = 0;
  std::shared_ptr<const Memory> memory = nullptr;
};

class ImplicitSolver {
 public:
  virtual ~ImplicitSolver() = default;

  /// `u` comes in as a guess. Also gives m(u). Returns false if the iteration did not converge.
  virtual bool solve(const ImplicitProblem& problem, Vector& u, Vector& storage) = 0;

  /// Of K + s M at or near the last solution.
  [[nodiscard]] virtual const Factorisation& last_factorisation() const = 0;
  /// M times a change of u, with the M of that factorisation.
  [[nodiscard]] virtual Vector storage_change(const Vector& change) const = 0;
  /// Of K + s M at `u`, with the memory of the last problem. It lasts until the next call of any kind.
  virtual const Factorisation& factorisation_at(const Vector& u, double time, Complex s) = 0;
  [[nodiscard]] virtual const std::vector<CellMetric>& metrics() const = 0;
};

/// For an equation whose matrices are constant: assembles once, and keeps the factorisations of recent values
/// of s.
std::unique_ptr<ImplicitSolver> make_linear_solver(const Discretisation& discretisation);

/// For any other: Newton's method with a line search.
std::unique_ptr<ImplicitSolver> make_newton_solver(const Discretisation& discretisation);

}  // namespace eddy2d
