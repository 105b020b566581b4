// Solves (K + s M) x = b by the multifrontal method (Duff and Reid, ACM Trans. Math. Softw. 9, 1983): L D U,
// or L D L^T if the matrix is symmetric, also where it is complex. Unlike the source, it neither chooses nor
// delays pivots among the nodes. It checks each against its entry in the matrix, and gives up at a poor one.
// The lumped unknowns and one node come last, with partial pivoting, so the blocks among those need no
// symmetry.

#include "linear/direct/frontal.h"

#include <atomic>

#include "base/invariant.h"
#include "linear/dense/balanced_lu.h"
#include "linear/direct/panel.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

using Front = Dissection::Front;

/// The bounds on a pivot over its entry in the matrix. Cancellation down to the first costs half of the
/// digits, and growth up to the second a third.
constexpr double least_pivot = 1e-8;
constexpr double greatest_pivot = 1e5;
/// They make one dense matrix, at a cubic cost. More lumped unknowns than this are better left to a sparse
/// method.
constexpr int most_pivoted = 1500;

/// Some of the fronts, with all their ancestors.
enum class Renewal { last, varying, varying_and_rate, everything };

bool is_in(Renewal part, const Front& front) {
  if (part == Renewal::last) return front.parent == none;
  return part == Renewal::everything || front.varies ||
         (part == Renewal::varying_and_rate && front.depends_on_rate);
}

template <class Scalar>
class Frontal final : public Factorisation {
  using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

 public:
  Frontal(std::shared_ptr<const Dissection> dissection, Scalar s) : plan_(std::move(dissection)), s_(s) {}

  /// Returns false at a pivot that is not safe.
  bool factorise(const Pencil& pencil) {
    symmetric_ = pencil.is_symmetric(Pencil::Extent::beside_lumped);
    lay_out_panels();
    if (plan_->fronts.back().varies) kept_.resize(plan_->fronts.size());
    return eliminate_all(pencil, Renewal::everything);
  }

  bool renew(const Pencil& pencil) override {
    if (kept_.empty() || (pencil.s.imag() == 0) != is_real ||
        pencil.is_symmetric(Pencil::Extent::beside_lumped) != symmetric_)
      return false;
    const Renewal renewal = pencil.s != s_               ? Renewal::varying_and_rate
                            : pencil.keeps_placed_blocks ? Renewal::last
                                                         : Renewal::varying;
    if constexpr (is_real)
      s_ = pencil.s.real();
    else
      s_ = pencil.s;
    return eliminate_all(pencil, renewal);
  }

  [[nodiscard]] Vectors solve(const Vectors& loads, Transpose transpose) const override {
    Vectors solutions = loads;
    solve_in(solutions.transpose(), transpose, Renewal::everything);
    return solutions;
  }
  void solve_rows_roughly(Vectors& loads) const override {
    solve_in(loads, Transpose::no, Renewal::everything);
  }
  [[nodiscard]] Vector solve_where_varying(const Vector& load) const override {
    Vector solution = load;
    solve_in(solution.transpose(), Transpose::no, kept_.empty() ? Renewal::everything : Renewal::varying);
    return solution;
  }
  [[nodiscard]] int size() const override { return count_of(plan_->rank_of_entry); }
  [[nodiscard]] int iterations() const override { return 0; }

 private:
  static constexpr bool is_real = std::is_same_v<Scalar, double>;

  bool eliminate_all(const Pencil& pencil, Renewal renewal) {
    std::vector<Stack> left_by_branch(plan_->branches.size());
    std::atomic<bool> is_safe = true;
    threads::for_each(count_of(left_by_branch), [&](int index) {
      Workspace work;
      for (int front = plan_->branches[index].begin; front < plan_->branches[index].end && is_safe; ++front) {
        if (!eliminate(front, pencil, renewal, work)) is_safe = false;
      }
      left_by_branch[index] = work.stack;
    });
    Workspace work;
    std::size_t branch = 0;
    for (const int front : plan_->trunk) {
      for (; is_safe && branch < left_by_branch.size() && plan_->branches[branch].end <= front; ++branch) {
        const Stack left = std::move(left_by_branch[branch]);
        work.stack.fronts.insert(work.stack.fronts.end(), left.fronts.begin(), left.fronts.end());
        work.stack.values.insert(work.stack.values.end(), left.values.begin(), left.values.end());
      }
      if (!is_safe || !eliminate(front, pencil, renewal, work)) return false;
    }
    const Front& last = plan_->fronts.back();
    return factorise_rest(pencil,
                          Slab<Scalar>{work.matrix.data(), last.size()}.from(last.pivots, last.pivots));
  }

