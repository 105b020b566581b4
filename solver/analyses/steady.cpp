#include "analyses/steady.h"

#include "accuracy/goal_errors.h"
#include "analyses/solved_fields.h"

namespace eddy2d {
namespace {

/// Solves for one set of sources after another, and factorises again only if the unknowns differ.
class SteadySolver {
 public:
  explicit SteadySolver(Complex s) : s_(s) {}

  Solution solve(const Discretisation& discretisation) {
    Vector u = Vector::Zero(discretisation.size());
    discretisation.impose(u, 0);
    if (!factorisation_ || discretisation.unknowns() != unknowns_) {
      factorisation_.reset();
      Linearisation terms = discretisation.linearise(u, 0, Matrices::assemble);
      unknowns_ = discretisation.unknowns();
      metrics_ = std::move(terms.metrics);
      factorisation_ = factorise(terms.blocks, unknowns_, s_);
      correct(u, terms);
    } else {
      correct(u, discretisation.linearise(u, 0, Matrices::skip));
    }
    // A second correction removes the rounding errors that cells of very different size or material cause.
    correct(u, discretisation.linearise(u, 0, Matrices::skip));
    Vector rate = s_ * u;
    return {std::move(u), std::move(rate), 0};
  }

  [[nodiscard]] SolvedSystem system(const Discretisation& discretisation, const Solution& solution) const {
    return {discretisation, metrics_, *factorisation_, solution.u, std::abs(s_)};
  }

 private:
  void correct(Vector& u, const Linearisation& terms) const {
    u -= factorisation_->solve(terms.flow + s_ * terms.storage, Transpose::no);
  }

  Complex s_;
  Unknowns unknowns_;
  std::vector<CellMetric> metrics_;
  std::unique_ptr<Factorisation> factorisation_;
};

}  // namespace

Attempt SteadyAnalysis::solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) {
  const Problem& problem = formulation_.model().problem();
  const Complex s(0, problem.omega());
  SteadySolver solver(s);
  std::vector<const Formulation*> excitations = formulation_.further_excitations();
  excitations.insert(excitations.begin(), &formulation_);

  Attempt attempt;
  for (const Formulation* excitation : excitations) {
    const auto discretisation = std::make_shared<const Discretisation>(space, *excitation);
    Solution solution = solver.solve(*discretisation);
    Meter meter(*discretisation, solution, {problem.mean_factor(), s, purpose == Purpose::estimates});
    const std::vector<Quantity> quantities = excitation->measure(meter).list;
    const std::vector<Estimate> estimates =
        purpose == Purpose::estimates ? estimate_errors(solver.system(*discretisation, solution), quantities,
                                                        meter.sensitivities(), exponents)
                                      : without_errors(quantities);
    attempt.estimates.insert(attempt.estimates.end(), estimates.begin(), estimates.end());
    if (excitation != &formulation_) continue;
    attempt.unknowns = discretisation->unknowns().count();
    attempt.fields = std::make_shared<const SolvedFields>(formulation_, discretisation, std::move(solution));
  }
  return attempt;
}

}  // namespace eddy2d
