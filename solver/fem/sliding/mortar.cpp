// The mortar method (Bernardi, Maday and Patera, 1994; for a sliding rotor, Buffa, Maday and Rapetti, M2AN
// 35, 2001). The jump between the two sides is orthogonal to the first side's own polynomials, with one
// degree less where the slide ends: G(q) u = 0. The energy is the augmented Lagrangian
//
//   stiffness (multipliers . G u + |G u|^2 / 2),
//
// whose second term leaves no part floating before the multipliers are eliminated. The integrals are exact,
// on the pieces that two segments share, so G has two derivatives in q.

#include "fem/sliding/slide_terms.h"
#include "fem/sliding/trace.h"
#include "mesh/line_rules.h"

#include <utility>

namespace eddy2d {
namespace {

/// One dense block keeps its pattern, so that only the last front is renewed as the sides move. Beyond about
/// this size, it is cheaper to factorise everything anew with sparse ones.
constexpr int largest_dense_block = 700;
/// Those give each multiplier this diagonal, so that it needs no pivoting (the matrix is quasi-definite:
/// Vanderbei, SIAM J. Optim. 5, 1995). A solve is then off by about as much, which the next correction
/// removes.
constexpr double regularisation = 1e-4;

struct Polynomials {
  LineValues values{};
  LineValues slopes{};
};

/// Lagrange's, through the nodes from `first` to `last` of a side. The others are zero.
Polynomials polynomials_at(const std::vector<double>& nodes, int first, int last, double along) {
  Polynomials found;
  for (int i = first; i <= last; ++i) {
    double value = 1;
    double slope = 0;
    double scale = 1;
    for (int k = first; k <= last; ++k) {
      if (k == i) continue;
      slope = slope * (along - nodes[k]) + value;
      value *= along - nodes[k];
      scale *= nodes[i] - nodes[k];
    }
    found.values[i] = value / scale;
    found.slopes[i] = slope / scale;
  }
  return found;
}

const std::vector<double>& nodes_of(const Trace::Segment& segment) {
  return element(CellKind::quadrilateral, segment.order()).line_nodes;
}

class Mortar final : public SlideTerms {
 public:
  Mortar(const Space& space, const Slide& slide, double stiffness, int first_entry)
      : own_(space, slide.track, slide.edges),
        partner_(space, slide.track, slide.partner_edges),
        repeat_(slide.repeat),
        stiffness_(stiffness) {
    freedoms_ = freedoms_between(own_, partner_);
    row_of_.assign(own_.nodes.size(), 0);
    if (repeat_.length == 0)
      row_of_[own_.segments.front().columns.front()] = row_of_[own_.segments.back().columns.back()] = none;
    for (int& row : row_of_) row = row == none ? none : multiplier_count_++;
    entries_ = own_.nodes;
    entries_.insert(entries_.end(), partner_.nodes.begin(), partner_.nodes.end());
    for (int row = 0; row < multiplier_count_; ++row) entries_.push_back(first_entry + row);
    add_own_terms();
    start_ = own_.segments.front().ends[0];
    places_.resize(multiplier_count_);
    for (const Trace::Segment& segment : own_.segments) {
      for (int i = 0; i <= segment.order(); ++i) {
        const int row = row_of_[segment.columns[i]];
        if (row != none)
          places_[row] = slide.track.point(slide.level,
                                           std::lerp(segment.ends[0], segment.ends[1], nodes_of(segment)[i]));
      }
    }
  }

  void move_to(const Pose& pose) override {
    if (std::exchange(pose_, pose) == pose) return;
    terms_.resize(own_term_count_);
    slopes_.assign(freedoms_.size(), {});
    // The points of one piece add to the same terms.
    std::size_t first = 0;
    visit_points([&](const Meeting& at) {
      if (at.starts_piece) first = terms_.size();
      std::size_t next = first;
      for (int i = 0; i <= at.own.order(); ++i) {
        const int row = row_of_[at.own.columns[i]];
        for (int j = 0; j <= at.partner.order() && row != none; ++j, ++next) {
          if (at.starts_piece) {
            terms_.push_back({row, count_of(own_.nodes) + at.partner.columns[j], 0});
            for (std::vector<Term>& slopes : slopes_) slopes.push_back(terms_.back());
          }
          const double test = at.weight * row_scales_[row] * at.tests.values[i];
          terms_[next].value -= test * at.shapes.values[j];
          for (std::size_t k = 0; k < slopes_.size(); ++k)
            slopes_[k][next - own_term_count_].value += test * at.pace[k] * at.shapes.slopes[j];
        }
      }
    });
  }