  /// Each row of `loads` becomes its solution.
  void solve_in(auto&& loads, Transpose transpose, Renewal part) const {
    EDDY2D_ASSERT(loads.cols() == size(), "a load has a value for each entry");
    const int count = static_cast<int>(loads.rows());
    const bool is_split = is_real && !loads.imag().isZero(0);
    const std::vector<int>& ranks = plan_->rank_of_entry;
    Matrix values = Matrix::Zero(is_split ? 2 * count : count, plan_->place_count);
    for (int entry = 0; entry < size(); ++entry) {
      for (int k = 0; k < count && ranks[entry] != none; ++k) {
        if constexpr (is_real) {
          values(k, ranks[entry]) += loads(k, entry).real();
          if (is_split) values(count + k, ranks[entry]) += loads(k, entry).imag();
        } else {
          values(k, ranks[entry]) += loads(k, entry);
        }
      }
    }
    auto pivoted = values.middleCols(first_pivoted(), rest_.size());
    if (transpose == Transpose::no) pivoted *= circuit_scales_.asDiagonal();
    substitute(values, transpose, part);
    if (transpose == Transpose::yes) pivoted *= circuit_scales_.asDiagonal();
    for (int entry = 0; entry < size(); ++entry) {
      for (int k = 0; k < count; ++k) {
        loads(k, entry) = ranks[entry] == none ? Scalar() : values(k, ranks[entry]);
        if (is_split && ranks[entry] != none)
          loads(k, entry).imag(std::real(values(count + k, ranks[entry])));
      }
    }
  }

  /// What fronts leave for their parents: of each, the diagonal that the blocks gave it, then its columns.
  struct Stack {
    std::vector<const Front*> fronts;
    std::vector<Scalar> values;
  };
  struct Workspace {
    Eigen::VectorX<Scalar> matrix;
    std::vector<Scalar> diagonal;
    std::vector<Scalar> scratch;
    Stack stack;
  };

  [[nodiscard]] int first_pivoted() const {
    return plan_->unknowns.count() - count_of(plan_->fronts.back().border);
  }

