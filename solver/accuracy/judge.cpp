#include "accuracy/judge.h"

#include <map>
#include <tuple>

namespace eddy2d {
namespace {

struct Sizes {
  double value = 0;
  double error = 0;
  double change = 0;
  double natural = 0;
};

using Family = std::tuple<std::string, std::string, bool>;

Family family_of(const Estimate& estimate) {
  return {estimate.reported.owner, estimate.yardstick.vector, estimate.reported.on_line.has_value()};
}

}  // namespace

std::vector<double> allowed_errors(const std::vector<Estimate>& estimates, double tolerance) {
  std::map<std::tuple<Family, int, int>, Sizes> vectors;
  for (const Estimate& estimate : estimates) {
    const int point = estimate.reported.on_line ? estimate.reported.on_line->point : 0;
    Sizes& sizes = vectors[{family_of(estimate), estimate.instant, point}];
    sizes = {std::hypot(sizes.value, std::abs(estimate.reported.value)),
             std::hypot(sizes.error, estimate.error + estimate.step_error),
             std::hypot(sizes.change, estimate.change + estimate.step_error),
             std::max(sizes.natural, estimate.yardstick.natural_size)};
  }
  std::map<Family, Sizes> families;
  for (const auto& [key, sizes] : vectors) {
    Sizes& most = families[std::get<Family>(key)];
    most = {std::max(most.value, sizes.value), std::max(most.error, sizes.error),
            std::max(most.change, sizes.change), std::max(most.natural, sizes.natural)};
  }
  // An error bar errs on the large side: a value inside it whose leading digits two orders agree on is no
  // zero.
  const auto is_zero = [&](const Family& family) {
    const auto [value, error, change, natural] = families[family];
    return value <= std::min(std::max(error, 0.01 * tolerance * natural), 100 * change) ||
           value <= negligible_share * natural;
  };
  std::vector<double> allowed;
  allowed.reserve(estimates.size());
  for (const Estimate& estimate : estimates) {
    const Family family = family_of(estimate);
    const Sizes sizes = families[family];
    const bool is_infinite = !estimate.yardstick.divisor.empty() &&
                             is_zero({estimate.reported.owner, estimate.yardstick.divisor, false});
    allowed.push_back(
        is_infinite ? infinity
                    : tolerance * (is_zero(family) ? std::max(sizes.natural, sizes.value) : sizes.value));
  }
  return allowed;
}

}  // namespace eddy2d
