#include "analyses/reduced_model.h"

#include "accuracy/goal_errors.h"
#include "analyses/solved_fields.h"
#include "analyses/steady.h"

namespace eddy2d {
namespace {

constexpr int measured_intervals = 32;
constexpr int stencil = 8;
/// The error is judged by one or two nodes more and fewer, which near a sharp feature change little.
constexpr double margin = 3;

/// The polynomial through the first `count` nodes.
Complex polynomial_at(int index, const std::vector<int>& nodes, int count,
                      const std::function<Complex(int)>& value_at) {
  Complex sum;
  for (int i = 0; i < count; ++i) {
    double weight = 1;
    for (int k = 0; k < count; ++k) {
      if (k != i) weight *= static_cast<double>(index - nodes[k]) / (nodes[i] - nodes[k]);
    }
    sum += weight * (value_at(nodes[i]) - value_at(nodes[0]));
  }
  return value_at(nodes[0]) + sum;
}

/// Most points of a long sweep write no fields, and need no solution.
class DeferredFields final : public FieldView {
 public:
  explicit DeferredFields(std::function<SolvedFields()> make) : make_(std::move(make)) {}

  [[nodiscard]] bool has_phasors() const override { return fields().has_phasors(); }
  [[nodiscard]] FormulationKind formulation() const override { return fields().formulation(); }
  [[nodiscard]] int cell_count() const override { return fields().cell_count(); }
  [[nodiscard]] Box bounds() const override { return fields().bounds(); }
  [[nodiscard]] ViewedCell cell(int index) const override { return fields().cell(index); }

 private:
  [[nodiscard]] const SolvedFields& fields() const { return fields_ ? *fields_ : fields_.emplace(make_()); }

  std::function<SolvedFields()> make_;
  mutable std::optional<SolvedFields> fields_;
};

}  // namespace

bool have_same_values(const std::vector<Estimate>& a, const std::vector<Estimate>& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const Estimate& x, const Estimate& y) {
    return x.reported.owner == y.reported.owner && x.reported.quantity == y.reported.quantity;
  });
}

ReducedModel::ReducedModel(Grid grid, const std::vector<SweepPoint>& points)
    : points_(points),
      space_(std::make_shared<const Space>(std::move(grid))),
      layout_(std::make_shared<const Discretisation>(space_, *points.front().formulation)) {}

int ReducedModel::expand(double accuracy, Affinity affinity) {
  affine_ = AffineSweep::make(space_, points_, accuracy, affinity);
  return affine_ ? affine_->factorisation_count() : 0;
}

void ReducedModel::add_snapshot(int index) {
  affine_.reset();
  interpolant_.add(points_[index].parameter, solve_linear_system(space_, *points_[index].formulation));
  measured_.clear();
}

Solution ReducedModel::solution_at(int index, int left_out) const {
  const Problem& problem = points_[index].formulation->model().problem();
  Vector u = affine_ ? affine_->at(index) : interpolant_.at(points_[index].parameter, left_out);
  if (!problem.has_phasors()) u.imag().setZero();
  return Solution::exponential(std::move(u), {0, problem.omega()});
}

Attempt ReducedModel::with_fields(int index) const {
  Attempt attempt;
  attempt.unknowns = layout_->unknowns().count();
  attempt.fields.push_back(std::make_shared<const DeferredFields>([this, index] {
    return SolvedFields(*points_[index].formulation, layout_, solution_at(index, none));
  }));
  return attempt;
}

Attempt ReducedModel::measure(int index, int left_out) const {
  const Formulation& formulation = *points_[index].formulation;
  const Problem& problem = formulation.model().problem();
  const Solution solution = solution_at(index, left_out);
  Meter meter(*layout_, solution, {problem.mean_factor(), {0, problem.omega()}, false});
  const Quantities quantities = formulation.measure(meter);
  Attempt attempt = with_fields(index);
  attempt.estimates = without_errors(quantities.list);
  attempt.cautions = quantities.cautions;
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
  if (std::abs(parameter - points_[index].parameter) > 1e-3 * step) return std::nullopt;
  for (const int node : nodes) {
    if (!measured_.contains(node)) measured_[node] = measure(node);
    if (!measured_[node].cautions.empty() ||
        !have_same_values(measured_[node].estimates, measured_[nodes[0]].estimates))
      return std::nullopt;
  }

  Attempt attempt = with_fields(index);
  attempt.estimates = measured_[nodes[0]].estimates;
  const double misplacement = std::abs(parameter - points_[index].parameter) /
                              std::abs(points_[nodes[1]].parameter - points_[nodes[0]].parameter);
  for (std::size_t i = 0; i < attempt.estimates.size(); ++i) {
    const auto value_at = [&](int node) { return measured_[node].estimates[i].reported.value; };
    const Complex value = polynomial_at(index, nodes, stencil, value_at);
    attempt.estimates[i].reported.value = value;
    attempt.estimates[i].step_error = misplacement * std::abs(value_at(nodes[1]) - value_at(nodes[0]));
    for (const int other : {stencil - 2, stencil - 1, stencil + 1, stencil + 2})
      attempt.estimates[i].step_error +=
          margin * std::abs(value - polynomial_at(index, nodes, other, value_at));
  }
  return attempt;
}

}  // namespace eddy2d
