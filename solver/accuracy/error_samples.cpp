// The error of a value is the sum over the cells of a(e, z), where e is the solution's error and z the
// value's adjoint. A residual r(v) = sum of random multiples of v's highest modes, each as large as e is in
// that cell, moves the value by r(z). So one solve with it samples the error of every value at once, and no
// adjoint is needed (small-sample statistical estimation: Kenney and Laub, SIAM J. Sci. Comput. 15, 1994).
//
// Errors need not be independent from cell to cell. So each residual also holds the solution's own highest
// modes, with one random sign for all smooth cells of a surface, and one for all its singular cells.
//
// The source perturbs data of known size along random orthonormal directions, and bounds the chance of a poor
// estimate. Here the signs are random, and the sizes are extrapolated from the surpluses by a model of our
// own. So that bound does not carry over.

#include "accuracy/error_samples.h"

#include "accuracy/corners.h"
#include "base/invariant.h"
#include "base/random_bits.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

using Samples = std::array<Complex, sample_count>;
static_assert(4 * sample_count <= 64, "one random word gives a mode its four signs in every sample");

/// Two orders are too few to show a fall by more than this from one to the next, or by less than that.
/// Empirical.
constexpr double fastest_fall = 0.05;
constexpr double slowest_fall = 0.7;

/// That of a crack's tip. Only corners between unlike materials or conditions are stronger.
constexpr double strong_exponent = 0.5;
/// Where the highest order has less than this share of the surplus, symmetry has taken that order from the
/// adjoint too. Empirical.
constexpr double symmetry_share = 1e-3;

/// Uses up a bit for each sample.
void add_with_signs(Complex amplitude, std::uint64_t& bits, Samples& samples) {
  if (amplitude == 0.0) return;
  const std::array<Complex, 2> either{amplitude, -amplitude};
  for (Complex& sample : samples) {
    sample += either[bits & 1U];
    bits >>= 1U;
  }
}

/// Two phasors whose squares sum to `square`, and the squares of their sizes to `energy`.
std::array<Complex, 2> axes_of(double energy, Complex square) {
  const double size = std::min(std::abs(square), energy);
  const Complex phase = size > 0 ? std::sqrt(square / std::abs(square)) : 1;
  return {phase * std::sqrt((energy + size) / 2), Complex(0, 1) * phase * std::sqrt((energy - size) / 2)};
}

EDDY2D_WITH_LANES void scatter_add(const CellNodes& nodes, const std::vector<Samples>& local, Vectors& sum) {
  for (int i = 0; i < nodes.local_count && nodes.weights.empty(); ++i)
    add_multiple(1, local[i].data(), &sum(0, nodes.nodes[i]));
  for (const CellNodes::Weight& w : nodes.weights)
    add_multiple(w.weight, local[w.local].data(), &sum(0, nodes.nodes[w.column]));
}

/// The energy of the gradient of an orthonormal mode, of degree `k` along one direction and `m` across it.
double stiffness_of_mode(int k, int m, double along, double across) {
  return along * 4 * (4 * k * k - 1) + across * 2 * (2 * m + 1) * m * (m + 1);
}

struct SampledCell {
  int index;
  int order;
  const CellMetric& metric;
  const Surplus& surplus;
  double remainder;
  Complex rate;
  std::uint64_t group_signs;

