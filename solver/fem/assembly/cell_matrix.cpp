// A quadrilateral's matrix is integrated along one direction at a time (sum factorisation: Orszag, J. Comput.
// Phys. 37, 1980), which costs p^5 and not p^6.

#include "fem/assembly/cell_matrix.h"

#include <cblas.h>

#include <map>

#include "linear/dense/dense_product.h"

namespace eddy2d {
namespace {

/// The square of a relative difference that rounding alone can make.
constexpr double squared_rounding = 1e-28;

/// The products of two shape functions along a line, or of their derivatives, at its quadrature points: a row
/// for each pair of functions, and a group of columns for each of the four choices of derivative.
const Eigen::MatrixXd& products_along_line(int order) {
  thread_local std::map<int, Eigen::MatrixXd> all;
  Eigen::MatrixXd& products = all[order];
  if (products.size() > 0) return products;
  const Rule& rule = element(CellKind::quadrilateral, order).side_rules[0];
  const int points = count_of(rule.points);
  const int width = order + 1;
  products.resize(width * width, 4 * points);
  for (int column = 0; column < 4 * points; ++column) {
    const int q = column % points;
    const int choice = column / points;
    for (int pair = 0; pair < width * width; ++pair) {
      products(pair, column) = (*rule.basis)(choice / 2 * points + q, pair % width) *
                               (*rule.basis)(choice % 2 * points + q, pair / width);
    }
  }
  return products;
}

void integrate_by_directions(int order, const Coefficients& coefficients,
                             Eigen::Map<Eigen::MatrixXd>& local) {
  const Eigen::MatrixXd& products = products_along_line(order);
  const int width = order + 1;
  const int pairs = width * width;
  const int points = static_cast<int>(products.cols()) / 4;
  thread_local std::vector<double> scratch;
  scratch.assign(pairs * (4 * points + pairs), 0);
  double* const along_xi = scratch.data();
  double* const whole = along_xi + pairs * 4 * points;
  int choices = 0;
  for (int test = 0; test < lumped_slot; ++test) {
    for (int slot = 0; slot < lumped_slot; ++slot) {
      if (coefficients.of(test, slot) == nullptr) continue;
      const auto choice = [&](int derivative) {
        return (test == derivative ? 2 : 0) + (slot == derivative ? 1 : 0);
      };
      multiply({pairs, points, points}, {&products(0, choice(xi_slot) * points), pairs},
               {coefficients.of(test, slot), points}, Transpose::no, Update::add,
               {along_xi + choice(eta_slot) * points * pairs, pairs});
      choices = std::max(choices, choice(eta_slot) + 1);
    }
  }
  if (choices > 0) {
    multiply({pairs, pairs, choices * points}, {along_xi, pairs}, {products.data(), pairs}, Transpose::yes,
             Update::assign, {whole, pairs});
  }
  const double* value = whole;
  for (int column = 0; column < pairs; column += width) {
    for (int row = 0; row < pairs; row += width) {
      for (int j = 0; j < width; ++j) {
        for (int i = 0; i < width; ++i) local(row + i, column + j) = *value++;
      }
    }
  }
}

void integrate_by_sites(const Patch& patch, const Coefficients& coefficients,
                        Eigen::Map<Eigen::MatrixXd>& local) {
  const int count = count_of(patch.sites);
  const Eigen::MatrixXd& basis = *patch.basis;
  thread_local Eigen::MatrixXd tested;
  tested.setZero(basis.rows(), basis.cols());
  for (int test = 0; test < lumped_slot; ++test) {
    for (int slot = 0; slot < lumped_slot; ++slot) {
      const double* const coefficient = coefficients.of(test, slot);
      for (int node = 0; node < basis.cols() && coefficient != nullptr; ++node) {
        for (int q = 0; q < count; ++q)
          tested(test * count + q, node) += coefficient[q] * basis(slot * count + q, node);
      }
    }
  }
  const int nodes = static_cast<int>(basis.cols());
  cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, nodes, nodes, 3 * count, 1, basis.data(), 3 * count,
              tested.data(), 3 * count, 0, local.data(), static_cast<int>(local.rows()));
}

void integrate_border(const Patch& patch, const Coefficients& coefficients,
                      Eigen::Map<Eigen::MatrixXd>& local) {
  const int count = count_of(patch.sites);
  const int nodes = static_cast<int>(patch.basis->cols());
  local.row(nodes).setZero();
  local.col(nodes).setZero();
  const auto add = [&](int slot, const double* coefficient, double* to, int stride) {
    if (coefficient == nullptr) return;
    multiply({1, nodes, count}, {coefficient, 1}, {&(*patch.basis)(slot * count, 0), 3 * count},
             Transpose::no, Update::add, {to, stride});
  };
  for (int slot = 0; slot < lumped_slot; ++slot) {
    add(slot, coefficients.of(slot, lumped_slot), &local(0, nodes), 1);
    add(slot, coefficients.of(lumped_slot, slot), &local(nodes, 0), nodes + 1);
  }
  const double* const own = coefficients.of(lumped_slot, lumped_slot);
  for (int q = 0; q < count && own != nullptr; ++q) local(nodes, nodes) += own[q];
}

/// From the cell's own nodes to those of the space, in both rows and columns.
void constrain(const CellNodes& nodes, const Eigen::Map<Eigen::MatrixXd>& local, Eigen::MatrixXd& matrix) {
  const Eigen::Index further = local.cols() - nodes.local_count;
  const Eigen::Index size = count_of(nodes.nodes) + further;
  thread_local std::vector<double> scratch;
  scratch.assign(local.rows() * size, 0);
  Eigen::Map<Eigen::MatrixXd> half(scratch.data(), local.rows(), size);
  for (const CellNodes::Weight& w : nodes.weights) half.col(w.column) += w.weight * local.col(w.local);
  half.rightCols(further) = local.rightCols(further);
  matrix.setZero(size, size);
  for (Eigen::Index j = 0; j < size; ++j) {
    for (const CellNodes::Weight& w : nodes.weights) matrix(w.column, j) += w.weight * half(w.local, j);
  }
  matrix.bottomRows(further) = half.bottomRows(further);
}

}  // namespace

