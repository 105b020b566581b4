#pragma once

#include <functional>
#include <vector>

#include "fem/field.h"
#include "mesh/locator.h"
#include "quantities/measure.h"

namespace eddy2d {

class Discretisation;
struct Patch;
struct Solution;

/// Takes the integrands of several integrals at one site. An integral holds terms of one of these kinds only.
class Integrands {
 public:
  void add(int index, double factor, const Field& a) {
    sums_[index].value += weight_ * factor * a.value;
    if (with_slopes_) add_slope(sums_[index], weight_ * factor, a);
  }
  /// The time average of a product.
  void add_mean(int index, double factor, const Field& a, const Field& b) {
    Sum& sum = sums_[index];
    const double scale = weight_ * mean_factor_ * factor;
    sum.is_mean = true;
    sum.value += scale * (a.value.real() * b.value.real() + a.value.imag() * b.value.imag());
    if (with_slopes_) add_product_slopes(sum, scale, a, b);
  }
  void add_mean(int index, double factor, const Field2& a, const Field2& b) {
    add_mean(index, factor, a.x, b.x);
    add_mean(index, factor, a.y, b.y);
  }
  /// The phasor of a product's part at twice the frequency.
  void add_ripple(int index, double factor, const Field& a, const Field& b) {
    const double scale = weight_ * mean_factor_ * factor;
    sums_[index].value += scale * times(a.value, b.value);
    if (with_slopes_) add_product_slopes(sums_[index], scale, a, b);
  }
  /// A term that only sets a scale, so that its error is of no interest.
  void add_plain(int index, double value) { sums_[index].value += weight_ * value; }

 private:
  friend class Meter;
  struct Sum {
    Complex value;
    std::array<Complex, slot_count> slope{};
    Complex of_tail;
    bool is_mean = false;
  };

  void add_slope(Sum& sum, Complex factor, const Field& a) const;
  void add_product_slopes(Sum& sum, double scale, const Field& a, const Field& b) const;
  [[nodiscard]] Complex tail_of(const Field& a) const;

  std::vector<Sum> sums_;
  double weight_ = 1;
  double mean_factor_ = 1;
  bool with_slopes_ = false;
  std::array<Complex, slot_count> tail_{};
};

/// How an integral responds to an error in the solution.
struct Sensitivity {
  /// The first derivative, by entry. Entries may repeat.
  std::vector<std::pair<int, Complex>> gradient;
  /// By cell: the integral of the solution's highest order alone, which the first derivative misses.
  std::vector<std::pair<int, double>> second_order;
};

/// Computes integrals and point values of one solution.
class Meter {
 public:
  using Density = std::function<void(const Site&, const State&, Integrands&)>;

  struct Settings {
    double mean_factor = 1;
    Complex rate_per_value;  ///< j omega
    bool with_sensitivities = false;
  };

  Meter(const Discretisation& discretisation, const Solution& solution, Settings settings)
      : discretisation_(discretisation), solution_(solution), settings_(settings) {}

  std::vector<Measure> over_cells(int count, const std::function<bool(int coarse_cell)>& wanted,
                                  const Density& density);
  std::vector<Measure> over_sides(int count,
                                  const std::function<bool(int coarse_edge, int coarse_cell)>& wanted,
                                  const Density& density);
  std::vector<Measure> at(int count, const CoarsePoint& point, const Density& density);
  Measure lumped(int index);
  Measure lumped_rate(int index);

  [[nodiscard]] double time() const;
  [[nodiscard]] bool sources_are_on() const;
  [[nodiscard]] const std::vector<Sensitivity>& sensitivities() const { return sensitivities_; }

 private:
  std::vector<Measure> start(int count);
  [[nodiscard]] std::vector<Measure> finish(std::vector<Measure> measures) const;
  void add_patch(const Patch& patch, const Density& density, std::vector<Measure>& measures);

  const Discretisation& discretisation_;
  const Solution& solution_;
  Settings settings_;
  std::vector<Sensitivity> sensitivities_;
  std::vector<State> states_;
};

}  // namespace eddy2d
