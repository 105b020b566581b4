#include <Eigen/QR>

#include "analyses/implicit_solver.h"

#include <utility>

namespace eddy2d {
namespace {

constexpr int most_iterations = 300;
/// A time step is cheaper to cut than to iterate on.
constexpr int most_iterations_in_step = 30;
/// An old factorisation is kept while it cuts the correction by this factor.
constexpr double slow_contraction = 0.2;
/// Below this share of the solution, a correction that no longer shrinks is rounding noise.
constexpr double rounding_level = 1e-9;
constexpr int noisy_iterations = 4;

class NewtonSolver final : public ImplicitSolver {
 public:
  explicit NewtonSolver(const Discretisation& discretisation) : discretisation_(discretisation) {
    const std::vector<UnknownKind>& kinds = discretisation.unknowns().kinds;
    has_circuit_ = std::count(kinds.begin(), kinds.end(), UnknownKind::circuit) > 0;
  }

  bool solve(const ImplicitProblem& problem, Vector& u, Vector& storage) override {
    discretisation_.impose(u, problem.time);
    memory_ = problem.memory;
    bool is_fresh = !factorisation_ || !(std::abs(problem.s - s_) < 0.3 * std::abs(s_));
    if (is_fresh) factorisation_at(u, problem.time, problem.s);
    Iterate now = evaluate(problem, u);
    double previous = infinity;
    double least = infinity;
    int stalls = 0;
    bool converged = false;
    bool was_fresh = false;
    for (int iteration = 0; iteration < (problem.may_be_cut ? most_iterations_in_step : most_iterations);
         ++iteration) {
      Vector step = precondition(-now.residual);
      const Vector storage_step = storage_change(step);
      const Size size = size_of(discretisation_, now.u + step, now.storage).at_least(problem.least_size);
      double change = size_of(discretisation_, step, storage_step).share_of(size);
      if (std::isnan(change)) break;
      const bool is_slow = change > slow_contraction * previous;
      // An old factorisation may understate the correction, until it has shown that it contracts.
      converged = (is_fresh || (iteration > 0 && !is_slow) || change == 0) && change <= problem.tolerance;
      converged = converged || (is_slow && was_fresh && change <= rounding_level);
      stalls = change < least / 2 ? 0 : stalls + 1;
      least = std::min(least, change);
      converged = converged || (stalls >= noisy_iterations && change <= problem.noise_limit);
      if (converged) {
        // With this last, linear correction the equation holds exactly, so what error is left does not pile
        // up.
        now.u += step;
        now.storage += storage_step;
        break;
      }
      if (!is_fresh && is_slow) {
        factorisation_at(now.u, problem.time, problem.s);
        step = precondition(-now.residual);
        change = size_of(discretisation_, step, storage_change(step)).share_of(size);
        is_fresh = true;
      }
      if (problem.s.imag() != 0) step = refine_for_phasors(problem, now, step);
      // The circuit equations are linear: one whole step meets them, and all later steps keep them.
      const bool whole = (iteration == 0 && has_circuit_) || change <= rounding_level;
      const double share = advance(problem, step, whole, now);
      previous = share == 1 ? change : 0;
      was_fresh = std::exchange(is_fresh, false);
    }
    u = std::move(now.u);
    storage = std::move(now.storage);
    if (!converged) s_ = infinity;
    return converged;
  }

  [[nodiscard]] const Factorisation& last_factorisation() const override { return *factorisation_; }

  [[nodiscard]] Vector storage_change(const Vector& change) const override {
    return multiply(blocks_, 0, 1, change);
  }

  const Factorisation& factorisation_at(const Vector& u, double time, Complex s) override {
    factorisation_.reset();
    Linearisation terms = discretisation_.linearise(u, time, Terms::with_matrices, memory_);
    factorisation_ = factorise_(terms.blocks, discretisation_.unknowns(), s);
    metrics_ = std::move(terms.metrics);
    blocks_ = std::move(terms.blocks);
    s_ = s;
    return *factorisation_;
  }

  [[nodiscard]] const std::vector<CellMetric>& metrics() const override { return metrics_; }

