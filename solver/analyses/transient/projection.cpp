// The fields span a rational Krylov space of the sources (Ruhe, Linear Algebra Appl. 58, 1984), with real
// poles spread over the transient's rates. Testing with the same fields, and keeping every lumped unknown
// (Freund's SPRIM, ICCAD 2004), makes the small system a Galerkin method of its own: passive, and with the
// same energy balance. A pole gets more fields until the response near it, on the line Re s = 1 / end, stops
// changing.

#include "analyses/transient/projection.h"

#include "base/invariant.h"
#include "linear/dense/balanced_lu.h"
#include "linear/solvers/factoriser.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The most between neighbouring poles. Each costs a factorisation, and wider gaps cost more fields.
/// Empirical.
constexpr double pole_ratio = 16;
/// An output shows rates up to about this over the time since the sources last changed.
constexpr double visible_rate = 10;
/// The poles run from this over the length of the run, to that many times the fastest visible rate.
/// Empirical.
constexpr double lowest_pole = 2;
constexpr double highest_pole = 4;
/// A pole is tested at these powers of the ratio between poles, which together cover all rates evenly.
constexpr std::array<double, 4> test_powers{-0.5, -0.25, 0.0, 0.25};
/// Beyond those, only the energy that a jump leaves in the thinnest skin matters, and few poles are enough.
constexpr std::array<double, 2> far_poles{1e2, 1e5};
/// A far pole is tested at its own rate, and this many times below it.
constexpr double far_test_ratio = 10;
/// The goal loosens in proportion to a rate beyond the visible ones, but only to this. Empirical.
constexpr double least_accuracy = 0.03;
/// The rate of the long steps by which a march finds its static start, times its length.
constexpr double static_rate = 1e-6;
/// A field that adds less than this share of itself to the space adds only rounding errors.
constexpr double least_novelty = 1e-10;
/// Beyond these, marching on the grid itself is cheaper, or needs less memory. Rough figures: the second is
/// 0.8 GB for each copy of the basis, and the third, summed over the poles, limits their number.
constexpr int most_coordinates = 400;
constexpr double most_basis_entries = 1e8;
constexpr double most_factorised_unknowns = 3e6;

double shortest_visible_time(const Timeline& timeline) {
  double shortest = std::min(timeline.shortest_time, timeline.end());
  auto next = timeline.breaks.begin();
  for (const double time : timeline.output_times) {
    while (next != timeline.breaks.end() && next->after < time) ++next;
    if (next != timeline.breaks.begin()) shortest = std::min(shortest, time - std::prev(next)->before);
  }
  return shortest;
}

class Projector {
 public:
  Projector(const Discretisation& discretisation, std::span<const Block> blocks, const SourceBasis& sources,
            const Problem& problem, ProjectionGoal goal)
      : unknowns_(discretisation.unknowns()),
        blocks_(blocks),
        size_(discretisation.size()),
        samples_(sources.samples()),
        goal_(goal),
        end_(problem.timeline.end()),
        shortest_(shortest_visible_time(problem.timeline)),
        is_free_(VectorXd::Zero(size_)) {
    made_.sources = sources.count();
    made_.first_field = made_.sources + static_cast<int>(std::count_if(
                                            unknowns_.kinds.begin(), unknowns_.kinds.end(),
                                            [](UnknownKind kind) { return kind != UnknownKind::nodal; }));
    place_poles(problem.start != Start::zero || problem.is_periodic());
  }

  std::optional<Projection> run() {
    if (is_too_large(made_.first_field)) return std::nullopt;
    start();
    for (bool is_done = false; !is_done;) {
      if (is_too_large(count())) return std::nullopt;
      for (Pole& pole : poles_) {
        if (!pole.has_converged) advance(pole);
      }
      project_new_fields();
      threads::for_each(count_of(poles_), [&](int index) { test(poles_[index]); });
      is_done =
          std::all_of(poles_.begin(), poles_.end(), [](const Pole& pole) { return pole.has_converged; });
    }
    made_.needed = count();
    for (int round = 0; round < goal_.spare_rounds; ++round) {
      for (Pole& pole : poles_) advance(pole);
    }
    project_new_fields();
    made_.basis = basis_.leftCols(count()).transpose();
    return std::move(made_);
  }

 private:
  struct Pole {
    double rate = 0;
    std::vector<double> frequencies;  ///< at which its response is tested
    std::unique_ptr<Factorisation> factorisation{};
    /// Its latest vectors, one for each source: all entries, and below them the weights of the sources.
    MatrixXd latest{};
    std::vector<Vectors> responses{};
    bool has_converged = false;
  };

  [[nodiscard]] int count() const { return static_cast<int>(made_.mass.rows()); }
  [[nodiscard]] bool is_too_large(int coordinates) const {
    return coordinates > most_coordinates || static_cast<double>(coordinates) * size_ > most_basis_entries;
  }

