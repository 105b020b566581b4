#include "fem/tails.h"

#include <Eigen/LU>
#include <map>

namespace eddy2d {
namespace {

/// From nodal values along a line to coefficients of the orthonormal Legendre polynomials on [0, 1].
struct Transforms {
  Eigen::MatrixXd value;
  Eigen::MatrixXd derivative;
  Eigen::MatrixXd highest;  ///< nodal to nodal: the bubble that carries the highest order
};

const Transforms& transforms(int order) {
  thread_local std::map<int, Transforms> all;
  Transforms& made = all[order];
  if (made.value.size() > 0) return made;
  const std::vector<double>& nodes = element(CellKind::quadrilateral, order).line_nodes;
  const auto norm = [](int k) { return std::sqrt(2.0 * k + 1); };
  Eigen::MatrixXd at_nodes(order + 1, order + 1);
  Eigen::MatrixXd differentiate = Eigen::MatrixXd::Zero(order + 1, order + 1);
  for (int k = 0; k <= order; ++k) {
    for (int i = 0; i <= order; ++i)
      at_nodes(i, k) = norm(k) * std::legendre(k, std::clamp(2 * nodes[i] - 1, -1.0, 1.0));
    for (int i = k - 1; i >= 0; i -= 2) differentiate(i, k) = 2 * norm(i) * norm(k);
  }
  made.value = at_nodes.inverse();
  made.derivative = differentiate * made.value;
  const int lower = std::max(order - 2, 0);
  made.highest =
      (at_nodes.col(order) - norm(order) / norm(lower) * at_nodes.col(lower)) * made.value.row(order);
  return made;
}

struct Shell {
  double gradient = 0;
  Complex square;
  double value = 0;

  [[nodiscard]] double energy() const { return gradient + value; }
};

using Line = std::array<Complex, highest_order + 1>;

/// The energy of the modes of degree `k` along one direction. Strides pick that direction in `local`.
Shell shell_of(const Vector& local, const Transforms& to, int k, std::array<int, 2> stride,
               const CellMetric& weights) {
  const int width = static_cast<int>(to.value.rows());
  Line values{};
  Line slopes{};
  for (int j = 0; j < width; ++j) {
    for (int i = 0; i < width; ++i) {
      const Complex nodal = local[i * stride[0] + j * stride[1]] - local[0];
      values[j] += to.value(k, i) * nodal;
      slopes[j] += to.derivative(k - 1, i) * nodal;
    }
  }
  Shell shell;
  for (int mode = 0; mode < width; ++mode) {
    Complex value;
    Complex along;
    Complex across;
    for (int j = 0; j < width; ++j) {
      value += to.value(mode, j) * values[j];
      along += to.value(mode, j) * slopes[j];
      across += to.derivative(mode, j) * values[j];
    }
    shell.gradient += weights.xi * std::norm(along) + weights.eta * std::norm(across);
    shell.square += weights.xi * along * along + weights.eta * across * across;
    shell.value += weights.value * std::norm(value);
  }
  return shell;
}

Tail tail_along(const Vector& local, int order, std::array<int, 2> stride, const CellMetric& weights) {
  const Transforms& to = transforms(order);
  const Shell top = shell_of(local, to, order, stride, weights);
  const Shell second = shell_of(local, to, order - 1, stride, weights);
  const double pair = top.energy() + second.energy();
  if (!(pair > 0)) return {};
  if (order == 2)
    return {top.gradient, top.square, top.value, 0, std::min(1.0, top.energy() / second.energy())};
  // Pairs of orders, because a symmetric field lacks every other one.
  const double decay =
      std::min(1.0, pair / (second.energy() + shell_of(local, to, order - 2, stride, weights).energy()));
  const double scale = std::max(top.energy(), decay * second.energy()) / pair;
  return {scale * (top.gradient + second.gradient), scale * (top.square + second.square),
          scale * (top.value + second.value), 0, decay};
}

Tail tail_of(const Vector& local, int order, const CellMetric& metric, double rate_size) {
  const double value = metric.value + rate_size * metric.mass;
  const Tail xi = tail_along(local, order, {1, order + 1}, {metric.xi, metric.eta, value, 0});
  const Tail eta = tail_along(local, order, {order + 1, 1}, {metric.eta, metric.xi, value, 0});
  const double energy = xi.energy() + eta.energy();
  if (!(energy > 0)) return {};
  const double share = xi.energy() / energy;
  return {xi.gradient_energy + eta.gradient_energy, xi.gradient_square + eta.gradient_square,
          xi.value_energy + eta.value_energy, share, std::lerp(eta.decay, xi.decay, share)};
}

}  // namespace

void Tail::add(const Tail& other, double weight) {
  const double more = weight * other.energy();
  if (!(more > 0)) return;
  const double share = more / (energy() + more);
  *this = {gradient_energy + weight * other.gradient_energy, gradient_square + weight * other.gradient_square,
           value_energy + weight * other.value_energy, std::lerp(xi_share, other.xi_share, share),
           std::lerp(decay, other.decay, share)};
}

std::vector<Tail> tails_of(const Space& space, const std::vector<CellMetric>& metrics, const Complex* values,
                           double rate_size) {
  std::vector<Tail> tails(space.cell_count());
  Vector local;
  for (int cell = 0; cell < space.cell_count(); ++cell) {
    if (metrics[cell].xi + metrics[cell].eta == 0) continue;
    space.nodes(cell).gather(values, local);
    tails[cell] = tail_of(local, space.grid().cells[cell].order, metrics[cell], rate_size);
  }
  return tails;
}

Vector highest_order_part(const Vector& local, int order) {
  const Eigen::MatrixXd& highest = transforms(order).highest;
  const Eigen::MatrixXcd nodal =
      Eigen::Map<const Eigen::MatrixXcd>(local.data(), order + 1, order + 1).array() - local[0];
  const Eigen::MatrixXcd along_xi = highest.lazyProduct(nodal);
  const Eigen::MatrixXcd rest = nodal - along_xi;
  const Eigen::MatrixXcd part = along_xi + rest.lazyProduct(highest.transpose());
  return Eigen::Map<const Vector>(part.data(), part.size());
}

}  // namespace eddy2d