  [[nodiscard]] Vector product(const Vector& u) const override {
    Vector result = Vector::Zero(u.size());
    result.tail(multiplier_count_) = apply(terms_, u);
    for (const auto& [row, column, value] : terms_)
      result[column] += value * (u[node_count() + row] + result[node_count() + row]);
    return stiffness_ * result;
  }

  void write_matrix(Eigen::MatrixXd& matrix) const override {
    const int nodes = node_count();
    for (const auto& [row, column, value] : terms_) matrix(column, nodes + row) += stiffness_ * value;
    std::vector<std::pair<int, double>> used;
    for (int row = nodes; row < count_of(entries_); ++row) {
      used.clear();
      for (int column = 0; column < nodes; ++column) {
        if (matrix(column, row) != 0) used.emplace_back(column, matrix(row, column) = matrix(column, row));
      }
      for (const auto& [j, second] : used) {
        for (const auto& [i, first] : used) matrix(i, j) += first * second / stiffness_;
      }
    }
  }

  [[nodiscard]] int part_count() const override {
    return count_of(entries_) > largest_dense_block ? multiplier_count_ : 0;
  }

  void write_parts(std::span<Block> blocks) const override {
    std::vector<std::vector<double>> values(multiplier_count_, {0});
    for (int row = 0; row < multiplier_count_; ++row) blocks[row].entries = {node_count() + row};
    for (const auto& [row, column, value] : terms_) {
      std::vector<int>& columns = blocks[row].entries;
      const auto place = std::ranges::find(columns, column) - columns.begin();
      if (place == count_of(columns)) columns.push_back(column);
      values[row].resize(columns.size());
      values[row][place] += value;
    }
    for (int row = 0; row < multiplier_count_; ++row) {
      const Eigen::Map<const Eigen::VectorXd> g(values[row].data(), count_of(values[row]));
      Eigen::MatrixXd& matrix = blocks[row].stiffness;
      matrix = (stiffness_ * g).lazyProduct(g.transpose());
      matrix.col(0) = stiffness_ * g;
      matrix.row(0) = stiffness_ * g.transpose();
      matrix(0, 0) = -regularisation * stiffness_;
      blocks[row].place = places_[row];
    }
  }

  [[nodiscard]] Vector slope(const Vector& u, int which) const override {
    Vector result = Vector::Zero(u.size());
    const Vector forces = u.tail(multiplier_count_) + apply(terms_, u);
    result.tail(multiplier_count_) = apply(slopes_[which], u);
    for (const auto& [row, column, value] : slopes_[which]) result[column] += value * forces[row];
    for (const auto& [row, column, value] : terms_) result[column] += value * result[node_count() + row];
    return stiffness_ * result;
  }

  // One term is left out, which vanishes with G u.
  [[nodiscard]] double curvature(const Vector& u, int first, int second) const override {
    double sum = apply(slopes_[first], u).dot(apply(slopes_[second], u)).real();
    visit_points([&](const Meeting& at) {
      double of_multiplier = 0;
      double of_field = 0;
      for (int i = 0; i <= at.own.order(); ++i) {
        const int row = row_of_[at.own.columns[i]];
        if (row != none)
          of_multiplier += row_scales_[row] * at.tests.slopes[i] * u[node_count() + row].real();
      }
      for (int j = 0; j <= at.partner.order(); ++j)
        of_field += at.shapes.slopes[j] * u[count_of(own_.nodes) + at.partner.columns[j]].real();
      sum += at.weight * at.pace[first] * at.pace[second] * of_multiplier * of_field;
    });
    return stiffness_ * sum;
  }

 private:
  /// A part of an entry of G.
  struct Term {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  /// A quadrature point on a piece that two segments share. Slopes are by the coordinate along the track.
  struct Meeting {
    const Trace::Segment& own;
    const Trace::Segment& partner;
    double weight = 0;  ///< with the sign of a periodic image
    Polynomials tests{};
    Polynomials shapes{};
    Pose pace{};  ///< at which each of the freedoms moves the partner
    bool starts_piece = true;
  };

  [[nodiscard]] int node_count() const { return count_of(entries_) - multiplier_count_; }

  [[nodiscard]] Vector apply(const std::vector<Term>& terms, const Vector& u) const {
    Vector rows = Vector::Zero(multiplier_count_);
    for (const auto& [row, column, value] : terms) rows[row] += value * u[column];
    return rows;
  }

