#pragma once

// Every formulation is d/dt m(u) + k(u, t) = 0 in weak form, for a scalar field bordered by lumped values.

#include <memory>
#include <vector>

#include "fem/field.h"

namespace eddy2d {

class BhCurve;
class NonlocalTerms;
class Space;
struct Block;

/// The integrand of one part of the weak form at a point, and its derivatives.
struct FormTerms {
  static constexpr int size = rate_slot;
  struct Row {
    std::array<Pair, size / 2> pairs{};

    double operator[](int slot) const { return pairs[slot / 2][slot % 2]; }
  };

  std::array<Complex, size> value{};
  std::array<Row, size> slope{};

  /// Only the slopes of `test` matter: it stands for the same field of each test function.
  [[gnu::always_inline]] void add(const Field& test, const Field& field) {
#pragma GCC unroll 4
    for (int i = 0; i < size; ++i) {
      const double factor = test.slope[i];
      if (factor == 0) continue;
      value[i] += factor * field.value;
      slope[i].pairs[0] += factor * field.slope.pairs[0];
      slope[i].pairs[1] += factor * field.slope.pairs[1];
    }
  }
  void add(const Field2& test, const Field2& field) {
    add(test.x, field.x);
    add(test.y, field.y);
  }
};

struct WeakForm {
  FormTerms flow;     ///< k
  FormTerms storage;  ///< m
};

/// How the terms of a cell depend on the solution.
enum class CellLaw {
  linear,      ///< with matrices that never change
  saturating,  ///< likewise, but for one SaturatingTerm
  stretched,   ///< one linear SaturatingTerm, of air, in a cell that a moving body deforms
  general,
  left_out  ///< never of an equation, but see Discretisation::without
};

/// The part `weight` h . b' of k, where b' is `argument` for the test function, and the curve gives h from
/// `argument`. That is linear in the nodal values.
struct SaturatingTerm {
  Field2 argument;
  const BhCurve* curve = nullptr;
  double weight = 0;
};

/// What decides the value of the nodes on a coarse edge or in a coarse cell.
struct Link {
  enum class Kind { free, prescribed, tied };
  Kind kind = Kind::free;
  int index = none;  ///< of a source if prescribed, of a lumped value if tied
};

struct Lumped {
  bool is_circuit = false;  ///< see UnknownKind
  int source = none;        ///< if it is prescribed
};

/// A part of k in the equation of the first of these lumped values. It is linear near their present values.
struct VaryingTerm {
  std::array<int, 3> lumped{};  ///< the others may be none
  std::array<double, 3> slopes{};
  double offset = 0;
  bool is_smooth = false;  ///< otherwise its slopes jump, and an iteration must find the true ones

  template <class ValueOf>
  [[nodiscard]] double value(const ValueOf& value_of) const {
    double sum = offset;
    for (int i = 0; i < count_of(lumped); ++i) sum += lumped[i] == none ? 0 : slopes[i] * value_of(lumped[i]);
    return sum;
  }
};

/// Two sets of outer coarse edges on which the field is the same, or opposite.
struct Seam {
  std::vector<int> edges;
  std::vector<int> partner_edges;
  double sign = 1;
  /// A point of `edges` goes to its partner by this rotation about the origin, then this shift.
  double angle = 0;
  Vec2 shift;
  /// If not zero, the partner is a Kelvin image: y changes its sign and lengths grow by this factor first.
  double image_scale = 0;
  /// The size of the unknown on `edges` over that on the partner.
  double ratio = 1;

  [[nodiscard]] Vec2 to_partner(Vec2 position) const {
    return rotated(image_scale == 0 ? position : image_scale * Vec2{position.x, -position.y}, angle) + shift;
  }
  [[nodiscard]] Vec2 from_partner(Vec2 position) const {
    const Vec2 image = rotated(position - shift, -angle);
    return image_scale == 0 ? image : Vec2{image.x, -image.y} / image_scale;
  }
};

/// The lumped values of a body that the field moves. The equation of its position has the field's force.
struct FreeTravel {
  int position = none;
  int velocity = none;
};

class Equation {
 public:
  virtual ~Equation() = default;

