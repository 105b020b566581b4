#include "analyses/steady.h"

#include <utility>

#include "accuracy/goal_errors.h"
#include "analyses/implicit_solver.h"
#include "analyses/solved_fields.h"
#include "fem/transfer.h"

namespace eddy2d {
namespace {

constexpr double rounding_level = 1e-9;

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
  Solution solution{solved.u, s * solved.u, 0};
  Meter meter(*solved.discretisation, solution, {problem.mean_factor(), s, purpose == Purpose::estimates});
  const Quantities quantities = solved.formulation.measure(meter);
  std::vector<Estimate> estimates = without_errors(quantities.list);
  if (purpose == Purpose::estimates) {
    const std::vector<Tail> tails = tails_of(space, solved.metrics, solved.u.data(), problem.omega());
    estimates = estimate_errors({space, solved.metrics, solved.factorisation, tails, problem.omega()},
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
  const Complex s(0, formulation_.model().problem().omega());
  std::vector<const Formulation*> excitations = formulation_.further_excitations();
  excitations.insert(excitations.begin(), &formulation_);
  Unknowns unknowns;
  std::vector<CellMetric> metrics;
  std::unique_ptr<Factorisation> factorisation;
  Attempt attempt;
  for (const Formulation* excitation : excitations) {
    const auto discretisation = std::make_shared<const Discretisation>(space, *excitation);
    Vector u = Vector::Zero(discretisation->size());
    discretisation->impose(u, 0);
    // Further corrections remove the rounding errors that cells of very different size or material cause.
    for (double change = infinity; change > rounding_level * u.norm();) {
      const bool is_new = !factorisation || discretisation->unknowns() != unknowns;
      Linearisation terms = discretisation->linearise(u, 0, is_new ? Terms::with_matrices : Terms::values);
      if (is_new) {
        unknowns = discretisation->unknowns();
        metrics = std::move(terms.metrics);
        factorisation.reset();
        factorisation = factorise(terms.blocks, unknowns, s);
      }
      const Vector correction = factorisation->solve(terms.flow + s * terms.storage, Transpose::no);
      u -= correction;
      const double before = std::exchange(change, correction.norm());
      if (change < before / 2) continue;
      if (change > 1e-3 * formulation_.model().description().accuracy.tolerance * u.norm()) {
        attempt.failure =
            "the equations are too ill-conditioned to solve: materials or sizes differ too much";
      }
      break;
    }
    add_results({*excitation, discretisation, std::move(u), *factorisation, metrics}, purpose, exponents,
                attempt);
  }
  return attempt;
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
