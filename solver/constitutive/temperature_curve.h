#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "constitutive/bh_curve.h"

namespace eddy2d {

/// In degrees Celsius, as all temperatures are.
inline constexpr double absolute_zero = -273.15;
/// No solid is hotter, so properties are followed no further.
inline constexpr double hottest_temperature = 5000;

struct TemperatureRange {
  double low = absolute_zero;
  double high = hottest_temperature;
};

/// A property as a function of the temperature, in cubic pieces. It is quick, threads may share it, and its
/// integral holds the whole of a narrow peak however a solution passes it.
class TemperatureCurve {
 public:
  using Law = std::function<double(double)>;
  enum class Zero { is_invalid, is_valid };

  /// A constant, whose integral counts from `start`.
  explicit TemperatureCurve(double value = 1, double start = 0);
  /// Follows a law from `start`, where it must be valid, up and down as far as it stays positive. `knots` are
  /// known kinks. Throws std::invalid_argument if the law is too rough to follow.
  TemperatureCurve(const Law& law, std::vector<double> knots, double start, Zero zero = Zero::is_invalid);

  [[nodiscard]] double operator()(double temperature) const { return integral(temperature).slope; }
  /// From the start.
  [[nodiscard]] Tangent integral(double temperature) const { return piece_at(temperature).at(temperature); }
  /// Beyond this the curve holds a positive value, which only serves an iteration to get there and be
  /// refused.
  [[nodiscard]] TemperatureRange valid() const { return valid_; }

 private:
  struct Piece {
    double from = 0;
    double constant = 0;  ///< this and the next three are in powers of the rise above `from`
    double linear = 0;
    double quadratic = 0;
    double cubic = 0;
    double integral = 0;  ///< at `from`

    [[nodiscard]] Tangent at(double temperature) const {
      constexpr double third = 1.0 / 3;
      const double x = temperature - from;
      return {integral + x * (constant + x * (linear / 2 + x * (quadratic * third + x * cubic / 4))),
              constant + x * (linear + x * (quadratic + x * cubic))};
    }
  };

  /// Few bins then hold the start of a piece, so that few temperatures need a search.
  static constexpr double bins_per_kelvin = 4;

  [[nodiscard]] int bin_of(double temperature) const {
    return static_cast<int>((temperature - valid_.low) * bins_per_kelvin);
  }
  [[nodiscard]] const Piece& piece_at(double temperature) const {
    if (pieces_.size() == 1 || !(temperature >= valid_.low)) return pieces_.front();
    if (temperature > valid_.high) return pieces_.back();
    const int bin = bin_of(temperature);
    return *(std::upper_bound(pieces_.begin() + first_in_bin_[bin], pieces_.begin() + first_in_bin_[bin + 1],
                              temperature,
                              [](double value, const Piece& piece) { return value < piece.from; }) -
             1);
  }

  void fit(const Law& law, double from, double to, double least_size);
  void sum_up(double start);

  std::vector<Piece> pieces_;  ///< the first and the last are constant, and have no end
  std::vector<int> first_in_bin_;
  TemperatureRange valid_;
};

}  // namespace eddy2d