  void place_poles(bool has_static_part) {
    const double lowest = lowest_pole / end_;
    const double highest = highest_pole * visible_rate / shortest_;
    const int most = std::max(2, static_cast<int>(most_factorised_unknowns / size_) - count_of(far_poles));
    const int count =
        std::min(most, 1 + static_cast<int>(std::ceil(std::log(highest / lowest) / std::log(pole_ratio))));
    const double ratio = std::pow(highest / lowest, 1.0 / (count - 1));
    for (int i = 0; i < count; ++i) {
      Pole& pole = poles_.emplace_back(Pole{lowest * std::pow(ratio, i), {}});
      for (const double step : test_powers) pole.frequencies.push_back(pole.rate * std::pow(ratio, step));
    }
    for (const double beyond : far_poles)
      poles_.push_back({beyond * highest, {beyond * highest / far_test_ratio, beyond * highest}});
    if (has_static_part) poles_.push_back({static_rate / end_, {}});
  }

  [[nodiscard]] static MatrixXd solve(const Pole& pole, const MatrixXd& loads) {
    return pole.factorisation->solve(loads.cast<Complex>(), Transpose::no).real();
  }

  void start() {
    const int sources = made_.sources;
    MatrixXd given = MatrixXd::Zero(size_, made_.first_field);
    given.leftCols(sources) = samples_.prescribed;
    for (int entry = 0; entry < size_; ++entry) {
      const int unknown = unknowns_.of_entry[entry];
      if (unknown == none) continue;
      EDDY2D_ASSERT(
          (unknowns_.kinds[unknown] != UnknownKind::nodal) == (sources + unknown < made_.first_field),
          "the lumped unknowns are numbered first");
      (unknowns_.kinds[unknown] == UnknownKind::nodal ? is_free_[entry] : given(entry, sources + unknown)) =
          1;
    }
    extend(given);
    Factoriser factorise;
    for (Pole& pole : poles_) {
      pole.factorisation = factorise(blocks_, unknowns_, pole.rate);
      MatrixXd first(size_ + sources, sources);
      first << samples_.prescribed -
                   solve(pole, flows_.leftCols(sources) + pole.rate * storages_.leftCols(sources)),
          MatrixXd::Identity(sources, sources);
      add_fields(first, pole.latest);
    }
    project_new_fields();
    free_multipliers();
    project_new_fields();
    threads::for_each(count_of(poles_), [&](int index) { test(poles_[index]); });
  }

  /// All these fields meet the constraints, which would leave a constraint's multiplier undetermined. So each
  /// gets the field that breaks it.
  void free_multipliers() {
    for (int index = made_.sources; index < made_.first_field; ++index) {
      if (made_.stiffness(index, index) != 0 || made_.mass(index, index) != 0) continue;
      const VectorXd field = is_free_.cwiseProduct(solve(poles_.front(), basis_.col(index)).col(0));
      waiting_.push_back(field);
    }
  }

  void advance(Pole& pole) {
    if (pole.latest.cols() == 0) return;
    const MatrixXd stored = multiply(blocks_, &Block::mass, pole.latest.topRows(size_)) +
                            samples_.storage * pole.latest.bottomRows(made_.sources);
    MatrixXd next = MatrixXd::Zero(pole.latest.rows(), pole.latest.cols());
    next.topRows(size_) = solve(pole, stored);
    add_fields(next, pole.latest);
  }

  /// Only the free nodes count in a product, and the other parts of a vector are carried along. Returns
  /// false, for a vector that is nothing new.
  bool orthonormalise(const Eigen::Ref<const MatrixXd>& known, Eigen::Ref<VectorXd> vector) const {
    VectorXd field = is_free_.cwiseProduct(vector.head(size_));
    const double at_first = field.norm();
    // Gram-Schmidt twice: the second pass removes what rounding left of the first.
    for (int repeat = 0; repeat < 2 && known.cols() > 0; ++repeat) {
      const VectorXd along = known.topRows(size_).transpose() * field;
      vector.noalias() -= known * along;
      field = is_free_.cwiseProduct(vector.head(size_));
    }
    if (!(field.norm() > least_novelty * at_first)) return false;
    vector /= field.norm();
    return true;
  }

  void add_fields(const MatrixXd& vectors, MatrixXd& added) {
    const int before = krylov_count_;
    make_room(krylov_, size_ + made_.sources, before + static_cast<int>(vectors.cols()));
    for (int i = 0; i < vectors.cols(); ++i) {
      krylov_.col(krylov_count_) = vectors.col(i);
      if (orthonormalise(krylov_.leftCols(krylov_count_), krylov_.col(krylov_count_))) ++krylov_count_;
    }
    added = krylov_.middleCols(before, krylov_count_ - before);
  }

