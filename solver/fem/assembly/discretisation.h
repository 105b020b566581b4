#pragma once

#include <memory>
#include <vector>

#include "fem/assembly/cell_matrix.h"
#include "fem/assembly/memory.h"
#include "fem/assembly/seam_terms.h"
#include "fem/equation.h"
#include "fem/spaces/space.h"

namespace eddy2d {

class MovingTerms;

struct Solution {
  Vector u;
  Vector rate;  ///< du/dt; may be empty for zero
  double time = 0;
  bool sources_are_on = true;                      ///< false only before a transient that starts from zero
  std::shared_ptr<const Memory> memory = nullptr;  ///< null for a material with no past
  std::optional<Complex> growth{};                 ///< `rate` over `u`, if that is one number

  static Solution exponential(Vector u, Complex growth) {
    Vector rate = growth * u;
    return {std::move(u), std::move(rate), 0, true, nullptr, growth};
  }
};

/// The terms of the equation at some u, and their derivatives.
struct Linearisation {
  Vector flow;
  Vector storage;
  std::vector<Block> blocks;  ///< of this process's cells alone
  std::vector<CellMetric> metrics;
};

enum class Terms {
  sources,  ///< for u = 0, from the cells that have any
  values,
  with_matrices
};

/// A nonlinear equation is the sum of its constant and varying parts, and its saturating terms.
enum class Part {
  whole,
  constant,  ///< of linear and saturating cells, and of lumped values
  varying    ///< of general cells, sides and seams, and the varying and the moving terms
};

/// An equation on a space. The equation must outlive it. Its vectors have their true values on every rank.
class Discretisation {
 public:
  /// `memory` is what the materials know from the start, if that is not zero.
  Discretisation(std::shared_ptr<const Space> space, const Equation& equation,
                 std::shared_ptr<const Memory> memory = nullptr);

  /// For a caller that integrates some cells itself. The terms on their sides stay.
  [[nodiscard]] Discretisation without(std::span<const int> cells) const;

  [[nodiscard]] const Space& space() const { return *space_; }
  [[nodiscard]] const Equation& equation() const { return *equation_; }
  [[nodiscard]] const Unknowns& unknowns() const { return unknowns_; }
  [[nodiscard]] int size() const { return count_of(unknowns_.of_entry); }
  [[nodiscard]] int lumped_entry(int lumped) const { return space_->node_count() + lumped; }
  /// The entry of the lumped value in a patch's states, or none.
  [[nodiscard]] int lumped_entry(const Patch& patch) const;

  [[nodiscard]] const Distribution& distribution() const { return unknowns_.distribution; }
  /// They come first, and no other rank counts them.
  [[nodiscard]] int own_node_count() const {
    return distribution().is_of_team() ? distribution().own_count() : space_->node_count();
  }
  /// Of all ranks together.
  [[nodiscard]] int whole_unknown_count() const { return static_cast<int>(whole_unknown_count_); }
  /// The root mean square of the nodal values.
  [[nodiscard]] double nodal_size(const Vector& u) const;
  /// (a K + b M) u, given each rank's blocks.
  [[nodiscard]] Vector multiply(std::span<const Block> blocks, Complex a, Complex b, const Vector& u) const;

  [[nodiscard]] std::vector<VaryingTerm> varying_terms(const Vector& u, double time) const {
    return equation_->varying_terms(std::span(u.data(), u.size()).subspan(space_->node_count()), time);
  }

  /// Null if the equation has none.
  [[nodiscard]] const NonlocalTerms* nonlocal() const { return nonlocal_.get(); }
  /// Null if no body moves. Its multipliers are the last entries, after the lumped values.
  [[nodiscard]] const MovingTerms* moving() const { return moving_.get(); }
  [[nodiscard]] Pose pose(const Vector& u, double time) const {
    return equation_->pose(std::span(u.data(), u.size()).subspan(space_->node_count()), time);
  }
  /// The patch itself, unless the bodies stretch its cell. The sites keep their positions in the drawing.
  [[nodiscard]] const Patch& as_stretched(const Patch& patch, const Solution& solution, Patch& scratch) const;

  /// A guess from a solution of the same equation on a coarser space, or on the same grid.
  [[nodiscard]] Vector guess_from(const Space& other, const Vector& u) const;

  /// Sets the prescribed entries of `u`.
  void impose(Vector& u, double time) const;
  [[nodiscard]] Linearisation linearise(const Vector& u, double time, Terms terms,
                                        const std::shared_ptr<const Memory>& memory = nullptr,
                                        Part part = Part::whole) const;
  /// k(u) + s m(u), with less rounding than the sum of those two has.
  [[nodiscard]] Vector harmonic_residual(const Vector& u, Complex s) const;
  /// Makes the solution's state part of its past.
  void remember(Solution& solution) const;
  /// `write` fills in `size(coarse_cell)` numbers for each quadrature point.
  [[nodiscard]] std::shared_ptr<const Memory> tabulate(
      const Solution& solution, const std::function<int(int)>& size,
      const std::function<void(const Site&, const State&, std::span<double>)>& write) const;

  /// The states' pose and memory last until the next call.
  void evaluate(const Patch& patch, const Solution& solution, std::vector<State>& states) const;

 private:
  class Assembly;
  struct Prescribed {
    int entry;
    int source;
    Vec2 position;
  };

  void number_unknowns();

  std::shared_ptr<const Space> space_;
  const Equation* equation_;
  Unknowns unknowns_;
  long whole_unknown_count_ = 0;
  long whole_node_count_ = 0;
  std::vector<CellLaw> laws_;  ///< of each cell
  std::vector<Prescribed> prescribed_;
  std::vector<Patch> side_patches_;
  std::vector<SeamPatch> seam_patches_;
  std::vector<Block> couplings_;
  std::shared_ptr<const NonlocalTerms> nonlocal_;
  std::shared_ptr<const MovingTerms> moving_;
  std::shared_ptr<const Memory> blank_memory_;  ///< null if no material has any
};

}  // namespace eddy2d
