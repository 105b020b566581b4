#include "accuracy/goal_errors.h"

#include <map>
#include <optional>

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

/// The factor of each integral that depends on an unknown.
using Load = std::map<int, Complex>;

/// Quantities whose loads are multiples of one, such as all that follow from a winding's voltage.
struct SharedAdjoint {
  Load load;
  std::vector<std::pair<int, Complex>> multiples;  ///< by quantity
};

std::optional<Complex> ratio_of(const Load& a, const Load& b) {
  if (a.size() != b.size()) return std::nullopt;
  const Complex ratio = a.empty() ? 0 : a.begin()->second / b.begin()->second;
  const auto matches = [&](const auto& x, const auto& y) {
    return x.first == y.first && std::abs(x.second - ratio * y.second) <= 1e-14 * std::abs(x.second);
  };
  return std::equal(a.begin(), a.end(), b.begin(), matches) ? std::optional(ratio) : std::nullopt;
}

std::vector<SharedAdjoint> adjoints_for(const std::vector<Quantity>& quantities,
                                        const std::vector<Sensitivity>& sensitivities,
                                        const Unknowns& unknowns) {
  // Lines have thousands of quantities, and multiples are reported close together.
  constexpr int look_back = 100;
  const auto is_unknown = [&](const auto& slope) { return unknowns.of_entry[slope.first] != none; };
  std::vector<SharedAdjoint> adjoints;
  for (int index = 0; index < count_of(quantities); ++index) {
    Load load;
    bool responds = false;
    for (const auto& [integral, factor] : quantities[index].measure.terms) {
      const auto& gradient = sensitivities[integral].gradient;
      responds = responds || !gradient.empty();
      if (std::any_of(gradient.begin(), gradient.end(), is_unknown)) load[integral] += factor;
    }
    if (!responds) continue;
    std::optional<Complex> ratio;
    int known = std::max(0, count_of(adjoints) - look_back);
    while (known < count_of(adjoints) && !(ratio = ratio_of(load, adjoints[known].load))) ++known;
    if (!ratio) adjoints.push_back({std::move(load), {}});
    adjoints[known].multiples.emplace_back(index, ratio.value_or(1));
  }
  return adjoints;
}

std::vector<Tail> scaled(std::vector<Tail> tails, Complex factor) {
  for (Tail& tail : tails) {
    tail.gradient_energy *= std::norm(factor);
    tail.value_energy *= std::norm(factor);
    tail.gradient_square *= factor * factor;
  }
  return tails;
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
  const Space& space = system.discretisation.space();
  const std::vector<SharedAdjoint> shared =
      adjoints_for(quantities, sensitivities, system.discretisation.unknowns());
  const auto estimate = [&](int index, const std::vector<Tail>& adjoint) {
    const Measure& measure = quantities[index].measure;
    std::vector<double> second_order(system.tails.size(), 0);
    for (const auto& [integral, factor] : measure.terms) {
      for (const auto& [cell, size] : sensitivities[integral].second_order)
        second_order[cell] += std::abs(factor) * size;
    }
    CellErrors errors =
        products_of(space, system.tails, adjoint, second_order, measure.is_real_part, exponents);
    estimates[index].error = errors.sum;
    estimates[index].cells = std::move(errors.cells);
  };
  for (int first = 0; first < count_of(shared); first += adjoints_at_once) {
    const int count = std::min(adjoints_at_once, count_of(shared) - first);
    Vectors loads = Vectors::Zero(system.factorisation.size(), count);
    for (int k = 0; k < count; ++k) {
      for (const auto& [integral, factor] : shared[first + k].load) {
        for (const auto& [entry, slope] : sensitivities[integral].gradient) loads(entry, k) += factor * slope;
      }
    }
    const Vectors adjoints = system.factorisation.solve(loads, Transpose::yes);
    for (int k = 0; k < count; ++k) {
      const std::vector<Tail> tails =
          tails_of(space, system.metrics, adjoints.col(k).data(), system.rate_size);
      for (const auto& [index, factor] : shared[first + k].multiples) estimate(index, scaled(tails, factor));
    }
  }
  return estimates;
}

}  // namespace eddy2d
