// Linear cases are solved with iterative refinement (Wilkinson, Rounding Errors in Algebraic Processes,
// 1963), on the residual of the weak form itself. Others go to Newton's method, from the solution on the grid
// before.

#include "analyses/steady/steady.h"

#include <fmt/core.h>

#include <utility>

#include "accuracy/comparison.h"
#include "accuracy/goal_errors.h"
#include "analyses/implicit_solver.h"
#include "analyses/solved_fields.h"
#include "fem/spaces/mixed_order_space.h"
#include "formulations/transverse/layered_view.h"
#include "linear/solvers/factoriser.h"
#include "system/ranks.h"

namespace eddy2d {
namespace {

/// The last correction of a linear solution, over the tolerance. A resistance may be a millionth of a
/// voltage.
constexpr double linear_share = 1e-7;
/// The same for Newton's method. What it leaves in each result is part of that result's error.
constexpr double newton_share = 5e-2;
/// What it leaves in a bias shows in no estimate, and the knee of a curve magnifies it.
constexpr double bias_share = 1e-3;
/// Where no error is estimated, nothing would show what it leaves.
constexpr double blind_newton_accuracy = 1e-8;
/// A correction of the field below this share that no longer shrinks is rounding noise.
constexpr double rounding_level = 1e-9;
/// A few rounding units.
constexpr double tightest_accuracy = 1e-15;
/// A looser tolerance does not loosen the iterations, which must stay in the range where they converge
/// steadily.
constexpr double loosest_tolerance = 1e-2;
/// The next correction is trusted to shrink as the last did, within this factor.
constexpr double contraction_margin = 10;
/// Corrections that stall above this share of the tolerance could spoil a result.
constexpr double stall_share = 1e-3;
/// Without estimates, Newton's method goes this much further than with them.
constexpr double blind_share = 1e-3;
/// One tightening gains between these factors: enough to show, and not so much as to run into rounding at
/// once.
constexpr double least_tightening = 0.1;
constexpr double most_tightening = 1e-4;

/// Solves for one set of sources after another, and factorises again only if the unknowns differ.
class LinearSystem {
 public:
  /// Without `is_strict`, the last correction may be larger than `accuracy` if the next one is sure to be
  /// less.
  LinearSystem(const Case& description, double accuracy, bool is_strict)
      : settings_(description.accuracy),
        accuracy_(accuracy),
        is_strict_(is_strict && !settings_.iterative),
        s_(0, description.problem.omega()),
        factorise_(settings_.iterative ? LinearMethod::iterative : LinearMethod::direct) {}

  /// Repeated corrections remove the errors of the iterative solver, and the rounding errors that cells of
  /// very different size or material cause.
  Vector solve(const Discretisation& discretisation) {
    Vector u = Vector::Zero(discretisation.size());
    discretisation.impose(u, 0);
    for (double before = infinity;;) {
      const Vector residual = factorisation && !team::any(discretisation.unknowns() != unknowns_)
                                  ? discretisation.harmonic_residual(u, s_)
                                  : factorise(discretisation, u);
      doubt = before == infinity ? factorisation->solve(residual, Transpose::no)
                                 : factorisation->solve_roughly(residual, Transpose::no);
      u -= doubt;
      const double nodal = discretisation.nodal_size(doubt);
      const Distribution& distribution = discretisation.distribution();
      const double whole = distribution.norm(doubt);
      const double change =
          whole == 0 ? 0 : std::max(whole / distribution.norm(u), nodal / discretisation.nodal_size(u));
      const double contraction =
          before == infinity || is_strict_ ? 1 : std::min(1.0, contraction_margin * change / before);
      doubt *= contraction;
      if (!(contraction * change > accuracy_)) return u;
      if (change < std::exchange(before, change) / 2) continue;
      if (!(nodal <=
            std::max(stall_share * settings_.tolerance, rounding_level) * discretisation.nodal_size(u))) {
        failure = settings_.iterative
                      ? "the iterative solver did not converge; the direct one may"
                      : "the equations are too ill-conditioned to solve: materials or sizes differ too much";
      }
      return u;
    }
  }

  std::shared_ptr<const Factorisation> factorisation;
  std::vector<CellMetric> metrics;
  Vector doubt;  ///< of the last solution
  std::string failure;

