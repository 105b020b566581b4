#pragma once

#include "analyses/implicit_solver.h"
#include "analyses/transient/projection.h"
#include "quantities/reduced_meter.h"

namespace eddy2d {

/// A linear transient in a small space, in which a time step costs next to nothing.
class ReducedTransient {
 public:
  enum class Extent { needed, all };

  /// Null if the case has no small space. The discretisation must outlive it.
  static std::unique_ptr<ReducedTransient> make(const Discretisation& discretisation,
                                                std::span<const Block> blocks, const Case& description,
                                                ProjectionGoal goal);

  ReducedTransient(const Discretisation& discretisation, SourceBasis sources, Projection projection);

  /// It works on coordinates of its own, and may throw an IrreducibleTransient. This must outlive it.
  [[nodiscard]] std::unique_ptr<ImplicitSolver> solver(Extent extent);
  [[nodiscard]] int field_count() const {
    return static_cast<int>(projection_.mass.rows()) - projection_.first_field;
  }

 private:
  class Solver;

  const Discretisation& discretisation_;
  SourceBasis sources_;
  Projection projection_;
  std::array<IntegralForms, 4> forms_;  ///< one for each Reading
};

}  // namespace eddy2d
