// For A = K + j omega M, the eigenvalues of (K + omega M)^-1 A lie on the segment from 1 to j, whatever the
// mesh, the frequency and the materials. So multigrid on that real matrix preconditions GMRES on the complex
// one. The lumped unknowns are eliminated within the preconditioner.

#include "linear/iterative/iterative_solver.h"

#include <Eigen/LU>

#include "linear/iterative/gmres.h"
#include "linear/iterative/multigrid.h"
#include "system/ranks.h"

namespace eddy2d {
namespace {

/// About what a basis in single precision can give.
constexpr double cycle_reduction = 1e-6;
/// Enough for a whole solve on a mesh of low order, which takes under 30 iterations.
constexpr int restart_length = 36;
/// Twenty times that: the preconditioner has then failed.
constexpr int most_iterations = 600;
/// Added to the preconditioner's diagonal, as a share: well above rounding, and below any true stiffness.
constexpr double diagonal_shift = 1e-11;

template <class Scalar>
class IterativeSolver final : public SparseSolver<Scalar> {
  using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
  using Sparse = Eigen::SparseMatrix<Scalar, Eigen::RowMajor>;
  /// The basis takes most of the memory, and half the digits are enough for the reduction asked.
  using Short = std::conditional_t<std::is_same_v<Scalar, double>, float, std::complex<float>>;

 public:
  explicit IterativeSolver(Triplets<Scalar> triplets)
      : border_(triplets.border),
        inner_(triplets.size - triplets.border),
        symmetric_(triplets.symmetric),
        nodes_(triplets.distribution),
        own_(nodes_.is_of_team() ? nodes_.own_count() : inner_) {
    assemble(std::move(triplets));
    if (team::any(inner_ > 0)) multigrid_ = std::make_unique<Multigrid>(real_surrogate(), nodes_);
    eliminate_border(Transpose::no);
    if (!symmetric_) eliminate_border(Transpose::yes);
  }

  void solve(Scalar* vectors, int count, Transpose transpose) const override {
    Eigen::Map<Matrix> all(vectors, border_ + inner_, count);
    for (int k = 0; k < count; ++k)
      all.col(k) = gmres(added_up(all.col(k)), symmetric_ ? Transpose::no : transpose);
  }

  [[nodiscard]] int iterations() const override { return iterations_; }

 private:
  struct Border {
    Matrix response;  ///< of the inner unknowns to each lumped one
    Matrix rows;      ///< the lumped equations, transposed
    Eigen::PartialPivLU<Matrix> reduced;
    Eigen::VectorXd weights;  ///< a lumped value, whatever its unit, counts as the field that it drives
  };

  void assemble(Triplets<Scalar> triplets) {
    struct Entry {
      const Triplets<Scalar>* of;
      std::size_t index;
      [[nodiscard]] int row() const { return of->rows[index] - 1; }
      [[nodiscard]] int col() const { return of->columns[index] - 1; }
      [[nodiscard]] Scalar value() const { return of->values[index]; }
      const Entry* operator->() const { return this; }
      void operator++() { ++index; }
      bool operator==(const Entry&) const = default;
    };
    matrix_.resize(triplets.size, triplets.size);
    matrix_.setFromTriplets(Entry{&triplets, 0}, Entry{&triplets, triplets.values.size()});
  }

  /// Motion is left out, and a trace more on the diagonal keeps a floating potential from making it singular.
  [[nodiscard]] SparseRows real_surrogate() const {
    SparseRows half = matrix_.bottomRightCorner(inner_, inner_).unaryExpr([](Scalar z) {
      return std::real(z) + std::imag(z);
    });
    for (int row = 0; row < inner_; ++row) {
      for (SparseRows::InnerIterator entry(half, row); entry; ++entry)
        entry.valueRef() *= entry.col() == row ? (1 + diagonal_shift) / 2 : symmetric_ ? 1 : 0.5;
    }
    return half + SparseRows(half.transpose());
  }

  [[nodiscard]] Vector times(const Vector& x, Transpose transpose) const {
    const bool along_rows = symmetric_ || transpose == Transpose::no;
    const bool along_columns = symmetric_ || transpose == Transpose::yes;
    Vector y = Vector::Zero(x.size());
    for (int row = 0; row < x.size(); ++row) {
      Scalar sum = 0;
      for (typename Sparse::InnerIterator entry(matrix_, row); entry; ++entry) {
        if (along_rows) sum += eddy2d::times(entry.value(), x[entry.col()]);
        if (along_columns && !(symmetric_ && entry.col() == row))
          y[entry.col()] += eddy2d::times(entry.value(), x[row]);
      }
      y[row] += sum;
    }
    return added_up(std::move(y));
  }