 private:
  /// Returns the residual.
  Vector factorise(const Discretisation& discretisation, const Vector& u) {
    factorisation.reset();
    Linearisation terms = discretisation.linearise(u, 0, Terms::with_matrices);
    unknowns_ = discretisation.unknowns();
    metrics = std::move(terms.metrics);
    factorisation = factorise_.consume(std::move(terms.blocks), unknowns_, s_);
    return terms.flow + s_ * terms.storage;
  }

  const Accuracy& settings_;
  double accuracy_;
  bool is_strict_;
  Complex s_;
  Factoriser factorise_;
  Unknowns unknowns_;
};

/// A solution, with the matrix that it was found with.
struct Solved {
  const Formulation& formulation;
  std::shared_ptr<const Discretisation> discretisation;
  Vector u;
  const Vector& doubt;
  std::shared_ptr<const Factorisation> factorisation;
  const std::vector<CellMetric>& metrics;
  std::function<Quantities(Meter&)> measure = std::bind_front(&Formulation::measure, &formulation);
};

/// For the estimates that are about to be appended.
void add_locator(Attempt& attempt, decltype(Attempt::locate) locate) {
  attempt.locate = [earlier = std::move(attempt.locate), locate = std::move(locate),
                    first = attempt.estimates.size()](std::span<const Share> shares) {
    std::vector<Demand> demands = earlier ? earlier(shares) : std::vector<Demand>();
    for (Demand& demand : locate(shares.subspan(first))) demands.push_back(std::move(demand));
    return demands;
  };
}

void add_results(const Solved& solved, Purpose purpose, const std::vector<double>& exponents,
                 Attempt& attempt) {
  const Problem& problem = solved.formulation.model().problem();
  const Complex s(0, problem.omega());
  Solution solution = Solution::exponential(solved.u, s);
  Meter meter(*solved.discretisation, solution, {problem.mean_factor(), s, purpose == Purpose::estimates});
  Quantities quantities = solved.measure(meter);
  std::vector<Estimate> estimates = without_errors(quantities.list);
  if (purpose == Purpose::estimates) {
    const auto errors = std::make_shared<GoalErrors>(
        SolvedSystem{
            solved.discretisation, solved.metrics,
            surpluses_of(solved.discretisation->space(), solved.metrics, solved.u.data(), problem.omega()),
            s},
        std::move(quantities.list), meter.take_sensitivities(), exponents);
    estimates = errors->estimate(*solved.factorisation, solved.u, solved.doubt);
    add_locator(attempt, [errors, factorisation = solved.factorisation](std::span<const Share> shares) {
      return errors->locate(*factorisation, shares);
    });
  }
  attempt.estimates.insert(attempt.estimates.end(), estimates.begin(), estimates.end());
  attempt.add_cautions(quantities.cautions);
  if (!attempt.fields.empty()) return;
  attempt.unknowns = solved.discretisation->whole_unknown_count();
  if (problem.is_transverse)
    return attempt.fields.push_back(
        layered_view(solved.formulation, solved.discretisation, std::move(solution)));
  attempt.fields.push_back(
      std::make_shared<const SolvedFields>(solved.formulation, solved.discretisation, std::move(solution)));
}

/// A small signal is as sensitive to the bias as the slope of a B-H curve is. Whatever fails may do so
/// because of the field in the steel, for which the steel's energy stands.
void add_demands_of_bias(Attempt of_bias, const Case& description, Attempt& attempt) {
  attempt.locate = [own = std::move(attempt.locate), of_bias = std::move(of_bias),
                    &description](std::span<const Share> shares) {
    const double worst = std::ranges::min(shares, {}, &Share::least).least();
    std::vector<Share> for_bias(of_bias.estimates.size());
    for (std::size_t i = 0; i < for_bias.size(); ++i) {
      const Value& value = of_bias.estimates[i].reported;
      const auto is_its_steel = [&](const Region& region) {
        return region.material.at_bias && region.name == value.owner;
      };
      if (value.quantity == "energy" && std::ranges::any_of(description.regions, is_its_steel))
        for_bias[i] = {worst, worst};
    }
    std::vector<Demand> demands = own(shares);
    for (Demand& demand : of_bias.locate(for_bias)) demands.push_back(std::move(demand));
    return demands;
  };
}

}  // namespace

SteadyAnalysis::SteadyAnalysis(const Formulation& formulation, Log& log, std::shared_ptr<Guesses> guesses)
    : formulation_(formulation),
      log_(log),
      accuracy_((formulation.has_constant_matrices() ? linear_share : newton_share) *
                std::min(formulation.model().description().accuracy.tolerance, loosest_tolerance)),
      guesses_(guesses ? std::move(guesses) : std::make_shared<Guesses>()) {
  if (formulation.bias() == nullptr) return;
  bias_ = std::make_unique<SteadyAnalysis>(*formulation.bias(), log);
  bias_->accuracy_ *= bias_share;
}

Attempt SteadyAnalysis::solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                              const std::vector<double>& exponents) {
  return formulation_.has_constant_matrices() ? solve_linear(space, purpose, exponents)
                                              : solve_nonlinear(space, purpose, exponents);
}

