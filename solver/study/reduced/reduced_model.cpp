// Two levels of interpolation along a sweep. The solution is rational in the parameter (affine_sweep.h or
// rational_interpolant.h). In a long sweep the results are measured from it at some points only, and between
// those they are local Lagrange polynomials in the index of the point. Their error is judged by other
// degrees. The numbers are empirical.

#include "study/reduced/reduced_model.h"

#include "accuracy/goal_errors.h"
#include "analyses/solved_fields.h"
#include "analyses/steady/steady.h"
#include "base/invariant.h"
#include "fem/spaces/mixed_order_space.h"

namespace eddy2d {
namespace {

/// A long sweep is measured at the ends of so many intervals, if that saves half of its points or more.
constexpr int measured_intervals = 32;
/// The nearest nodes that a polynomial goes through. On even spacing, many more would oscillate near the
/// ends.
constexpr int stencil = 8;
/// The error is judged by one or two nodes more and fewer, which near a sharp feature change little.
constexpr double margin = 3;
/// The parameter is smooth in the index if the polynomial finds it to this share of a step. The rest enters
/// the error.
constexpr double greatest_misplacement = 1e-3;

RationalInterpolant::Tie tie_for(const std::vector<SweepPoint>& points) {
  EDDY2D_ASSERT(points.size() >= 2, "a sweep has a step");
  /// Steps that differ by less than this from one end to the other count as even.
  constexpr double fair_ratio = 10;
  const double first_step = points[1].parameter - points[0].parameter;
  const double last_step = points.back().parameter - points[points.size() - 2].parameter;
  const bool is_even = std::max(first_step, last_step) < fair_ratio * std::min(first_step, last_step);
  return is_even ? RationalInterpolant::Tie::nearest_to_constant : RationalInterpolant::Tie::any;
}

/// Lagrange's weights for the polynomial through the first `count` nodes.
std::vector<Complex> polynomial_weights(int index, const std::vector<int>& nodes, int count) {
  EDDY2D_ASSERT(count <= count_of(nodes), "there are nodes enough for the degree");
  std::vector<Complex> weights(count, 1);
  for (int i = 0; i < count; ++i) {
    for (int k = 0; k < count; ++k) {
      if (k != i) weights[i] *= static_cast<double>(index - nodes[k]) / (nodes[i] - nodes[k]);
    }
  }
  return weights;
}

Complex polynomial_at(int index, const std::vector<int>& nodes, int count,
                      const std::function<Complex(int)>& value_at) {
  const std::vector<Complex> weights = polynomial_weights(index, nodes, count);
  Complex sum;
  for (int i = 0; i < count; ++i) sum += weights[i] * (value_at(nodes[i]) - value_at(nodes[0]));
  return value_at(nodes[0]) + sum;
}

}  // namespace

bool have_same_values(const std::vector<Estimate>& a, const std::vector<Estimate>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Estimate& x, const Estimate& y) {
    return x.reported.owner == y.reported.owner && x.reported.quantity == y.reported.quantity;
  });
}

double error_from_misfit(const Estimate& estimate, double misfit) {
  return greatest_gain * misfit *
         std::max(std::abs(estimate.reported.value), estimate.error_scale.natural_size);
}

ReducedModel::ReducedModel(Grid grid, const std::vector<SweepPoint>& points, const BentCoefficients& bent)
    : points_(points), bent_(bent), space_(std::make_shared<const MixedOrderSpace>(std::move(grid))) {
  const auto add_family = [&](std::vector<SweepPoint> members) {
    auto layout = std::make_shared<const Discretisation>(space_, *members.front().formulation);
    families_.push_back({std::move(members), std::move(layout), RationalInterpolant(tie_for(points))});
  };
  add_family(points);
  for (std::size_t which = 0; which < points.front().formulation->further_excitations().size(); ++which) {
    std::vector<SweepPoint> members = points;
    for (SweepPoint& member : members)
      member.formulation = member.formulation->further_excitations().at(which);
    add_family(std::move(members));
  }
}

int ReducedModel::expand(double accuracy, Affinity affinity) {
  if (!bent_.empty()) return 0;
  int factorisations = 0;
  for (Family& family : families_) {
    family.affine = AffineSweep::make(space_, family.points, accuracy, affinity);
    if (!family.affine) return 0;
    factorisations += family.affine->factorisation_count();
  }
  return factorisations;
}

void ReducedModel::add_snapshot(int index) {
  for (Family& family : families_) {
    family.affine.reset();
    family.interpolant.add(points_[index].parameter,
                           solve_linear_system(space_, *family.points[index].formulation));
  }
  snapshots_.push_back(index);
  misfits_.clear();
  measured_.clear();
}

const std::vector<double>& ReducedModel::misfits() const {
  if (bent_.empty()) misfits_.resize(points_.size(), 0);
  if (!misfits_.empty()) return misfits_;
  std::vector<double> parameters;
  parameters.reserve(points_.size());
  for (const SweepPoint& point : points_) parameters.push_back(point.parameter);
  for (const Vector& weights : families_.front().interpolant.weights_at(parameters))
    misfits_.push_back(bent_.misfit(count_of(misfits_), snapshots_, {weights.data(), snapshots_.size()}));
  return misfits_;
}

