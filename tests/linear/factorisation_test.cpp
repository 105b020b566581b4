// Both direct methods against dense elimination with full pivoting.

#include "linear/solvers/factoriser.h"

#include <gtest/gtest.h>

#include <Eigen/LU>
#include <random>

#include "linear/direct/frontal.h"
#include "linear/pencil.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

enum class Motion { resting, moving };

/// A square of bilinear cells with random coefficients. Its first row of nodes is prescribed.
class Lattice {
 public:
  Lattice(int width, Motion motion) : width_(width) {
    for (int j = 0; j + 1 < width; ++j) {
      for (int i = 0; i + 1 < width; ++i) {
        const int corner = j * width + i;
        Eigen::MatrixXd stiffness = size() * (4 * Eigen::Matrix4d::Identity() - Eigen::Matrix4d::Ones());
        if (motion == Motion::moving) stiffness(0, 1) += stiffness(0, 0) / 3;
        blocks.push_back(
            {{corner, corner + 1, corner + width, corner + width + 1},
             stiffness,
             i < width / 2 ? Eigen::MatrixXd(size() * Eigen::Matrix4d::Identity()) : Eigen::MatrixXd(),
             Vec2{1.0 * i, 1.0 * j}});
      }
    }
  }

  /// A lumped unknown with no diagonal entry, coupled to some nodes. The lumped ones come after all nodes.
  void couple(UnknownKind kind, const std::vector<int>& nodes) {
    const int entry = width_ * width_ + count_of(kinds_);
    kinds_.push_back(kind);
    for (const int node : nodes) {
      if (kind == UnknownKind::circuit) {
        blocks.push_back({{node, entry}, Eigen::Matrix2d{{0, 2}, {0, 0}}, Eigen::Matrix2d{{0, 0}, {2, 0}}});
      } else {
        blocks.push_back({{node, entry}, Eigen::Matrix2d{{0, 1}, {1, 0}}, {}});
      }
    }
  }

  [[nodiscard]] Unknowns unknowns(int prescribed) const {
    Unknowns found{{}, kinds_};
    for (int node = 0; node < width_ * width_; ++node) {
      found.of_entry.push_back(node < prescribed ? none : found.count());
      if (node >= prescribed) found.kinds.push_back(UnknownKind::nodal);
    }
    for (int lumped = 0; lumped < count_of(kinds_); ++lumped) found.of_entry.push_back(lumped);
    return found;
  }

  std::vector<Block> blocks;

 private:
  double size() { return std::pow(10, std::uniform_real_distribution(-1.0, 1.0)(random_)); }

  int width_;
  std::vector<UnknownKind> kinds_;
  std::mt19937 random_{static_cast<unsigned>(width_)};
};

void expect_solves(const Factorisation& factorisation, const Pencil& pencil) {
  const std::vector<int>& unknown_of = pencil.unknowns.of_entry;
  Vectors spread = Vectors::Zero(count_of(unknown_of), pencil.unknowns.count());
  Vectors matrix(spread.rows(), spread.rows());
  for (int entry = 0; entry < spread.rows(); ++entry) {
    if (unknown_of[entry] != none) spread(entry, unknown_of[entry]) = 1;
    matrix.col(entry) = multiply(pencil.blocks, 1, pencil.s, Vector::Unit(spread.rows(), entry));
  }
  const Vectors reduced = spread.transpose() * matrix * spread;
  for (const Transpose transpose : {Transpose::no, Transpose::yes}) {
    const Vectors inverse = Vectors(transpose == Transpose::yes ? reduced.transpose() : reduced).inverse();
    for (const int count : {1, 3}) {
      const Vectors loads = Vectors::Random(spread.rows(), count);
      const Vectors exact = spread * (inverse * (spread.transpose() * loads));
      // These matrices have condition numbers of some 1e5.
      EXPECT_LT((factorisation.solve(loads, transpose) - exact).norm(), 1e-9 * exact.norm());
    }
  }
}

std::unique_ptr<Factorisation> by_fronts(const Pencil& pencil) {
  return factorise_by_fronts(pencil, std::make_shared<const Dissection>(pencil.blocks, pencil.unknowns));
}