  void project_new_fields() {
    for (; projected_count_ < krylov_count_; ++projected_count_)
      waiting_.emplace_back(is_free_.cwiseProduct(krylov_.col(projected_count_).head(size_)));
    has_other_fields_ = has_other_fields_ || count() + count_of(waiting_) > made_.first_field + krylov_count_;
    make_room(basis_, size_, count() + count_of(waiting_));
    int end = count();
    for (const VectorXd& field : std::exchange(waiting_, {})) {
      basis_.col(end) = field;
      if (!has_other_fields_ ||
          orthonormalise(basis_.middleCols(made_.first_field, end - made_.first_field), basis_.col(end)))
        ++end;
    }
    extend(basis_.middleCols(count(), end - count()));
  }

  static void make_room(MatrixXd& matrix, int rows, int columns) {
    /// So that a tall matrix is not copied for each new column.
    constexpr int spare = 16;
    if (matrix.cols() < columns || matrix.rows() != rows) matrix.conservativeResize(rows, columns + spare);
  }

  void extend(const MatrixXd& columns) {
    const int before = count();
    const int more = static_cast<int>(columns.cols());
    if (more == 0) return;
    make_room(basis_, size_, before + more);
    basis_.middleCols(before, more) = columns;
    const auto add = [&](MatrixXd Block::*part, const MatrixXd& of_sources, MatrixXd& products,
                         MatrixXd& small) {
      make_room(products, size_, before + more);
      products.middleCols(before, more) = multiply(blocks_, part, columns);
      if (before == 0) products.leftCols(made_.sources) += of_sources;
      small.conservativeResize(before + more, before + more);
      small.rightCols(more) = basis_.leftCols(before + more).transpose() * products.middleCols(before, more);
      small.bottomLeftCorner(more, before) = columns.transpose() * products.leftCols(before);
      small.topRows(made_.sources).setZero();
    };
    add(&Block::stiffness, samples_.flow, flows_, made_.stiffness);
    add(&Block::mass, samples_.storage, storages_, made_.mass);
  }

  /// Compares the fields of the small system's responses with those before the pole's latest vectors.
  void test(Pole& pole) const {
    if (pole.has_converged) return;
    const int unknowns = count() - made_.sources;
    const int fields = count() - made_.first_field;
    const MatrixXd mass = made_.mass.bottomRightCorner(fields, fields);
    const auto stored = [&](const Vectors& y) {
      const MatrixXd real = y.real();
      const MatrixXd imaginary = y.imag();
      return std::abs(real.cwiseProduct(mass * real).sum() + imaginary.cwiseProduct(mass * imaginary).sum());
    };
    const bool is_first = pole.responses.empty();
    pole.responses.resize(std::max(count_of(pole.frequencies), 1));
    pole.has_converged = !is_first;
    for (std::size_t i = 0; i < pole.frequencies.size() && fields > 0; ++i) {
      const Vectors whole =
          made_.stiffness.cast<Complex>() + Complex(1 / end_, pole.frequencies[i]) * made_.mass;
      const Vectors response = BalancedLu<Complex>(whole.bottomRightCorner(unknowns, unknowns))
                                   .solve(whole.bottomLeftCorner(unknowns, made_.sources))
                                   .bottomRows(fields);
      Vectors change = response;
      if (!is_first) change.topRows(pole.responses[i].rows()) -= pole.responses[i];
      const double allowed = std::min(
          goal_.accuracy * std::max(1.0, pole.frequencies[i] * shortest_ / visible_rate), least_accuracy);
      const bool is_small =
          change.norm() <= allowed * response.norm() && stored(change) <= square(allowed) * stored(response);
      pole.has_converged = pole.has_converged && (is_small || pole.latest.cols() == 0);
      pole.responses[i] = response;
    }
  }

  const Unknowns& unknowns_;
  std::span<const Block> blocks_;
  int size_;
  SourceBasis::Samples samples_;
  ProjectionGoal goal_;
  double end_;
  double shortest_;
  VectorXd is_free_;  ///< 1 for a node that is an unknown of its own
  std::vector<Pole> poles_;
  MatrixXd krylov_;
  int krylov_count_ = 0;
  int projected_count_ = 0;
  std::vector<VectorXd> waiting_;
  bool has_other_fields_ = false;  ///< than those of the Krylov space, which are orthonormal already
  MatrixXd basis_;                 ///< a column for each coordinate
  MatrixXd flows_;                 ///< K and M times those
  MatrixXd storages_;
  Projection made_;
};

}  // namespace

std::optional<Projection> project(const Discretisation& discretisation, std::span<const Block> blocks,
                                  const SourceBasis& sources, const Problem& problem, ProjectionGoal goal) {
  if (sources.count() == 0) return std::nullopt;
  return Projector(discretisation, blocks, sources, problem, goal).run();
}

}  // namespace eddy2d