  void lay_out_panels() {
    inverse_pivots_.resize(plan_->unknowns.count());
    Eigen::Index total = 0;
    for (const Front& front : plan_->fronts) {
      largest_ = std::max(largest_, front.size());
      first_panel_.push_back(count_of(panels_));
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

  /// Returns false at a pivot that is not safe.
  bool eliminate(int index, const Pencil& pencil, Renewal renewal, Workspace& work) {
    const Front& front = plan_->fronts[index];
    std::vector<Scalar>& left = work.stack.values;
    if (!is_in(renewal, front)) {
      if (!is_in(renewal, plan_->fronts[front.parent])) return true;
      work.stack.fronts.push_back(&front);
      left.insert(left.end(), kept_[index].begin(), kept_[index].end());
      return true;
    }
    const Eigen::Index area = Eigen::Index{front.size()} * front.size();
    if (work.matrix.size() < area) work.matrix.resize(area);
    const Slab<Scalar> matrix{work.matrix.data(), front.size()};
    assemble(front, pencil, matrix, work);
    const Panel<Scalar>* panel = panels_.data() + first_panel_[index];
    for (int done = 0; done < front.pivots; done += panel++->width)
      panel->eliminate(matrix.from(done, done), work.scratch);
    for (int j = 0; j < front.pivots; ++j) {
      const double ratio = std::norm(times(inverse_pivots_[front.first + j], work.diagonal[j]));
      if (!(ratio < 1 / square(least_pivot) && ratio > 1 / square(greatest_pivot))) return false;
    }
    work.stack.fronts.push_back(&front);
    const std::size_t start = left.size();
    left.insert(left.end(), work.diagonal.begin() + front.pivots, work.diagonal.end());
    for (int j = front.pivots; j < front.size(); ++j)
      left.insert(left.end(), &matrix(symmetric_ ? j : front.pivots, j), matrix.from(0, j + 1).data);
    for (const Renewal later : {Renewal::last, Renewal::varying, Renewal::varying_and_rate}) {
      if (!kept_.empty() && !is_in(later, front) && is_in(later, plan_->fronts[front.parent]))
        kept_[index].assign(left.begin() + start, left.end());
    }
    return true;
  }

  void assemble(const Front& front, const Pencil& pencil, Slab<Scalar> matrix, Workspace& work) const {
    work.diagonal.assign(front.size(), Scalar());
    for (int j = 0; j < front.size(); ++j)
      std::fill(&matrix(symmetric_ ? j : 0, j), matrix.from(0, j + 1).data, Scalar());
    for (const int block : front.blocks) {
      if (front.parent != none || !pencil.is_lumped(pencil.blocks[block]))
        add_block(pencil.blocks[block], plan_->rows_of(block), matrix, work.diagonal);
    }
    for (int child = 0; child < front.children; ++child) {
      EDDY2D_ASSERT(!work.stack.fronts.empty() && &plan_->fronts[work.stack.fronts.back()->parent] == &front,
                    "a front's children are on top of the stack");
      const std::vector<int>& rows = work.stack.fronts.back()->in_parent;
      work.stack.fronts.pop_back();
      const std::size_t size = rows.size();
      const std::size_t start =
          work.stack.values.size() - size - (symmetric_ ? size * (size + 1) / 2 : size * size);
      const Scalar* value = work.stack.values.data() + start;
      for (const int row : rows) work.diagonal[row] += *value++;
      for (std::size_t j = 0; j < size; ++j) {
        Scalar* const column = &matrix(0, rows[j]);
        for (std::size_t i = symmetric_ ? j : 0; i < size; ++i) column[rows[i]] += *value++;
      }
      work.stack.values.resize(start);
    }
  }

  // In the order of the front, each column's part of the lower half is one run of the rows.
  void add_block(const Block& block, std::span<const Dissection::Row> rows, Slab<Scalar> matrix,
                 std::vector<Scalar>& diagonal) const {
    if (rows.empty()) return;
    const auto add_part = [&](const Eigen::MatrixXd& part, auto factor) {
      auto top = rows.begin();
      for (const auto& [j, column] : rows) {
        while (symmetric_ && top->in_front < column) ++top;
        for (auto row = top; row != rows.end(); ++row)
          matrix(row->in_front, column) += factor(row->in_block) * part(row->in_block, j);
        diagonal[column] += factor(j) * part(j, j);
      }
    };
    const auto scale = [&](int i) { return scale_of_entry(block.entries[i]); };
    if (plan_->rank_of_entry[block.entries[rows.back().in_block]] >= first_pivoted()) {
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

  void add_lumped_block(const Block& block, std::span<const Dissection::Row> rows, Matrix& rest) const {
    const int first = plan_->fronts.back().pivots;
    for (const auto& [i, row] : rows) {
      for (const auto& [j, column] : rows) {
        const Scalar value = (block.stiffness.size() > 0 ? block.stiffness(i, j) : 0.0) +
                             s_ * (block.mass.size() > 0 ? block.mass(i, j) : 0.0);
        rest(row - first, column - first) += scale_of_entry(block.entries[i]) * value;
      }
    }
  }

  bool factorise_rest(const Pencil& pencil, Slab<Scalar> left) {
    const int count = count_of(plan_->fronts.back().border);
    Matrix rest(count, count);
    for (int j = 0; j < count; ++j) {
      for (int i = 0; i < count; ++i) rest(i, j) = symmetric_ && i < j ? left(j, i) : left(i, j);
    }
    for (const int block : plan_->fronts.back().blocks) {
      if (pencil.is_lumped(pencil.blocks[block]))
        add_lumped_block(pencil.blocks[block], plan_->rows_of(block), rest);
    }
    rest_ = BalancedLu<Scalar>(std::move(rest));
    const int first = first_pivoted();
    circuit_scales_.setOnes(count);
    for (int entry = 0; entry < size(); ++entry) {
      const int rank = plan_->rank_of_entry[entry];
      if (rank >= first) circuit_scales_[rank - first] = scale_of_entry(entry);
    }
    return rest_.is_regular();
  }

  /// One front's part in a substitution, forward or backward. `values` has a row for each right-hand side,
  /// and a column for each place.
  template <bool is_forward>
  void substitute_front(int index, Matrix& values, Transpose transpose, Renewal part, Matrix& local) const {
    const Front& front = plan_->fronts[index];
    if (!is_in(part, front)) return;
    const int count = static_cast<int>(values.rows());
    const Slab<Scalar> all{values.data(), count};
    const Slab<Scalar> own{local.data(), count};
    const Slab<Scalar> scratch = own.from(0, largest_);
    Scalar* in_front = std::copy_n(all.from(0, front.first).data, count * front.pivots, own.data);
    const auto with_border = [&](const std::vector<int>& places, const auto& action) {
      for (const int place : places) {
        if (count == 1) action(all.data[place], *in_front++);
        for (int k = 0; k < count && count > 1; ++k) action(all(k, place), *in_front++);
      }
    };
    if constexpr (is_forward) {
      std::fill_n(in_front, count * count_of(front.border), Scalar());
      const Panel<Scalar>* panel = panels_.data() + first_panel_[index];
      for (int done = 0; done < front.pivots; done += panel++->width)
        panel->forward(own.from(0, done), count, transpose, scratch);
      with_border(front.places, [](Scalar& global, const Scalar& change) { global += change; });
    } else {
      with_border(front.border, [](const Scalar& global, Scalar& copy) { copy = global; });
      const Panel<Scalar>* panel =
          panels_.data() + (&front == &plan_->fronts.back() ? count_of(panels_) : first_panel_[index + 1]);
      for (int left = front.pivots; left > 0;) {
        left -= (--panel)->width;
        panel->backward(own.from(0, left), count, transpose, scratch);
      }
    }
    std::copy_n(own.data, count * front.pivots, all.from(0, front.first).data);
  }

  void substitute(Matrix& values, Transpose transpose, Renewal part) const {
    const std::vector<Dissection::Branch>& branches = plan_->branches;
    const auto make_local = [&] { return Matrix(values.rows(), largest_ + widest_panel); };
    threads::for_each(count_of(branches), [&](int index) {
      Matrix local = make_local();
      for (int front = branches[index].begin; front < branches[index].end; ++front)
        substitute_front<true>(front, values, transpose, part, local);
    });
    for (const Dissection::Branch& branch : branches) {
      int spare = branch.first_spare;
      for (const int rank : plan_->fronts[branch.end - 1].border) values.col(rank) += values.col(spare++);
    }
    Matrix in_trunk = make_local();
    for (const int front : plan_->trunk) substitute_front<true>(front, values, transpose, part, in_trunk);

    auto pivoted = values.middleCols(first_pivoted(), rest_.size());
    pivoted = rest_.solve(pivoted.transpose(), transpose).transpose();

    for (int step = count_of(plan_->trunk) - 1; step >= 0; --step)
      substitute_front<false>(plan_->trunk[step], values, transpose, part, in_trunk);
    threads::for_each(count_of(branches), [&](int index) {
      Matrix local = make_local();
      for (int front = branches[index].end - 1; front >= branches[index].begin; --front)
        substitute_front<false>(front, values, transpose, part, local);
    });
  }

  std::shared_ptr<const Dissection> plan_;
  Scalar s_;
  bool symmetric_ = false;
  int largest_ = 0;  ///< of the fronts
  Eigen::VectorX<Scalar> factors_;
  std::vector<Scalar> inverse_pivots_;
  std::vector<Panel<Scalar>> panels_;
  /// By front: what a constant one leaves for a parent that may be renewed. Empty if nothing varies.
  std::vector<std::vector<Scalar>> kept_;
  std::vector<int> first_panel_;  ///< of each front
  BalancedLu<Scalar> rest_;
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
  EDDY2D_ASSERT(dissection->fits(pencil.blocks, pencil.unknowns), "the dissection was made for this pattern");
  if (count_of(dissection->fronts.back().border) > most_pivoted) return nullptr;
  return pencil.s.imag() == 0 ? attempt(pencil, std::move(dissection), pencil.s.real())
                              : attempt(pencil, std::move(dissection), pencil.s);
}

}  // namespace eddy2d