TEST(Fronts, SolveRealAndComplexSystemsWithCircuitsAndTiedNodes) {
  for (const int width : {3, 14}) {
    for (const Motion motion : {Motion::resting, Motion::moving}) {
      Lattice lattice(width, motion);
      lattice.couple(UnknownKind::circuit, {width, 2 * width + 1});
      lattice.couple(UnknownKind::lumped, {width + 1});
      Unknowns unknowns = lattice.unknowns(width);
      // The last node shares the unknown of a lumped value, as those around a hole do.
      unknowns.of_entry[width * width - 1] = 1;
      unknowns.kinds.pop_back();
      for (const Complex s : {Complex(3), Complex(0, 7)}) {
        const Pencil pencil{lattice.blocks, unknowns, s};
        EXPECT_EQ(pencil.is_symmetric(), motion == Motion::resting);
        const auto factorisation = by_fronts(pencil);
        ASSERT_NE(factorisation, nullptr);
        expect_solves(*factorisation, pencil);
      }
    }
  }
}

TEST(Fronts, AFloatingPotentialIsHeldByItsMultiplier) {
  Lattice lattice(9, Motion::resting);
  lattice.couple(UnknownKind::lumped, {0, 1, 40});
  const Unknowns unknowns = lattice.unknowns(0);
  const Pencil pencil{lattice.blocks, unknowns, 0};
  const auto factorisation = by_fronts(pencil);
  ASSERT_NE(factorisation, nullptr);
  expect_solves(*factorisation, pencil);
}

TEST(Factoriser, TurnsToPivotingWhereTwoPartsFloat) {
  constexpr int width = 9;
  Lattice lattice(width, Motion::resting);
  std::erase_if(lattice.blocks, [](const Block& block) { return block.place.value_or(Vec2()).y == 4; });
  lattice.couple(UnknownKind::lumped, {0});
  lattice.couple(UnknownKind::lumped, {width * width - 1});
  const Unknowns unknowns = lattice.unknowns(0);
  const Pencil pencil{lattice.blocks, unknowns, 0};
  EXPECT_EQ(by_fronts(pencil), nullptr);
  expect_solves(*Factoriser()(lattice.blocks, unknowns, 0), pencil);
}

TEST(Factoriser, NoticesThatThePatternHasChanged) {
  Lattice lattice(9, Motion::moving);
  const Unknowns unknowns = lattice.unknowns(9);
  Factoriser factorise;
  for (const int far_node : {80, 44, 44}) {
    lattice.blocks.push_back({{20, far_node}, Eigen::Matrix2d{{1, -1}, {-1, 1}}, {}});
    expect_solves(*factorise(lattice.blocks, unknowns, 2), {lattice.blocks, unknowns, 2});
    lattice.blocks.pop_back();
  }
}

TEST(Factoriser, RenewsWhatVaryingBlocksOrTheRateChange) {
  constexpr int width = 14;
  for (const Motion motion : {Motion::resting, Motion::moving}) {
    Lattice lattice(width, motion);
    for (Block& block : lattice.blocks) block.varies = length(block.place.value_or(Vec2()) - Vec2{8, 9}) < 2;
    lattice.couple(UnknownKind::circuit, {width, 2 * width + 1});
    const Unknowns unknowns = lattice.unknowns(width);
    Factoriser factorise;
    std::unique_ptr<Factorisation> known;
    for (const Complex s : {Complex(3), Complex(3), Complex(5), Complex(0, 2), Complex(0, 2)}) {
      Vector load = Vector::Zero(count_of(unknowns.of_entry));
      std::vector<int> varying;
      for (Block& block : lattice.blocks) {
        if (!block.varies) continue;
        block.stiffness *= 1.7;
        varying.insert(varying.end(), block.entries.begin(), block.entries.end());
      }
      factorise.renew(known, {lattice.blocks, unknowns, s});
      expect_solves(*known, {lattice.blocks, unknowns, s});
      load(varying) = Vector::Random(count_of(varying));
      const Vector whole = known->solve(load, Transpose::no);
      EXPECT_LT(Vector((known->solve_where_varying(load) - whole)(varying)).norm(), 1e-12 * whole.norm());
    }
  }
}

TEST(Fronts, ThreadsShareALargeMatrix) {
  constexpr int width = 200;
  for (const Motion motion : {Motion::resting, Motion::moving}) {
    Lattice lattice(width, motion);
    const Unknowns unknowns = lattice.unknowns(width);
    Vector exact = Vector::Random(width * width);
    exact.head(width).setZero();
    const Vector load = multiply(lattice.blocks, 1, {0, 2}, exact);
    threads::set_count(2);
    const Vector found = by_fronts({lattice.blocks, unknowns, {0, 2}})->solve(load, Transpose::no);
    threads::set_count(1);
    EXPECT_LT((found - exact).norm(), 1e-9 * exact.norm());
  }
}

}  // namespace
}  // namespace eddy2d
