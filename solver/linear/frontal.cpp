#include "linear/frontal.h"

#include <Eigen/LU>

#include "linear/panel.h"

namespace eddy2d {
namespace {

using Front = Dissection::Front;

/// The bounds on a pivot over its entry in the matrix. Beyond them, rounding could cost half of the digits.
constexpr double least_pivot = 1e-8;
constexpr double greatest_pivot = 1e5;
/// More lumped unknowns than this are better left to a sparse method.
constexpr int most_pivoted = 1500;

template <class Scalar>
class Frontal final : public Factorisation {
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

 public:
  Frontal(std::shared_ptr<const Dissection> dissection, Scalar s) : plan_(std::move(dissection)), s_(s) {}

  /// Returns false at a pivot that is not safe.
  bool factorise(const Pencil& pencil) {
    symmetric_ = pencil.is_symmetric();
    lay_out_panels();
    Workspace work{std::vector<int>(plan_->unknowns.count()), std::vector<Scalar>(plan_->unknowns.count()),
                   Matrix(largest_, largest_)};
    auto panel = panels_.begin();
    for (const Front& front : plan_->fronts) {
      const Slab<Scalar> matrix{work.matrix.data(), front.size()};
      assemble(front, pencil.blocks, matrix, work);
      for (int done = 0; done < front.pivots; done += panel++->width)
        panel->eliminate(matrix.from(done, done), work.scratch);
      for (int rank = front.first; rank < front.first + front.pivots; ++rank) {
        const double ratio = std::norm(times(inverse_pivots_[rank], work.diagonal[rank]));
        if (!(ratio < 1 / square(least_pivot) && ratio > 1 / square(greatest_pivot))) return false;
      }
      if (&front == &plan_->fronts.back()) return factorise_rest(matrix.from(front.pivots, front.pivots));
      work.waiting.push_back(&front);
      for (int j = front.pivots; j < front.size(); ++j)
        work.stack.insert(work.stack.end(), &matrix(symmetric_ ? j : front.pivots, j),
                          matrix.from(0, j + 1).data);
    }
    return false;
  }

  [[nodiscard]] int size() const override { return count_of(plan_->rank_of_entry); }
  [[nodiscard]] int iterations() const override { return 0; }

  [[nodiscard]] Vectors solve(const Vectors& loads, Transpose transpose) const override {
    constexpr bool is_real = std::is_same_v<Scalar, double>;
    const int count = static_cast<int>(loads.cols());
    const bool is_split = is_real && !loads.imag().isZero(0);
    const std::vector<int>& ranks = plan_->rank_of_entry;
    Matrix values = Matrix::Zero(is_split ? 2 * count : count, plan_->unknowns.count());
    for (int entry = 0; entry < size(); ++entry) {
      for (int k = 0; k < count && ranks[entry] != none; ++k) {
        if constexpr (is_real) {
          values(k, ranks[entry]) += loads(entry, k).real();
          if (is_split) values(count + k, ranks[entry]) += loads(entry, k).imag();
        } else {
          values(k, ranks[entry]) += loads(entry, k);
        }
      }
    }
    auto pivoted = values.rightCols(rest_.rows());
    if (transpose == Transpose::no) pivoted *= circuit_scales_.asDiagonal();
    substitute(values, transpose);
    if (transpose == Transpose::yes) pivoted *= circuit_scales_.asDiagonal();
    Vectors solution(size(), count);
    for (int entry = 0; entry < size(); ++entry) {
      for (int k = 0; k < count; ++k) {
        solution(entry, k) = ranks[entry] == none ? Scalar() : values(k, ranks[entry]);
        if (is_split && ranks[entry] != none)
          solution(entry, k).imag(std::real(values(count + k, ranks[entry])));
      }
    }
    return solution;
  }

 private:
  struct Workspace {
    std::vector<int> row_of_rank;  ///< in the front at hand
    std::vector<Scalar> diagonal;
    Matrix matrix;
    std::vector<Scalar> scratch{};
    std::vector<const Front*> waiting{};  ///< for their parents
    std::vector<Scalar> stack{};          ///< what those leave, by columns
    std::vector<int> child_rows{};
    std::vector<std::pair<int, int>> rows{};  ///< of a block, each with its row in the front
  };

