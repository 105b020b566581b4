#include "accuracy/goal_errors.h"

#include "accuracy/corners.h"
#include "base/invariant.h"
#include "fem/assembly/nonlocal_terms.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// An estimate is this many times the spread of its samples. Empirical: docs/accuracy.md has the evidence.
constexpr double spread_margin = 2;
/// On fewer cells than this, one cell's luck decides more, and the margin grows by up to that factor.
/// Empirical.
constexpr double many_cells = 600;
constexpr double greatest_widening = 4;
/// Each value of the solution is rounded a few times on its way into a result.
constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();
/// For real parts, and again for complex values. Each costs a solve and a pass over the cells, so further
/// values share the adjoint of a weighted sum.
constexpr int most_adjoints = 8;

/// The most that the energy product of two surpluses can be. For its real part alone the phases count: the
/// small resistance of a good inductor is then not charged with the error of its large reactance.
double bound_on_product(const Surplus& a, const Surplus& b, bool real_part_only) {
  const double of_values = std::sqrt(a.value_energy) * std::sqrt(b.value_energy);
  double share = 1;
  if (real_part_only && a.gradient_energy > 0 && b.gradient_energy > 0) {
    const Complex phase_a = a.gradient_square / a.gradient_energy;
    const Complex phase_b = b.gradient_square / b.gradient_energy;
    const double spread =
        std::sqrt(std::max(0.0, 1 - std::norm(phase_a)) * std::max(0.0, 1 - std::norm(phase_b)));
    share = std::sqrt(std::max(0.0, 1 + (phase_a * phase_b).real() + spread) / 2);
  }
  return share * std::sqrt(a.gradient_energy) * std::sqrt(b.gradient_energy) + of_values;
}

/// What the cell adds to the comparison with one order less, or to the true error where that is more.
CellError product_in(const Cell& cell, const Surplus& primal, const Surplus& adjoint, double second_order,
                     bool real_part_only, const std::vector<double>& exponents) {
  if (primal.energy() == 0) return {};
  const double bound = bound_on_product(primal, adjoint, real_part_only);
  const double along_xi = bound * std::sqrt(primal.xi_share * adjoint.xi_share);
  const double first_order = along_xi + bound * std::sqrt((1 - primal.xi_share) * (1 - adjoint.xi_share));
  const double sum = first_order + second_order;
  if (sum == 0) return {};
  Surplus mean;
  mean.decay = first_order > second_order ? std::sqrt(primal.decay * adjoint.decay) : primal.decay;
  return {sum * std::max(1.0, remainder_of(cell, mean, exponents).with_itself),
          static_cast<float>((along_xi + second_order * primal.xi_share) / sum),
          static_cast<float>(mean.decay)};
}

/// How one integral responds to the errors of the solution.
struct Response {
  Eigen::Matrix<Complex, sample_count, 1> samples = decltype(samples)::Zero();
  Complex to_doubt;
  double gross = 0;  ///< the sum of the squares of all its first-order terms
  Complex second_order;
  double local_squares = 0;  ///< of errors that arise in its own cells, and so need no samples
};

/// What each sample's move of the solution does to an integral.
EDDY2D_WITH_LANES void add_moves(const Sensitivity& sensitivity, const Vectors& moves, Complex* samples) {
  std::array<Complex, sample_count> by_real{};
  std::array<Complex, sample_count> by_imaginary{};
  for (const auto& [entry, slope] : sensitivity.gradient) {
    add_multiple(slope.real(), &moves(0, entry), by_real.data());
    add_multiple(slope.imag(), &moves(0, entry), by_imaginary.data());
  }
  for (int k = 0; k < sample_count; ++k) samples[k] += by_real[k] + times({0, 1}, by_imaginary[k]);
}

}  // namespace

std::vector<CellError> cell_errors_of(const Space& space, const std::vector<Surplus>& surpluses,
                                      const std::vector<double>& exponents) {
  EDDY2D_ASSERT(count_of(surpluses) == space.cell_count(), "each cell has a surplus");
  std::vector<CellError> cells(surpluses.size());
  for (std::size_t i = 0; i < surpluses.size(); ++i)
    cells[i] = product_in(space.grid().cells[i], surpluses[i], surpluses[i], 0, false, exponents);
  return cells;
}

