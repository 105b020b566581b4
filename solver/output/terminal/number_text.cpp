#include "output/terminal/number_text.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

/// Rounding must not take a power of ten into the decade below, nor raise an error's one digit.
constexpr double exponent_rounding = 1e-12;
constexpr double digit_rounding = 1e-9;
/// Numbers from 0.001 to below a million read well without an exponent.
constexpr int least_plain_exponent = -3;
constexpr int greatest_plain_exponent = 5;
/// After the first digit of a value that has no error to round it by.
constexpr int further_digits = 6;
/// Beyond those that a tolerance asks for.
constexpr int spare_digits = 4;

int exponent_of(double x) { return static_cast<int>(std::floor(std::log10(x) + exponent_rounding)); }

/// `x` down to the digit worth 10^last, in the notation that suits a number of `size`.
std::string digits(double x, double size, int last) {
  if (size == 0) return "0";
  const int first = std::max(exponent_of(size), last);
  if (first >= least_plain_exponent && first <= greatest_plain_exponent && last <= 0)
    return fmt::format("{:.{}f}", x, -last);
  return fmt::format("{:.{}f}e{}", x / std::pow(10.0, first), first - last, first);
}

}  // namespace

RoundedValue rounded(const Value& value, int most_digits) {
  const double size = std::abs(value.value);
  const double error = value.error.value_or(0);
  if (size == 0 && error == 0) return {"0", value.error ? "0" : ""};
  int last = error > 0 ? exponent_of(error) : exponent_of(size) - further_digits;
  if (size > 0) last = std::max(last, exponent_of(size) + 1 - most_digits);
  const double step = std::pow(10.0, last);
  const auto snap = [&](double x) { return std::round(x / step) * step + 0.0; };
  const Complex shown(snap(value.value.real()), snap(value.value.imag()));
  const double largest = std::max(std::abs(shown.real()), std::abs(shown.imag()));

  RoundedValue text{digits(shown.real(), largest, last), ""};
  if (value.is_complex && largest > 0) {
    text.value += (shown.imag() < 0 ? " - j" : " + j") + digits(std::abs(shown.imag()), largest, last);
  }
  if (value.error) {
    const double covered = error + std::abs(shown - value.value);
    if (covered == 0) return {text.value, "0"};
    const int first = exponent_of(covered);
    const int digit = static_cast<int>(std::ceil(covered / std::pow(10.0, first) - digit_rounding));
    text.error = digit == 10 ? fmt::format("1e{}", first + 1) : fmt::format("{}e{}", digit, first);
  }
  return text;
}

std::string with_error_bar(const Value& value, int most_digits) {
  const RoundedValue text = rounded(value, most_digits);
  return text.value + (text.error.empty() ? "" : " ± " + text.error) + (value.meets_tolerance ? "" : " !");
}

int digits_worth_showing(double tolerance) { return spare_digits - exponent_of(tolerance); }

}  // namespace eddy2d