  void lay_out_panels() {
    inverse_pivots_.resize(plan_->unknowns.count());
    Eigen::Index total = 0;
    for (const Front& front : plan_->fronts) {
      largest_ = std::max(largest_, front.size());
      for (int done = 0; done < front.pivots; done += panels_.back().width) {
        const int size = front.size() - done;
        panels_.push_back({size, panel_width(size, front.pivots - done), nullptr, nullptr,
                           &inverse_pivots_[front.first + done]});
        total += (symmetric_ ? 1 : 2) * size * panels_.back().width;
      }
    }
    factors_.resize(total);
    Scalar* next = factors_.data();
    for (Panel<Scalar>& panel : panels_) {
      panel.lower = next;
      panel.upper = symmetric_ ? next : next + panel.size * panel.width;
      next = panel.upper + panel.size * panel.width;
    }
  }

  void assemble(const Front& front, std::span<const Block> blocks, Slab<Scalar> matrix,
                Workspace& work) const {
    for (int j = 0; j < front.size(); ++j) {
      work.row_of_rank[j < front.pivots ? front.first + j : front.border[j - front.pivots]] = j;
      std::fill(&matrix(symmetric_ ? j : 0, j), matrix.from(0, j + 1).data, Scalar());
    }
    for (const int block : front.blocks) add_block(blocks[block], matrix, work);
    for (int child = 0; child < front.children; ++child) {
      const std::vector<int>& border = work.waiting.back()->border;
      work.waiting.pop_back();
      work.child_rows.clear();
      for (const int rank : border) work.child_rows.push_back(work.row_of_rank[rank]);
      const std::size_t size = border.size();
      const std::size_t start = work.stack.size() - (symmetric_ ? size * (size + 1) / 2 : size * size);
      const Scalar* value = work.stack.data() + start;
      for (std::size_t j = 0; j < size; ++j) {
        Scalar* const column = &matrix(0, work.child_rows[j]);
        for (std::size_t i = symmetric_ ? j : 0; i < size; ++i) column[work.child_rows[i]] += *value++;
      }
      work.stack.resize(start);
    }
  }

  void add_block(const Block& block, Slab<Scalar> matrix, Workspace& work) const {
    work.rows.clear();
    const int first_pivoted = plan_->unknowns.count() - count_of(plan_->fronts.back().border);
    bool has_pivoted = false;
    for (int i = 0; i < count_of(block.entries); ++i) {
      const int rank = plan_->rank_of_entry[block.entries[i]];
      if (rank == none) continue;
      work.rows.emplace_back(i, work.row_of_rank[rank]);
      has_pivoted = has_pivoted || rank >= first_pivoted;
      if (block.stiffness.size() > 0) work.diagonal[rank] += block.stiffness(i, i);
      if (block.mass.size() > 0) work.diagonal[rank] += s_ * block.mass(i, i);
    }
    // In the order of the front, each column's part of the lower half is one run.
    std::sort(work.rows.begin(), work.rows.end(), [](auto a, auto b) { return a.second < b.second; });
    const auto add_part = [&](const Eigen::MatrixXd& part, auto factor) {
      auto top = work.rows.begin();
      for (const auto& [j, column] : work.rows) {
        while (symmetric_ && top->second < column) ++top;
        for (auto row = top; row != work.rows.end(); ++row)
          matrix(row->second, column) += factor(row->first) * part(row->first, j);
      }
    };
    const auto scale = [&](int i) { return scale_of_entry(block.entries[i]); };
    if (has_pivoted) {
      if (block.stiffness.size() > 0) add_part(block.stiffness, scale);
      if (block.mass.size() > 0) add_part(block.mass, [&](int i) { return times(s_, scale(i)); });
    } else {
      if (block.stiffness.size() > 0) add_part(block.stiffness, [](int /*i*/) { return 1.0; });
      if (block.mass.size() > 0) add_part(block.mass, [s = s_](int /*i*/) { return s; });
    }
  }

  [[nodiscard]] Scalar scale_of_entry(int entry) const {
    return row_scale(plan_->unknowns.kinds[plan_->unknowns.of_entry[entry]], s_);
  }