Solution ReducedModel::Family::solution_at(int index, int left_out) const {
  const Problem& problem = points[index].formulation->model().problem();
  Vector u = affine ? affine->at(index) : interpolant.at(points[index].parameter, left_out);
  if (!problem.has_phasors()) u.imag().setZero();
  return Solution::exponential(std::move(u), {0, problem.omega()});
}

Attempt ReducedModel::with_fields(int index) const {
  const Family& given = families_.front();
  Attempt attempt;
  attempt.unknowns = given.layout->unknowns().count();
  attempt.fields.push_back(std::make_shared<const DeferredFields>([&given, index] {
    return SolvedFields(*given.points[index].formulation, given.layout, given.solution_at(index, none));
  }));
  return attempt;
}

Attempt ReducedModel::measure(int index, int left_out) const {
  Attempt attempt = with_fields(index);
  const Problem& problem = points_[index].formulation->model().problem();
  const auto add = [&](const Family& family, const Solution& solution, const auto& measure) {
    Meter meter(*family.layout, solution, {problem.mean_factor(), {0, problem.omega()}, false});
    const Quantities quantities = measure(meter);
    std::vector<Value> values;
    for (Estimate& estimate : without_errors(quantities.list))
      values.push_back(attempt.estimates.emplace_back(std::move(estimate)).reported);
    attempt.add_cautions(quantities.cautions);
    return values;
  };
  std::vector<Solution> solutions;
  std::vector<std::vector<Value>> values;
  for (const Family& family : families_) {
    solutions.push_back(family.solution_at(index, left_out));
    values.push_back(add(family, solutions.back(),
                         std::bind_front(&Formulation::measure, family.points[index].formulation)));
  }
  values.erase(values.begin());
  for (const auto& [first, second, weight, measure] : points_[index].formulation->blends(values))
    add(families_[1 + first],
        Solution::exponential(solutions[1 + first].u + weight * solutions[1 + second].u,
                              {0, problem.omega()}),
        measure);
  return attempt;
}

std::optional<Attempt> ReducedModel::interpolate(int index) const {
  const int last = count_of(points_) - 1;
  if (last < 2 * measured_intervals) return std::nullopt;
  std::vector<int> nodes;
  for (int i = 0; i <= measured_intervals; ++i) nodes.push_back(i * last / measured_intervals);
  std::stable_sort(nodes.begin(), nodes.end(),
                   [&](int a, int b) { return std::abs(a - index) < std::abs(b - index); });
  nodes.resize(stencil + 2);
  // The polynomial is in the index, so the parameter must itself be smooth in that: a range, not any list.
  const double parameter =
      polynomial_at(index, nodes, stencil, [&](int node) { return points_[node].parameter; }).real();
  const double step = points_[std::max(index, 1)].parameter - points_[std::max(index, 1) - 1].parameter;
  if (std::abs(parameter - points_[index].parameter) > greatest_misplacement * step) return std::nullopt;
  const std::vector<Complex> weights = polynomial_weights(index, nodes, stencil);
  double misfit = bent_.misfit(index, std::span(nodes).first(stencil), weights);
  for (int i = 0; i < stencil; ++i) misfit += std::abs(weights[i]) * misfits()[nodes[i]];
  if (!(greatest_gain * misfit < points_[index].formulation->model().description().accuracy.tolerance))
    return std::nullopt;
  for (const int node : nodes) {
    if (!measured_.contains(node)) measured_[node] = measure(node);
    // A caution that comes or changes between the nodes must be judged at the point itself.
    if (!std::ranges::equal(measured_[node].cautions, measured_[nodes[0]].cautions, {}, &Caution::text,
                            &Caution::text) ||
        !have_same_values(measured_[node].estimates, measured_[nodes[0]].estimates))
      return std::nullopt;
  }

  Attempt attempt = with_fields(index);
  attempt.estimates = measured_[nodes[0]].estimates;
  attempt.cautions = measured_[nodes[0]].cautions;
  const double misplacement = std::abs(parameter - points_[index].parameter) /
                              std::abs(points_[nodes[1]].parameter - points_[nodes[0]].parameter);
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i) {
    const auto value_at = [&](int node) { return measured_[node].estimates[i].reported.value; };
    const Complex value = polynomial_at(index, nodes, stencil, value_at);
    attempt.estimates[i].reported.value = value;
    attempt.estimates[i].step_error = misplacement * std::abs(value_at(nodes[1]) - value_at(nodes[0])) +
                                      error_from_misfit(attempt.estimates[i], misfit);
    for (const int other : {stencil - 2, stencil - 1, stencil + 1, stencil + 2})
      attempt.estimates[i].step_error +=
          margin * std::abs(value - polynomial_at(index, nodes, other, value_at));
  }
  return attempt;
}

}  // namespace eddy2d
