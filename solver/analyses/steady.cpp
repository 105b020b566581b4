#include "analyses/steady.h"

#include <utility>

#include "accuracy/goal_errors.h"
#include "analyses/implicit_solver.h"
#include "analyses/solved_fields.h"
#include "fem/transfer.h"

namespace eddy2d {
namespace {

constexpr double rounding_level = 1e-9;

/// Solves for one set of sources after another, and factorises again only if the unknowns differ.
class LinearSystem {
 public:
  explicit LinearSystem(const Case& description)
      : accuracy_(description.accuracy),
        s_(0, description.problem.omega()),
        factorise_(accuracy_.iterative ? LinearMethod::iterative : LinearMethod::direct) {}

  /// Repeated corrections remove the errors of the iterative solver, and the rounding errors that cells of
  /// very different size or material cause.
  Vector solve(const Discretisation& discretisation) {
    Vector u = Vector::Zero(discretisation.size());
    discretisation.impose(u, 0);
    for (double before = infinity;;) {
      const bool is_new = !factorisation || discretisation.unknowns() != unknowns_;
      Linearisation terms = discretisation.linearise(u, 0, is_new ? Terms::with_matrices : Terms::values);
      if (is_new) {
        unknowns_ = discretisation.unknowns();
        metrics = std::move(terms.metrics);
        factorisation.reset();
        factorisation = factorise_.consume(std::move(terms.blocks), unknowns_, s_);
      }
      const Vector correction = factorisation->solve(terms.flow + s_ * terms.storage, Transpose::no);
      u -= correction;
      const double change = correction.norm();
      const double contraction = before == infinity ? 1 : std::min(1.0, 10 * change / before);
      if (contraction * change <= rounding_level * u.norm()) return u;
      if (change < std::exchange(before, change) / 2) continue;
      if (!(change <= 1e-3 * accuracy_.tolerance * u.norm())) {
        failure = accuracy_.iterative
                      ? "the iterative solver did not converge; the direct one may"
                      : "the equations are too ill-conditioned to solve: materials or sizes differ too much";
      }
      return u;
    }
  }

  std::unique_ptr<Factorisation> factorisation;
  std::vector<CellMetric> metrics;
  std::string failure;

 private:
  const Accuracy& accuracy_;
  Complex s_;
  Factoriser factorise_;
  Unknowns unknowns_;
};

/// A solution, with the matrix that it was found with.
struct Solved {
  const Formulation& formulation;
  std::shared_ptr<const Discretisation> discretisation;
  Vector u;
  const Factorisation& factorisation;
  const std::vector<CellMetric>& metrics;
};

void add_results(const Solved& solved, Purpose purpose, const std::vector<double>& exponents,
                 Attempt& attempt) {
  const Problem& problem = solved.formulation.model().problem();
  const Complex s(0, problem.omega());
  const Space& space = solved.discretisation->space();
  Solution solution = Solution::exponential(solved.u, s);
  Meter meter(*solved.discretisation, solution, {problem.mean_factor(), s, purpose == Purpose::estimates});
  const Quantities quantities = solved.formulation.measure(meter);
  std::vector<Estimate> estimates = without_errors(quantities.list);
  if (purpose == Purpose::estimates) {
    const std::vector<Tail> tails = tails_of(space, solved.metrics, solved.u.data(), problem.omega());
    estimates = estimate_errors(
        {*solved.discretisation, solved.metrics, solved.factorisation, tails, problem.omega()},
        quantities.list, meter.sensitivities(), exponents);
  }
  attempt.estimates.insert(attempt.estimates.end(), estimates.begin(), estimates.end());
  attempt.add_cautions(quantities.cautions);
  if (!attempt.fields.empty()) return;
  attempt.unknowns = solved.discretisation->unknowns().count();
  attempt.fields.push_back(
      std::make_shared<const SolvedFields>(solved.formulation, solved.discretisation, std::move(solution)));
}

}  // namespace

Attempt SteadyAnalysis::solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) {
  return formulation_.has_constant_matrices() ? solve_linear(space, purpose, exponents)
                                              : solve_nonlinear(space, purpose, exponents);
}

Attempt SteadyAnalysis::solve_linear(const std::shared_ptr<const Space>& space, Purpose purpose,
                                     const std::vector<double>& exponents) const {
  std::vector<const Formulation*> excitations = formulation_.further_excitations();
  excitations.insert(excitations.begin(), &formulation_);
  LinearSystem system(formulation_.model().description());
  Attempt attempt;
  for (const Formulation* excitation : excitations) {
    const auto discretisation = std::make_shared<const Discretisation>(space, *excitation);
    Vector u = system.solve(*discretisation);
    add_results({*excitation, discretisation, std::move(u), *system.factorisation, system.metrics}, purpose,
                exponents, attempt);
  }
  attempt.failure = system.failure;
  attempt.iterations = system.factorisation->iterations();
  return attempt;
}

Vector solve_linear_system(const std::shared_ptr<const Space>& space, const Formulation& formulation) {
  LinearSystem system(formulation.model().description());
  Vector u = system.solve(Discretisation(space, formulation));
  if (!system.failure.empty()) throw std::runtime_error(system.failure);
  return u;
}

Attempt SteadyAnalysis::solve_nonlinear(const std::shared_ptr<const Space>& space, Purpose purpose,
                                        const std::vector<double>& exponents) {
  const Case& description = formulation_.model().description();
  const Complex s(0, description.problem.omega());
  const auto discretisation = std::make_shared<const Discretisation>(space, formulation_);
  const auto solver = make_newton_solver(*discretisation);
  const Vector zero = Vector::Zero(discretisation->size());
  Vector u = last_space_ ? transfer(*last_space_, last_u_, *space) : zero;
  Vector storage;
  Attempt attempt;
  // Gradients and small values are far more sensitive than the nodal values that this bounds.
  const double tolerance = std::min(1e-5 * description.accuracy.tolerance, 1e-8);
  if (!solver->solve({s, zero, 0, tolerance, {}}, u, storage))
    attempt.failure = "Newton's method did not converge";
  if (purpose == Purpose::estimates) {
    solver->factorisation_at(u, 0, s);
    last_space_ = space;
    last_u_ = u;
  }
  add_results({formulation_, discretisation, std::move(u), solver->last_factorisation(), solver->metrics()},
              purpose, exponents, attempt);
  return attempt;
}

}  // namespace eddy2d