bool SteadyAnalysis::tighten(double factor) {
  if (accuracy_ <= tightest_accuracy) return false;
  accuracy_ *= std::clamp(factor, most_tightening, least_tightening);
  return true;
}

Attempt SteadyAnalysis::solve_linear(const std::shared_ptr<const Space>& space, Purpose purpose,
                                     const std::vector<double>& exponents) {
  if (purpose == Purpose::estimates) deferred_ = deferred_lower_ = nullptr;
  const auto system = std::make_shared<LinearSystem>(formulation_.model().description(), accuracy_,
                                                     purpose == Purpose::estimates);
  Attempt of_bias;
  const std::shared_ptr<const Memory> memory =
      bias_ ? take_bias(space, purpose, exponents, of_bias) : nullptr;
  const auto solve_for = [=, given = &formulation_](const std::vector<const Formulation*>& excitations) {
    Attempt attempt;
    std::vector<Solved> further;
    std::vector<std::vector<Value>> values;
    for (const Formulation* excitation : excitations) {
      const auto discretisation = std::make_shared<const Discretisation>(space, *excitation, memory);
      Solved solved{*excitation,   discretisation,        system->solve(*discretisation),
                    system->doubt, system->factorisation, system->metrics};
      const std::size_t first = attempt.estimates.size();
      add_results(solved, purpose, exponents, attempt);
      if (excitation == given) continue;
      std::vector<Value>& own = values.emplace_back();
      for (const Estimate& estimate : std::span(attempt.estimates).subspan(first))
        own.push_back(estimate.reported);
      further.push_back(std::move(solved));
    }
    for (Blend& blend : further.empty() ? std::vector<Blend>() : given->blends(values)) {
      Solved sum = further[blend.first];
      sum.u += blend.weight * further[blend.second].u;
      sum.measure = std::move(blend.measure);
      add_results(sum, purpose, exponents, attempt);
    }
    attempt.failure = system->failure;
    attempt.iterations = system->factorisation->iterations();
    return attempt;
  };
  std::vector<const Formulation*> excitations = formulation_.further_excitations();
  if (!excitations.empty() && purpose != Purpose::values) {
    (purpose == Purpose::estimates ? deferred_ : deferred_lower_) = std::bind_front(solve_for, excitations);
    excitations.clear();
  }
  excitations.insert(excitations.begin(), &formulation_);
  Attempt attempt = solve_for(excitations);
  if (!bias_) return attempt;
  attempt.add_cautions(of_bias.cautions);
  if (!of_bias.failure.empty()) attempt.failure = of_bias.failure + " for the bias";
  if (purpose == Purpose::estimates)
    add_demands_of_bias(std::move(of_bias), formulation_.model().description(), attempt);
  return attempt;
}

std::shared_ptr<const Memory> SteadyAnalysis::take_bias(const std::shared_ptr<const Space>& space,
                                                        Purpose purpose, const std::vector<double>& exponents,
                                                        Attempt& of_bias) {
  of_bias = bias_->solve(space, purpose, exponents);
  const Formulation& bias = bias_->formulation_;
  return Discretisation(space, bias)
      .tabulate({bias_->latest_.u, {}}, std::bind_front(&Formulation::memory_size, &formulation_),
                std::bind_front(&Formulation::remember_bias, &bias));
}

void SteadyAnalysis::confirm(Attempt& attempt) {
  if (!deferred_) return;
  // In this order, the lower one's factors are freed before the others are made.
  const Attempt lower = std::exchange(deferred_lower_, nullptr)();
  Attempt further = std::exchange(deferred_, nullptr)();
  if (further.failure.empty()) add_comparison(further, lower);
  attempt.failure = further.failure;
  add_locator(attempt, std::move(further.locate));
  attempt.estimates.insert(attempt.estimates.end(), further.estimates.begin(), further.estimates.end());
}