std::vector<Estimate> without_errors(const std::vector<Quantity>& quantities) {
  std::vector<Estimate> estimates;
  estimates.reserve(quantities.size());
  for (const Quantity& quantity : quantities) estimates.push_back({quantity.reported, quantity.error_scale});
  return estimates;
}

GoalErrors::GoalErrors(SolvedSystem system, std::vector<Quantity> quantities,
                       std::vector<Sensitivity> sensitivities, std::vector<double> exponents)
    : system_(std::move(system)),
      quantities_(std::move(quantities)),
      sensitivities_(std::move(sensitivities)),
      exponents_(std::move(exponents)) {}

std::vector<Estimate> GoalErrors::estimate(const Factorisation& factorisation, const Vector& u,
                                           const Vector& doubt) {
  const Space& space = system_.discretisation->space();
  EDDY2D_ASSERT(samples_.empty(), "the errors are estimated once");
  EDDY2D_ASSERT(u.size() == factorisation.size() && (doubt.size() == 0 || doubt.size() == u.size()),
                "the solution, its doubt and the matrix belong to one system");
  std::vector<Remainder> remainders(space.cell_count());
  for (int cell = 0; cell < space.cell_count(); ++cell)
    remainders[cell] = remainder_of(space.grid().cells[cell], system_.surpluses[cell], exponents_);
  Vectors moves = sample_residuals(space, system_.metrics, u, system_.surpluses, remainders, system_.rate);
  factorisation.solve_rows_roughly(moves);

  std::vector<Response> responses(sensitivities_.size());
  threads::for_each(count_of(responses), [&](int integral) {
    Response& response = responses[integral];
    add_moves(sensitivities_[integral], moves, response.samples.data());
    for (const auto& [entry, slope] : sensitivities_[integral].gradient) {
      if (doubt.size() > 0) response.to_doubt += times(slope, doubt[entry]);
      response.gross += std::norm(slope) * std::norm(u[entry]);
    }
    for (const auto& [cell, value] : sensitivities_[integral].second_order) {
      response.second_order += remainders[cell].with_itself * value;
      response.local_squares += std::norm(remainders[cell].with_itself * value);
    }
    // The highest mode may vanish at the very point, while the next one does not.
    const int cell = sensitivities_[integral].cell_of_point;
    if (cell == none) return;
    const auto errors = pointwise_errors(space.grid().cells[cell].order, system_.metrics[cell],
                                         system_.surpluses[cell], std::abs(system_.rate));
    for (int slot = 0; slot < lumped_slot; ++slot)
      response.local_squares += square(remainders[cell].with_adjoint * errors[slot] *
                                       sensitivities_[integral].slopes_at_point[slot]);
  });

  const double margin =
      spread_margin * std::clamp(std::sqrt(many_cells / space.cell_count()), 1.0, greatest_widening);
  std::vector<Estimate> estimates = without_errors(quantities_);
  for (std::size_t i = 0; i < estimates.size(); ++i) {
    const Measure& measure = quantities_[i].measure;
    Response sum;
    for (const auto& [integral, factor] : measure.terms) {
      const Response& part = responses[integral];
      sum.samples += factor * part.samples;
      sum.to_doubt += factor * part.to_doubt;
      sum.gross += std::norm(factor) * part.gross;
      sum.local_squares += std::norm(factor) * (part.local_squares + std::norm(part.second_order));
    }
    if (measure.is_real_part) sum.samples.imag().setZero();
    estimates[i].error = margin * std::sqrt(sum.samples.squaredNorm() / sample_count + sum.local_squares) +
                         rounding * std::sqrt(sum.gross) + quantities_[i].fixed_error;
    if (const NonlocalTerms* nonlocal = system_.discretisation->nonlocal())
      estimates[i].error += nonlocal->accuracy() * std::abs(measure.value);
    estimates[i].step_error = measure.is_real_part ? std::abs(sum.to_doubt.real()) : std::abs(sum.to_doubt);
    estimates[i].depends_on_field = !measure.terms.empty();
    samples_.push_back(sum.samples);
    errors_.push_back(estimates[i].error);
  }
  return estimates;
}

