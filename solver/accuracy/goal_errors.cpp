#include "accuracy/goal_errors.h"

#include "accuracy/corners.h"

namespace eddy2d {
namespace {

constexpr int adjoints_at_once = 16;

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

CellErrors products_of(const Space& space, const std::vector<Tail>& primal, const std::vector<Tail>& adjoint,
                       const std::vector<double>& second_order, bool real_part_only,
                       const std::vector<double>& exponents) {
  std::vector<double> errors(primal.size());
  auto cells = std::make_shared<std::vector<CellError>>(primal.size());
  double sum = 0;
  for (std::size_t i = 0; i < primal.size(); ++i) {
    const double first_order = bound_on_product(primal[i], adjoint[i], real_part_only);
    if (first_order + second_order[i] == 0 || primal[i].energy() == 0) continue;
    const Tail& partner = first_order > second_order[i] ? adjoint[i] : primal[i];
    const double decay = std::sqrt(primal[i].decay * partner.decay);
    errors[i] =
        beyond_highest_order(space.grid().cells[i], decay, exponents) * (first_order + second_order[i]);
    sum += errors[i];
    (*cells)[i] = {0, static_cast<float>((primal[i].xi_share + partner.xi_share) / 2),
                   static_cast<float>(decay)};
  }
  for (std::size_t i = 0; i < primal.size() && sum > 0; ++i)
    (*cells)[i].error = static_cast<float>(errors[i] / sum);
  return {sum, std::move(cells)};
}

}  // namespace

CellErrors cell_errors_of(const Space& space, const std::vector<Tail>& tails,
                          const std::vector<double>& exponents) {
  return products_of(space, tails, tails, std::vector<double>(tails.size(), 0), false, exponents);
}

std::vector<Estimate> without_errors(const std::vector<Quantity>& quantities) {
  std::vector<Estimate> estimates;
  estimates.reserve(quantities.size());
  for (const Quantity& quantity : quantities)
    estimates.push_back({quantity.reported, quantity.yardstick, 0, 0, 0, infinity, nullptr});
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

  for (int first = 0; first < count_of(sensitive); first += adjoints_at_once) {
    const int count = std::min(adjoints_at_once, count_of(sensitive) - first);
    Vectors loads = Vectors::Zero(system.factorisation.size(), count);
    for (int k = 0; k < count; ++k) {
      for (const auto& [integral, factor] : quantities[sensitive[first + k]].measure.terms) {
        for (const auto& [entry, slope] : sensitivities[integral].gradient) loads(entry, k) += factor * slope;
      }
    }
    const Vectors adjoints = system.factorisation.solve(loads, Transpose::yes);
    for (int k = 0; k < count; ++k) {
      const int index = sensitive[first + k];
      const Measure& measure = quantities[index].measure;
      std::vector<double> second_order(system.tails.size(), 0);
      for (const auto& [integral, factor] : measure.terms) {
        for (const auto& [cell, size] : sensitivities[integral].second_order)
          second_order[cell] += std::abs(factor) * size;
      }
      const std::vector<Tail> adjoint =
          tails_of(system.space, system.metrics, adjoints.col(k).data(), system.rate_size);
      CellErrors errors =
          products_of(system.space, system.tails, adjoint, second_order, measure.is_real_part, exponents);
      estimates[index].error = errors.sum;
      estimates[index].cells = std::move(errors.cells);
    }
  }
  return estimates;
}

}  // namespace eddy2d