  [[nodiscard]] virtual const std::vector<Lumped>& lumped() const = 0;
  [[nodiscard]] virtual Link edge_link(int coarse_edge) const = 0;
  [[nodiscard]] virtual Link cell_link(int /*coarse_cell*/) const { return {}; }
  [[nodiscard]] virtual Complex prescribed(int source, Vec2 position, double time) const = 0;

  /// The lumped value that the state at a site holds, or none.
  [[nodiscard]] virtual int lumped_at(const Site& /*site*/) const { return none; }
  /// Time derivatives go into the form's storage; but see State::has_exact_rate.
  virtual void cell_terms(const Site& site, const State& state, WeakForm& form) const = 0;
  [[nodiscard]] virtual CellLaw law(int coarse_cell) const = 0;
  /// These two make up the terms of a saturating cell.
  [[nodiscard]] virtual SaturatingTerm saturating_term(const Site& /*site*/, const State& /*state*/) const {
    return {};
  }
  virtual void terms_beside_saturation(const Site& /*site*/, const State& /*state*/,
                                       WeakForm& /*form*/) const {}
  /// Whether a cell's terms can differ from zero where the solution is zero.
  [[nodiscard]] virtual bool has_source(int /*coarse_cell*/) const { return false; }
  [[nodiscard]] virtual bool has_side_terms(int /*coarse_edge*/, int /*coarse_cell*/) const { return false; }
  virtual void side_terms(const Site& /*site*/, const State& /*state*/, WeakForm& /*form*/) const {}

  /// Otherwise the states of this cell have none.
  [[nodiscard]] virtual bool needs_rate_gradient(int /*coarse_cell*/) const { return false; }
  /// How many numbers a material remembers at each point. They start as zeros.
  [[nodiscard]] virtual int memory_size(int /*coarse_cell*/) const { return 0; }
  virtual void remember(const Site& /*site*/, const State& /*state*/, std::span<double> /*memory*/) const {}

  /// Clears what a memory has summed over time, and turns it over if `sign` is negative.
  virtual void begin_period(std::span<double> /*memory*/, double /*sign*/) const {}

  /// Where the bodies are. The mesh's Movement says what that does to the cells.
  [[nodiscard]] virtual Pose pose(std::span<const Complex> /*lumped_values*/, double /*time*/) const {
    return {};
  }
  /// Of none, if its motion is given.
  [[nodiscard]] virtual FreeTravel free_travel(int /*freedom*/) const { return {}; }
  /// The coefficient of the unknown's squared gradient, in air.
  [[nodiscard]] virtual double stiffness_of_air(Vec2 /*position*/) const { return 1; }

  [[nodiscard]] virtual const std::vector<Seam>& seams() const = 0;

  /// Constant linear terms that are not local to a cell. Lumped value i is entry `space.node_count() + i`.
  /// The blocks of all ranks add up, but those of lumped values alone count once.
  [[nodiscard]] virtual std::vector<Block> couplings(const Space& space) const = 0;
  /// Linear terms that join each cell to all others, or null. One process must have the whole space.
  [[nodiscard]] virtual std::shared_ptr<const NonlocalTerms> nonlocal_terms(const Space& /*space*/) const {
    return nullptr;
  }
  /// Terms of lumped values that change with time or with the values themselves. Their `lumped` stay the
  /// same.
  [[nodiscard]] virtual std::vector<VaryingTerm> varying_terms(std::span<const Complex> /*lumped_values*/,
                                                               double /*time*/) const {
    return {};
  }
  /// The part of k in a lumped value's equation that depends on no unknown.
  [[nodiscard]] virtual Complex lumped_source(int /*lumped*/, double /*time*/) const { return 0; }
  /// The same for m.
  [[nodiscard]] virtual Complex lumped_storage(int /*lumped*/, double /*time*/) const { return 0; }
};

}  // namespace eddy2d