  [[nodiscard]] Vector added_up(Vector additive) const {
    team::sum(std::span(additive.data(), border_));
    nodes_.add_up_nodes(additive.data() + border_);
    return additive;
  }

  /// Without conjugation, and over the team.
  [[nodiscard]] Matrix products(const Matrix& columns, const Eigen::Ref<const Matrix>& others) const {
    Matrix sums = columns.topRows(own_).transpose() * others.topRows(own_);
    team::sum(std::span(sums.data(), sums.size()));
    return sums;
  }

  [[nodiscard]] Vector cycle(const Vector& x) const {
    if (!multigrid_) return x;
    Eigen::MatrixXd parts(inner_, std::is_same_v<Scalar, double> ? 1 : 2);
    parts.col(0) = x.real();
    if constexpr (!std::is_same_v<Scalar, double>) parts.col(1) = x.imag();
    multigrid_->apply(parts);
    Vector y = parts.col(0).template cast<Scalar>();
    if constexpr (!std::is_same_v<Scalar, double>) y.imag() = parts.col(1);
    return y;
  }

  void eliminate_border(Transpose transpose) {
    if (border_ == 0) return;
    Border& border = borders_[static_cast<int>(transpose)];
    border.response.resize(inner_, border_);
    border.rows.resize(inner_, border_);
    Matrix corner(border_, border_);
    for (int k = 0; k < border_; ++k) {
      const Vector unit = Vector::Unit(border_ + inner_, k);
      const Vector column = times(unit, transpose);
      corner.col(k) = column.head(border_);
      border.response.col(k) = cycle(column.tail(inner_));
      border.rows.col(k) =
          times(unit, transpose == Transpose::yes ? Transpose::no : Transpose::yes).tail(inner_);
    }
    border.reduced.compute(corner - products(border.rows, border.response));
    border.weights = border.response.topRows(own_).colwise().squaredNorm();
    team::sum(std::span(border.weights.data(), border_));
  }

  [[nodiscard]] Vector precondition(const Vector& x, Transpose transpose) const {
    Vector y(x.size());
    y.tail(inner_) = cycle(x.tail(inner_));
    if (border_ == 0) return y;
    const Border& border = borders_[static_cast<int>(transpose)];
    y.head(border_) = border.reduced.solve(x.head(border_) - products(border.rows, y.tail(inner_)));
    y.tail(inner_) -= border.response * y.head(border_);
    return y;
  }

  /// Preconditioned on the left, so that the residual is about the error, and the scale of no equation
  /// matters.
  [[nodiscard]] Vector gmres(const Vector& load, Transpose transpose) const {
    const Eigen::VectorXd& of_lumped = borders_[static_cast<int>(transpose)].weights;
    const auto dot = [&](const auto& a, const Vector& b) -> Scalar {
      return team::total(a.segment(border_, own_).dot(b.segment(border_, own_))) +
             a.head(border_).dot(of_lumped.cwiseProduct(b.head(border_)));
    };
    const auto apply = [&](const Vector& x) { return precondition(times(x, transpose), transpose); };
    Vector residual = precondition(load, transpose);
    const double goal = cycle_reduction * std::sqrt(std::real(dot(residual, residual)));
    Vector x = Vector::Zero(load.size());
    for (int done = 0; done < most_iterations;) {
      const auto cycle = gmres_cycle<Short>(std::move(residual), apply, dot, restart_length, goal);
      for (int i = 0; i < cycle.weights.size(); ++i)
        x += cycle.weights[i] * cycle.basis[i].template cast<Scalar>();
      iterations_ = std::max(iterations_, done += count_of(cycle.basis));
      if (!(cycle.residual > goal)) break;
      residual = precondition(load - times(x, transpose), transpose);
    }
    return x;
  }

  int border_;
  int inner_;
  bool symmetric_;
  Distribution nodes_;
  int own_;        ///< of the inner unknowns
  Sparse matrix_;  ///< this process's part; the lower half if symmetric
  std::unique_ptr<Multigrid> multigrid_;
  std::array<Border, 2> borders_;
  mutable int iterations_ = 0;
};

}  // namespace

template <class Scalar>
std::unique_ptr<SparseSolver<Scalar>> make_iterative_solver(Triplets<Scalar> matrix) {
  return std::make_unique<IterativeSolver<Scalar>>(std::move(matrix));
}

template std::unique_ptr<SparseSolver<double>> make_iterative_solver(Triplets<double>);
template std::unique_ptr<SparseSolver<Complex>> make_iterative_solver(Triplets<Complex>);

}  // namespace eddy2d