  EDDY2D_WITH_LANES void add_direction(bool along_xi, const Vector& values,
                                       std::vector<Samples>& local) const {
    const int width = order + 1;
    const Eigen::MatrixXd& to_modes = legendre_transform(order);
    const auto node = [&](int along, int across) {
      return along_xi ? along + width * across : across + width * along;
    };
    const auto stiffness = [&](int m) {
      return stiffness_of_mode(order, m, along_xi ? metric.xi : metric.eta,
                               along_xi ? metric.eta : metric.xi) +
             metric.value;
    };
    const double mass = std::abs(rate.real() + rate.imag()) * metric.mass;
    std::array<Complex, highest_order + 1> highest{};
    for (int j = 0; j < width; ++j) {
      Complex along;
      for (int i = 0; i < width; ++i) along += to_modes(order, i) * (values[node(i, j)] - values[0]);
      for (int m = 0; m < width; ++m) highest[m] += to_modes(m, j) * along;
    }
    double energy_of_highest = 0;
    for (int m = 0; m < width; ++m) energy_of_highest += (stiffness(m) + mass) * std::norm(highest[m]);
    const double share = along_xi ? surplus.xi_share : 1 - surplus.xi_share;
    const bool is_symmetric = order > 2 && energy_of_highest < symmetry_share * share * surplus.energy();
    const double amplitude = remainder * std::sqrt(is_symmetric ? share * surplus.decay : share);

    const std::array<Complex, 2> of_stiffness = axes_of(surplus.gradient_energy, surplus.gradient_square);
    const std::array<Complex, 2> of_mass =
        axes_of(surplus.value_energy, rate.imag() == 0 ? surplus.value_energy : 0);
    std::array<Samples, highest_order + 1> across;
    std::fill_n(across.begin(), width, Samples{});
    for (int m = 0; m < width; ++m) {
      Samples of_mode{};
      std::uint64_t signs =
          random_bits((std::uint64_t(index) * (highest_order + 1) + m) * 2 + (along_xi ? 1 : 0));
      for (const int axis : {0, 1}) {
        add_with_signs(amplitude * std::sqrt(stiffness(m)) * of_stiffness[axis], signs, of_mode);
        add_with_signs(amplitude * std::sqrt(mass) * of_mass[axis], signs, of_mode);
      }
      signs = group_signs;
      add_with_signs(remainder * times(stiffness(m) + rate * metric.mass, highest[m]), signs, of_mode);
      for (int j = 0; j < width; ++j) add_multiple(to_modes(m, j), of_mode.data(), across[j].data());
    }
    for (int j = 0; j < width; ++j) {
      for (int i = 0; i < width; ++i)
        add_multiple(to_modes(is_symmetric ? order - 1 : order, i), across[j].data(),
                     local[node(i, j)].data());
    }
  }
};

}  // namespace

Remainder remainder_of(const Cell& cell, const Surplus& surplus, const std::vector<double>& exponents) {
  const double exponent = exponent_of(cell, exponents);
  if (is_singular(exponent)) {
    // There the energy of order k goes as k^-(4 exponent + 1). At a strong singularity the comparison with a
    // lower order shows little of that sum, so that this estimate alone must cover it.
    const double sum = cell.order / (4 * exponent);
    return {sum * std::max(1.0, strong_exponent / exponent), sum, true};
  }
  const auto geometric = [](double fall) {
    return 1 / (1 / std::clamp(fall, fastest_fall, slowest_fall) - 1);
  };
  // An adjoint's orders need not fall at all, as for a value at a point.
  return {geometric(std::sqrt(surplus.decay)), geometric(surplus.decay)};
}

std::array<double, lumped_slot> pointwise_errors(int order, const CellMetric& metric, const Surplus& surplus,
                                                 double rate_size) {
  const auto coefficient = [&](double share, double along, double across) {
    const double weight = stiffness_of_mode(order, 0, along, across) + metric.value + rate_size * metric.mass;
    return weight > 0 ? std::sqrt(share * surplus.energy() / weight) : 0;
  };
  const double along_xi = coefficient(surplus.xi_share, metric.xi, metric.eta);
  const double along_eta = coefficient(1 - surplus.xi_share, metric.eta, metric.xi);
  const double slope = std::sqrt(stiffness_of_mode(order + 1, 0, 1, 0));
  return {along_xi + along_eta, slope * along_xi, slope * along_eta};
}

Vectors sample_residuals(const Space& space, const std::vector<CellMetric>& metrics, const Vector& u,
                         const std::vector<Surplus>& surpluses, const std::vector<Remainder>& remainders,
                         Complex rate) {
  EDDY2D_ASSERT(count_of(metrics) == space.cell_count() && surpluses.size() == metrics.size() &&
                    remainders.size() == metrics.size(),
                "each cell has a metric, a surplus and a remainder");
  const auto add_cell = [&](int index, Vectors& sum) {
    if (!(surpluses[index].energy() > 0)) return;
    const Cell& cell = space.grid().cells[index];
    const CellNodes& nodes = space.nodes(index);
    thread_local Vector values;
    thread_local std::vector<Samples> local;
    nodes.gather(u.data(), values);
    local.assign(nodes.local_count, {});
    const auto surface = static_cast<std::uint64_t>(space.grid().coarse->cells[cell.coarse_cell].surface);
    const SampledCell sampled{index,
                              cell.order,
                              metrics[index],
                              surpluses[index],
                              remainders[index].with_adjoint,
                              rate,
                              random_bits(~(remainders[index].is_singular ? 2 * surface + 1 : 2 * surface))};
    for (const bool along_xi : {true, false}) sampled.add_direction(along_xi, values, local);
    scatter_add(nodes, local, sum);
  };
  return threads::sum_items(space.cell_count(), blocks_per_thread,
                            Vectors(Vectors::Zero(sample_count, u.size())), add_cell);
}

}  // namespace eddy2d