Vector solve_linear_system(const std::shared_ptr<const Space>& space, const Formulation& formulation) {
  const Case& description = formulation.model().description();
  LinearSystem system(description, linear_share * description.accuracy.tolerance, false);
  Vector u = system.solve(Discretisation(space, formulation));
  if (!system.failure.empty()) throw std::runtime_error(system.failure);
  return u;
}

// Most of Newton's iterations are spent on the way from zero, so those are done at the lowest order.
Vector SteadyAnalysis::guess_for(const Discretisation& discretisation, Purpose purpose) {
  if (purpose == Purpose::values) return Vector::Zero(discretisation.size());
  const Space& space = discretisation.space();
  const auto fits = [&](const Known& known) {
    return known.space && known.space->grid().coarse == space.grid().coarse;
  };
  const auto from = [&](const Known& known) { return discretisation.guess_from(*known.space, known.u); };
  // A grid that has hardly changed is nearer to its own last solution than to that of the other order.
  constexpr double slight_growth = 1.1;
  const Known& last = purpose == Purpose::estimates ? guesses_->finer : guesses_->lower;
  const bool is_own = latest_.space && (purpose != Purpose::estimates || has_estimated_);
  if (is_own && fits(last) && space.node_count() < slight_growth * last.space->node_count())
    return from(last);
  if (purpose == Purpose::estimates) return from(guesses_->lower);
  if (fits(guesses_->finer)) return from(guesses_->finer);
  Grid grid = space.grid();
  const int order = grid.cells.front().order;
  if (order == 1) return guess_for(discretisation, Purpose::values);
  for (Cell& cell : grid.cells) cell.order = 1;
  const Discretisation lowest(std::make_shared<const MixedOrderSpace>(std::move(grid)), formulation_);
  const Vector zero = Vector::Zero(lowest.size());
  const Problem& problem = formulation_.model().problem();
  constexpr double rough = 1e-2;  // about the error of that order
  Vector u = zero;
  Vector storage;
  const bool converged = make_newton_solver(lowest, {problem.has_phasors()})
                             ->solve({{0, problem.omega()}, zero, 0, rough, {}}, u, storage);
  return discretisation.guess_from(lowest.space(), converged ? u : zero);
}

Attempt SteadyAnalysis::solve_nonlinear(const std::shared_ptr<const Space>& space, Purpose purpose,
                                        const std::vector<double>& exponents) {
  const Problem& problem = formulation_.model().problem();
  const auto discretisation = std::make_shared<const Discretisation>(space, formulation_);
  const auto show = [&](int iteration, double change) {
    if (!heartbeat_.is_due()) return;
    log_.progress(fmt::format("Newton iteration {} on {} unknowns: change {:.1e}", iteration,
                              discretisation->whole_unknown_count(), change));
  };
  Vector u = guess_for(*discretisation, purpose);
  Vector doubt;
  const std::shared_ptr<FieldSolver> solver =
      make_newton_solver(*discretisation, {problem.has_phasors(), show, &doubt});
  const Vector zero = Vector::Zero(discretisation->size());
  Vector storage;
  Attempt attempt;
  const double accuracy =
      purpose == Purpose::values ? std::min(blind_share * accuracy_, blind_newton_accuracy) : accuracy_;
  if (!solver->solve({{0, problem.omega()}, zero, 0, accuracy, {}}, u, storage))
    attempt.failure = "Newton's method did not converge";
  // The multipliers of slides start from zero and enter linearly, so their last correction is no doubt.
  if (doubt.size() > 0)
    doubt.tail(doubt.size() - discretisation->lumped_entry(count_of(formulation_.lumped()))).setZero();
  latest_ = {space, u};
  has_estimated_ = has_estimated_ || purpose == Purpose::estimates;
  if (purpose != Purpose::values)
    (purpose == Purpose::comparison ? guesses_->lower : guesses_->finer) = latest_;
  add_results({formulation_,
               discretisation,
               std::move(u),
               doubt,
               {solver, &solver->last_factorisation()},
               solver->metrics()},
              purpose, exponents, attempt);
  return attempt;
}

}  // namespace eddy2d