void Coefficients::reset(int sites) {
  sites_ = sites;
  is_used_ = {};
  values_.resize(std::max(count_of(values_), FormTerms::size * FormTerms::size * sites));
}

double* Coefficients::add(int test_slot, int slot) {
  is_used_[test_slot][slot] = true;
  return &values_[(test_slot * FormTerms::size + slot) * sites_];
}

double Coefficients::size(int test_slot, int slot) const {
  const double* const values = of(test_slot, slot);
  double sum = 0;
  for (int q = 0; q < sites_ && values != nullptr; ++q) sum += std::abs(values[q]);
  return sum;
}

bool Coefficients::is_symmetric() const {
  for (int test = 0; test < lumped_slot; ++test) {
    for (int slot = 0; slot < test; ++slot) {
      if (is_used_[test][slot] != is_used_[slot][test]) return false;
      if (!is_used_[test][slot]) continue;
      if (!is_used_[test][test] || !is_used_[slot][slot]) return false;
      for (int q = 0; q < sites_; ++q) {
        if (square(of(test, slot)[q] - of(slot, test)[q]) >
            squared_rounding * std::abs(of(test, test)[q] * of(slot, slot)[q]))
          return false;
      }
    }
  }
  return true;
}

void integrate(const Space& space, const Patch& patch, const Coefficients& coefficients, bool has_lumped,
               Eigen::MatrixXd& matrix) {
  if (coefficients.empty()) return matrix.resize(0, 0);
  const Cell& cell = space.grid().cells[patch.cell];
  const CellNodes& nodes = space.nodes(patch.cell);
  const int size = nodes.local_count + (has_lumped ? 1 : 0);
  thread_local std::vector<double> scratch;
  scratch.resize(std::max(count_of(scratch), size * size));
  if (nodes.weights.empty()) matrix.resize(size, size);
  Eigen::Map<Eigen::MatrixXd> local(nodes.weights.empty() ? matrix.data() : scratch.data(), size, size);
  if (patch.is_whole_cell && cell.kind == CellKind::quadrilateral) {
    integrate_by_directions(cell.order, coefficients, local);
  } else {
    integrate_by_sites(patch, coefficients, local);
  }
  if (has_lumped) integrate_border(patch, coefficients, local);
  if (!nodes.weights.empty()) constrain(nodes, local, matrix);
}

// A polynomial of order p varies about p times faster than its cell, and is about p times larger on a side.
void CellMetric::add_flow(const Coefficients& flow, int order, bool is_on_side) {
  xi += flow.size(xi_slot, xi_slot);
  eta += flow.size(eta_slot, eta_slot);
  value +=
      (is_on_side ? order : 1) * (flow.size(value_slot, value_slot) +
                                  order * (flow.size(value_slot, xi_slot) + flow.size(value_slot, eta_slot)));
}

void CellMetric::add_storage(const Coefficients& storage, int order, bool is_on_side) {
  mass += (is_on_side ? order : 1) *
          (storage.size(value_slot, value_slot) +
           square(order) * (storage.size(xi_slot, xi_slot) + storage.size(eta_slot, eta_slot)));
}

}  // namespace eddy2d
