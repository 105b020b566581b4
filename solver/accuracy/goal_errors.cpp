#include "accuracy/goal_errors.h"

#include "accuracy/corners.h"
#include "fem/tails.h"

namespace eddy2d {
namespace {

constexpr int adjoints_at_once = 16;

std::vector<Tail> tails_of(const SolvedSystem& system, const Complex* values) {
  const Space& space = system.discretisation.space();
  std::vector<Tail> tails(space.cell_count());
  Vector local;
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    const CellMetric& metric = system.metrics[cell];
    if (metric.xi + metric.eta == 0) continue;
    space.nodes(cell).gather(values, local);
    tails[cell] = tail_of(local, space.grid().cells[cell].order, metric, system.rate_size);
  }
  return tails;
}

/// The most that the energy product of two tails can be. For its real part alone the phases count: the
/// small resistance of a good inductor is then not charged with the error of its large reactance.
double bound_on_product(const Tail& a, const Tail& b, bool real_part_only) {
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

/// The orders beyond the highest hold more than it does where they fall off slowly, as at a corner.
double beyond_highest_order(const Cell& cell, double decay, const std::vector<double>& exponents) {
  const double exponent = exponent_of(cell, exponents);
  const double geometric = std::min(decay, 0.7) / (1 - std::min(decay, 0.7));
  return std::max(1.0, is_singular(exponent) ? cell.order / (4 * exponent) : geometric);
}

void add_cell_errors(const SolvedSystem& system, const std::vector<Tail>& primal,
                     const std::vector<Tail>& adjoint, const Measure& measure,
                     const std::vector<Sensitivity>& sensitivities, const std::vector<double>& exponents,
                     Estimate& estimate) {
  std::vector<double> second_order(primal.size(), 0);
  for (const auto& [integral, factor] : measure.terms) {
    for (const auto& [cell, size] : sensitivities[integral].second_order)
      second_order[cell] += std::abs(factor) * size;
  }
  std::vector<double> errors(primal.size());
  auto cells = std::make_shared<std::vector<CellError>>(primal.size());
  for (std::size_t i = 0; i < primal.size(); ++i) {
    const double first_order = bound_on_product(primal[i], adjoint[i], measure.is_real_part);
    if (first_order + second_order[i] == 0 || primal[i].energy() == 0) continue;
    const Tail& partner = first_order > second_order[i] ? adjoint[i] : primal[i];
    const double decay = std::sqrt(primal[i].decay * partner.decay);
    errors[i] = beyond_highest_order(system.discretisation.space().grid().cells[i], decay, exponents) *
                (first_order + second_order[i]);
    estimate.error += errors[i];
    (*cells)[i] = {0, static_cast<float>((primal[i].xi_share + partner.xi_share) / 2),
                   static_cast<float>(decay)};
  }
  for (std::size_t i = 0; i < primal.size() && estimate.error > 0; ++i)
    (*cells)[i].error = static_cast<float>(errors[i] / estimate.error);
  estimate.cells = std::move(cells);
}

}  // namespace

std::vector<Estimate> without_errors(const std::vector<Quantity>& quantities) {
  std::vector<Estimate> estimates;
  estimates.reserve(quantities.size());
  for (const Quantity& quantity : quantities)
    estimates.push_back({quantity.reported, quantity.yardstick, 0, 0, nullptr});
  return estimates;
}

std::vector<Estimate> estimate_errors(const SolvedSystem& system, const std::vector<Quantity>& quantities,
                                      const std::vector<Sensitivity>& sensitivities,
                                      const std::vector<double>& exponents) {
  std::vector<Estimate> estimates = without_errors(quantities);
  std::vector<int> sensitive;
  for (int i = 0; i < count_of(quantities); ++i) {
    const auto responds = [&](const Measure::Term& term) {
      return !sensitivities[term.integral].gradient.empty();
    };
    const std::vector<Measure::Term>& terms = quantities[i].measure.terms;
    if (std::any_of(terms.begin(), terms.end(), responds)) sensitive.push_back(i);
  }
  const std::vector<Tail> primal = tails_of(system, system.u.data());
  for (int first = 0; first < count_of(sensitive); first += adjoints_at_once) {
    const int count = std::min(adjoints_at_once, count_of(sensitive) - first);
    Vectors loads = Vectors::Zero(system.u.size(), count);
    for (int k = 0; k < count; ++k) {
      for (const auto& [integral, factor] : quantities[sensitive[first + k]].measure.terms) {
        for (const auto& [entry, slope] : sensitivities[integral].gradient) loads(entry, k) += factor * slope;
      }
    }
    const Vectors adjoints = system.factorisation.solve(loads, Transpose::yes);
    for (int k = 0; k < count; ++k) {
      const int index = sensitive[first + k];
      add_cell_errors(system, primal, tails_of(system, adjoints.col(k).data()), quantities[index].measure,
                      sensitivities, exponents, estimates[index]);
    }
  }
  return estimates;
}

}  // namespace eddy2d