  [[nodiscard]] Polynomials tests_at(const Trace::Segment& segment, double along) const {
    return polynomials_at(nodes_of(segment), row_of_[segment.columns.front()] == none ? 1 : 0,
                          segment.order() - (row_of_[segment.columns.back()] == none ? 1 : 0), along);
  }

  /// Each row is scaled to give a mean of the jump.
  void add_own_terms() {
    row_scales_.assign(multiplier_count_, 0);
    for (const Trace::Segment& segment : own_.segments) {
      const int count = segment.order() + 1;
      Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(count, count);
      for (const auto& [along, weight] : gauss_rule(count)) {
        const LineValues tests = tests_at(segment, along).values;
        const LineValues shapes = polynomials_at(nodes_of(segment), 0, segment.order(), along).values;
        for (int i = 0; i < count * count; ++i)
          moments(i % count, i / count) +=
              weight * (segment.ends[1] - segment.ends[0]) * tests[i % count] * shapes[i / count];
      }
      for (int i = 0; i < count; ++i) {
        const int row = row_of_[segment.columns[i]];
        for (int j = 0; j < count && row != none; ++j) {
          terms_.push_back({row, segment.columns[j], moments(i, j)});
          row_scales_[row] += std::abs(moments(i, j));
        }
      }
    }
    for (double& scale : row_scales_) scale = 1 / scale;
    for (Term& term : terms_) term.value *= row_scales_[term.row];
    own_term_count_ = terms_.size();
  }

  template <class Visit>
  void visit_points(const Visit& visit) const {
    const double start = own_.segments.front().ends[0];
    const Pose& own_weights = own_.segments.front().weights[0];
    for (const Trace::Segment& segment : partner_.segments) {
      std::array<double, 2> ends = segment.ends;
      for (const int k : freedoms_) {
        for (const int end : {0, 1})
          ends[end] += pose_.value_or(Pose())[k] * (segment.weights[end][k] - own_weights[k]);
      }
      const double repeats = repeat_.length > 0 ? std::floor((ends[0] - start) / repeat_.length) : 0;
      for (int image = 0; image < (repeat_.length > 0 ? 2 : 1); ++image) {
        const double way = (repeats + image) * repeat_.length;
        visit_image(segment, ends[0] - way, ends[1] - way, std::pow(repeat_.sign, repeats + image), visit);
      }
    }
  }

  template <class Visit>
  void visit_image(const Trace::Segment& segment, double from, double to, double sign,
                   const Visit& visit) const {
    auto own = std::ranges::partition_point(own_.segments,
                                            [&](const Trace::Segment& s) { return s.ends[1] <= from; });
    for (; own != own_.segments.end() && own->ends[0] < to; ++own) {
      const double low = std::max(from, own->ends[0]);
      const double high = std::min(to, own->ends[1]);
      Meeting at{*own, segment};
      for (const auto& [along, weight] : gauss_rule((own->order() + segment.order()) / 2 + 1)) {
        const double place = std::lerp(low, high, along);
        const double on_partner = (place - from) / (to - from);
        at.weight = sign * weight * (high - low);
        at.tests = tests_at(*own, (place - own->ends[0]) / (own->ends[1] - own->ends[0]));
        at.shapes = polynomials_at(nodes_of(segment), 0, segment.order(), on_partner);
        for (double& slope : at.tests.slopes) slope /= own->ends[1] - own->ends[0];
        for (double& slope : at.shapes.slopes) slope /= to - from;
        for (std::size_t i = 0; i < freedoms_.size(); ++i) {
          const int k = freedoms_[i];
          at.pace[i] =
              std::lerp(segment.weights[0][k], segment.weights[1][k], on_partner) - own->weights[0][k];
        }
        visit(at);
        at.starts_piece = false;
      }
    }
  }

  Trace own_;
  Trace partner_;
  Repeat repeat_;
  double stiffness_;
  std::vector<int> row_of_;  ///< by own column; none at an end of the slide
  std::vector<double> row_scales_;
  std::vector<Vec2> places_;  ///< by row
  std::optional<Pose> pose_;
  std::vector<Term> terms_;  ///< the constant ones first
  std::size_t own_term_count_ = 0;
  std::vector<std::vector<Term>> slopes_;
};

}  // namespace

std::unique_ptr<SlideTerms> make_mortar(const Space& space, const Slide& slide, double stiffness,
                                        int first_entry) {
  return std::make_unique<Mortar>(space, slide, stiffness, first_entry);
}

}  // namespace eddy2d