/// Each member counts by how far its error must fall. Also gives the share for the sum.
std::pair<GoalErrors::Combination, Share> GoalErrors::combine(std::span<const int> group,
                                                              std::span<const Share> shares) const {
  EDDY2D_ASSERT(!group.empty(), "an adjoint serves some value");
  Combination sum;
  Samples so_far = Samples::Zero();
  Share weights{0, 0};
  for (const int index : group) {
    // The samples show which values move together, and so must not be subtracted.
    const Complex overlap = samples_[index].dot(so_far);
    const Complex weight =
        (overlap == 0.0 ? 1 : overlap / std::abs(overlap)) / (shares[index].least() * errors_[index]);
    so_far += weight * samples_[index];
    sum.emplace_back(index, weight);
    weights = {weights.of_sum + 1 / shares[index].of_sum, weights.of_squares + 1 / shares[index].of_squares};
  }
  return {std::move(sum), Share{count_of(group) / weights.of_sum, count_of(group) / weights.of_squares}};
}

std::vector<Demand> GoalErrors::locate(const Factorisation& factorisation,
                                       std::span<const Share> shares) const {
  EDDY2D_ASSERT(errors_.size() == quantities_.size(), "errors are estimated before they are located");
  EDDY2D_ASSERT(shares.size() >= quantities_.size(), "each quantity has a share");
  std::vector<Combination> sums;
  std::vector<Demand> demands;
  for (const bool of_real_parts : {false, true}) {
    std::vector<int> failing;
    for (int i = 0; i < count_of(quantities_); ++i) {
      if (shares[i].least() < 1 && errors_[i] > 0 && quantities_[i].measure.is_real_part == of_real_parts)
        failing.push_back(i);
    }
    std::stable_sort(failing.begin(), failing.end(),
                     [&](int a, int b) { return shares[a].least() < shares[b].least(); });
    const int groups = std::min(count_of(failing), most_adjoints);
    for (int group = 0; group < groups; ++group) {
      const auto start = [&](int which) { return failing.begin() + which * count_of(failing) / groups; };
      auto [sum, share] = combine({start(group), start(group + 1)}, shares);
      sums.push_back(std::move(sum));
      demands.push_back({{}, share});
    }
  }
  std::vector<std::vector<CellError>> cells = cell_errors(factorisation, sums);
  for (std::size_t i = 0; i < demands.size(); ++i) demands[i].cells = std::move(cells[i]);
  return demands;
}

std::vector<std::vector<CellError>> GoalErrors::cell_errors(const Factorisation& factorisation,
                                                            const std::vector<Combination>& sums) const {
  if (sums.empty()) return {};
  const Space& space = system_.discretisation->space();
  Vectors loads = Vectors::Zero(factorisation.size(), count_of(sums));
  std::vector<std::vector<double>> second_order(sums.size(), std::vector<double>(space.cell_count(), 0));
  threads::for_each(count_of(sums), [&](int k) {
    for (const auto& [index, weight] : sums[k]) {
      for (const auto& [integral, own_factor] : quantities_[index].measure.terms) {
        const Complex factor = weight * own_factor;
        for (const auto& [entry, slope] : sensitivities_[integral].gradient)
          loads(entry, k) += times(factor, slope);
        for (const auto& [cell, value] : sensitivities_[integral].second_order)
          second_order[k][cell] += std::sqrt(std::norm(times(factor, value)));
      }
    }
  });
  const Vectors adjoints = factorisation.solve_roughly(loads, Transpose::yes);
  std::vector<std::vector<CellError>> errors(sums.size(), std::vector<CellError>(space.cell_count()));
  for (int k = 0; k < count_of(sums); ++k) {
    const std::vector<Surplus> surpluses =
        surpluses_of(space, system_.metrics, adjoints.col(k).data(), std::abs(system_.rate));
    const bool is_real_part = quantities_[sums[k].front().first].measure.is_real_part;
    for (int cell = 0; cell < space.cell_count(); ++cell) {
      errors[k][cell] = product_in(space.grid().cells[cell], system_.surpluses[cell], surpluses[cell],
                                   second_order[k][cell], is_real_part, exponents_);
    }
  }
  return errors;
}

}  // namespace eddy2d