  bool factorise_rest(Slab<Scalar> left) {
    const int count = count_of(plan_->fronts.back().border);
    Matrix rest(count, count);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i < count; ++i) rest(i, j) = symmetric_ && i < j ? left(j, i) : left(i, j);
    }
    // The units of the rows and columns differ, and must not decide the pivots.
    row_scales_.setOnes(count);
    column_scales_.setOnes(count);
    for (int sweep = 0; sweep < 8 && count > 0; ++sweep) {
      const Eigen::MatrixXd sizes = rest.cwiseAbs();
      const Eigen::VectorXd of_rows = sizes.rowwise().maxCoeff().cwiseSqrt().cwiseInverse();
      const Eigen::VectorXd of_columns = sizes.colwise().maxCoeff().cwiseSqrt().cwiseInverse();
      rest = of_rows.asDiagonal() * rest * of_columns.asDiagonal();
      row_scales_.array() *= of_rows.array();
      column_scales_.array() *= of_columns.array();
    }
    rest_.compute(rest);
    const int first = plan_->unknowns.count() - count;
    circuit_scales_.setOnes(count);
    for (int entry = 0; entry < size(); ++entry) {
      const int rank = plan_->rank_of_entry[entry];
      if (rank >= first) circuit_scales_[rank - first] = scale_of_entry(entry);
    }
    return rest_.matrixLU().allFinite() && (rest_.matrixLU().diagonal().array() != Scalar()).all();
  }

  /// `values` has a row for each right-hand side, and a column for each rank.
  void substitute(Matrix& values, Transpose transpose) const {
    const int count = static_cast<int>(values.rows());
    Matrix local(count, largest_ + widest_panel);
    const Slab<Scalar> all{values.data(), count};
    const Slab<Scalar> own{local.data(), count};
    const Slab<Scalar> scratch = own.from(0, largest_);
    const auto with_border = [&](const Front& front, const auto& action) {
      Scalar* in_front = own.from(0, front.pivots).data;
      for (const int rank : front.border) {
        for (int k = 0; k < count; ++k) action(all(k, rank), *in_front++);
      }
    };
    const auto gather = [&](const Front& front) {
      std::copy_n(all.from(0, front.first).data, count * front.pivots, own.data);
      with_border(front, [](const Scalar& global, Scalar& in_front) { in_front = global; });
    };
    auto panel = panels_.begin();
    for (const Front& front : plan_->fronts) {
      gather(front);
      for (int done = 0; done < front.pivots; done += panel++->width)
        panel->forward(own.from(0, done), count, transpose, scratch);
      std::copy_n(own.data, count * front.pivots, all.from(0, front.first).data);
      with_border(front, [](Scalar& global, const Scalar& in_front) { global = in_front; });
    }

    const bool turned = transpose == Transpose::yes;
    Matrix rest =
        (turned ? column_scales_ : row_scales_).asDiagonal() * values.rightCols(rest_.rows()).transpose();
    rest = turned ? Matrix(rest_.transpose().solve(rest)) : Matrix(rest_.solve(rest));
    values.rightCols(rest_.rows()) =
        ((turned ? row_scales_ : column_scales_).asDiagonal() * rest).transpose();

    for (int index = count_of(plan_->fronts) - 1; index >= 0; --index) {
      const Front& front = plan_->fronts[index];
      gather(front);
      for (int left = front.pivots; left > 0;) {
        left -= (--panel)->width;
        panel->backward(own.from(0, left), count, transpose, scratch);
      }
      std::copy_n(own.data, count * front.pivots, all.from(0, front.first).data);
    }
  }

  std::shared_ptr<const Dissection> plan_;
  Scalar s_;
  bool symmetric_ = false;
  int largest_ = 0;  ///< of the fronts
  Eigen::VectorX<Scalar> factors_;
  std::vector<Scalar> inverse_pivots_;
  std::vector<Panel<Scalar>> panels_;
  Eigen::PartialPivLU<Matrix> rest_;
  Eigen::VectorXd row_scales_;  ///< of `rest_`
  Eigen::VectorXd column_scales_;
  Eigen::VectorX<Scalar> circuit_scales_;
};

template <class Scalar>
std::unique_ptr<Factorisation> attempt(const Pencil& pencil, std::shared_ptr<const Dissection> dissection,
                                       Scalar s) {
  auto frontal = std::make_unique<Frontal<Scalar>>(std::move(dissection), s);
  return frontal->factorise(pencil) ? std::move(frontal) : nullptr;
}

}  // namespace

std::unique_ptr<Factorisation> factorise_by_fronts(const Pencil& pencil,
                                                   std::shared_ptr<const Dissection> dissection) {
  if (count_of(dissection->fronts.back().border) > most_pivoted) return nullptr;
  return pencil.s.imag() == 0 ? attempt(pencil, std::move(dissection), pencil.s.real())
                              : attempt(pencil, std::move(dissection), pencil.s);
}

}  // namespace eddy2d