 private:
  struct Iterate {
    Vector u;
    Vector storage;
    Vector residual;
  };

  [[nodiscard]] Iterate evaluate(const ImplicitProblem& problem, Vector u) const {
    Linearisation terms = discretisation_.linearise(u, problem.time, Terms::values, memory_);
    Vector residual = terms.flow + problem.s * (terms.storage - problem.past);
    return {std::move(u), std::move(terms.storage), std::move(residual)};
  }

  [[nodiscard]] Vector precondition(const Vector& residual) const {
    return factorisation_->solve(residual, Transpose::no);
  }

  /// Goes along `step` to about where the residual does no work on it: the least energy, where there is an
  /// energy. That work rises along the step, because B rises with H. Returns the share of the step taken.
  double advance(const ImplicitProblem& problem, const Vector& step, bool whole, Iterate& now) const {
    const Complex turn = problem.s.imag() == 0 ? 1 : Complex(1, -1);
    const auto work = [&](const Iterate& at) { return (turn * step.dot(at.residual)).real(); };
    const double at_start = work(now);
    double share = 1;
    double low = 0;
    double high = 1;
    double at_low = at_start;
    double at_high = 0;
    for (int trial = 0;; ++trial) {
      Iterate next = evaluate(problem, now.u + share * step);
      const double here = work(next);
      const bool is_good = here < -0.4 * at_start && (share == 1 || here > 0.4 * at_start);
      if (whole || !(at_start < 0) || is_good || trial == 30) {
        now = std::move(next);
        return share;
      }
      (here < 0 ? low : high) = share;
      (here < 0 ? at_low : at_high) = here;
      const double secant = at_low / (at_low - at_high);
      share = std::lerp(low, high, std::isfinite(secant) ? std::clamp(secant, 0.2, 0.8) : 0.2);
    }
  }

  /// With phasors the derivative is linear only over the reals, and the factorised matrix merely approximates
  /// it. A few steps of GMRES over the reals, with differences for the derivative, recover Newton's step.
  [[nodiscard]] Vector refine_for_phasors(const ImplicitProblem& problem, const Iterate& now,
                                          const Vector& step) const {
    constexpr int most_steps = 20;
    constexpr double reduction = 0.03;
    const double field = discretisation_.nodal_size(now.u);
    if (field == 0 || step.norm() == 0) return step;
    std::vector<Vector> basis{step.normalized()};
    Eigen::MatrixXd hessenberg = Eigen::MatrixXd::Zero(most_steps + 1, most_steps);
    Eigen::VectorXd weights;
    for (int k = 0; k < most_steps; ++k) {
      // Currents and voltages have other units, so only the field says what is small.
      const double nudge = 1e-7 * field / std::max(discretisation_.nodal_size(basis[k]), 1e-12);
      Vector next = precondition(evaluate(problem, now.u + nudge * basis[k]).residual - now.residual) / nudge;
      for (int i = 0; i <= k; ++i) {
        hessenberg(i, k) = basis[i].dot(next).real();
        next -= hessenberg(i, k) * basis[i];
      }
      hessenberg(k + 1, k) = next.norm();
      const Eigen::MatrixXd so_far = hessenberg.topLeftCorner(k + 2, k + 1);
      const Eigen::VectorXd target = Eigen::VectorXd::Unit(k + 2, 0);
      weights = so_far.householderQr().solve(target);
      if ((so_far * weights - target).norm() < reduction) break;
      basis.emplace_back(next.normalized());
    }
    Vector refined = Vector::Zero(step.size());
    for (int i = 0; i < weights.size(); ++i) refined += step.norm() * weights[i] * basis[i];
    return refined;
  }

  const Discretisation& discretisation_;
  bool has_circuit_ = false;
  Complex s_;
  std::shared_ptr<const Memory> memory_;
  Factoriser factorise_;
  std::unique_ptr<Factorisation> factorisation_;
  std::vector<CellMetric> metrics_;
  std::vector<Block> blocks_;
};

}  // namespace

std::unique_ptr<ImplicitSolver> make_newton_solver(const Discretisation& discretisation) {
  return std::make_unique<NewtonSolver>(discretisation);
}

}  // namespace eddy2d
