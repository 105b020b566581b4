#pragma once

#include <vector>

#include "analyses/heating/heated_field.h"
#include "analyses/heating/steel_cell.h"
#include "constitutive/fading.h"
#include "formulations/warmth.h"

namespace eddy2d {

/// Iterates on the field of a device with heated steel, for flux in the plane.
///
/// Newton's method overshoots at the knee, which a hot front keeps moving. So the field is solved with a
/// straight line H = nu B + p at each point, and each point then goes back to its curve along the opposite
/// slope. That converges for any nu, as the splitting of Peaceman and Rachford does (Lions and Mercier, SIAM
/// J. Numer. Anal. 16, 1979), and quickly if nu lies between the curve's secant and its slope.
class SplitCurves {
 public:
  /// The field must outlive it, and says how warm the steel is.
  SplitCurves(const Formulation& formulation, const SubSpace& heated, const HeatedField& field);

  [[nodiscard]] bool empty() const { return members_.empty(); }
  /// The heated cells that are not of plain steel.
  [[nodiscard]] const std::vector<int>& other_cells() const { return other_cells_; }

  /// The greatest change of a node's share of the polarisation, from one rise to another.
  [[nodiscard]] double fading_between(const Vector& rise, const Vector& other) const;

  /// Notes each point's field strength in a solution of the true curves.
  void adopt(const Vector& u);
  /// Ends a problem that has been solved.
  void remember(double time);
  void forget_history();

  /// Starts one, from the trend of those before it.
  void foresee(double time);
  /// Lays each line through the point's place on its curve, and factorises.
  void lay_lines(const Vector& u, double time);
  /// Only shifts them there, so that the matrix stays.
  void shift_lines() { move_lines(Slopes::kept); }
  [[nodiscard]] bool has_lines() const { return factorisation_ != nullptr; }
  /// Of the whole field, with the lines for the curves.
  [[nodiscard]] Vector residual(const Vector& u, double time);
  [[nodiscard]] const Factorisation& factorisation() const { return *factorisation_; }

  /// Takes each point back to its curve from the solution of the lines, and writes its loss density.
  void relax(const Vector& u, Memory& loss);
  /// The p of the lines through those places.
  [[nodiscard]] const Vector& next_offsets() const { return next_offsets_; }
  /// How far that solution was from the curves, as shares of the root of the energy.
  [[nodiscard]] const Vector& misfit() const { return misfit_; }
  void set_offsets(const Eigen::Ref<const Vector>& offsets) { offsets_ = offsets; }

 private:
  struct Member {
    SteelCell cell;
    int heated_cell = 0;
    int first_point = 0;
    const Material* material = nullptr;
    const Eigen::MatrixXd* warmth = nullptr;

    [[nodiscard]] Warmth warmth_at(int site) const { return Warmth::from(&(*warmth)(0, site)); }
    /// They last until this thread's next call.
    [[nodiscard]] std::span<SteelFields> fields(const Vector& u, Complex s) const;
  };
  struct Point {
    CurveFollower place;
    double reluctivity = 0;  ///< of its line
    double weight = 0;       ///< in the misfit
  };
  struct Known {
    double time = 0;
    Vector h;
  };

  enum class Slopes { kept, renewed };

  void move_lines(Slopes slopes);

  const SubSpace& heated_;
  double initial_temperature_;
  Complex s_;
  double mean_factor_;
  std::vector<Member> members_;
  std::vector<int> other_cells_;
  std::vector<Point> points_;
  // With two components for each point:
  Vector h_;
  Vector offsets_;
  Vector next_offsets_;
  Vector misfit_;
  double per_root_of_energy_ = 0;
  std::vector<Known> history_;  ///< the last solutions

  std::optional<Discretisation> rest_;  ///< of the device
  std::optional<NonlinearTerms> rest_terms_;
  std::vector<Block> blocks_;  ///< the members', then those of the rest
  Factoriser factorise_;
  std::unique_ptr<Factorisation> factorisation_;
};

}  // namespace eddy2d
