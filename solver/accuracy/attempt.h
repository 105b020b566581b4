#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "quantities/local_fields.h"
#include "quantities/quantity.h"

namespace eddy2d {

class Space;

/// What one cell adds to the error of a value.
struct CellError {
  float error = 0;
  float xi_share = 0.5;  ///< how much of it lies along xi
  float decay = 1;       ///< the factor by which one order more would cut it
};

struct Estimate {
  Value reported;
  Yardstick yardstick;
  int instant = 0;
  double error = 0;
  double step_error = 0;     ///< the part due to time steps, or to interpolating a sweep; not in `error`
  double change = infinity;  ///< from the comparison, if there was one
  /// Where the error comes from. Only the proportions matter.
  std::shared_ptr<const std::vector<CellError>> cells;
};

/// The outcome of an analysis on one space.
struct Attempt {
  std::vector<Estimate> estimates;
  int unknowns = 0;
  /// One, or one for each mode. A transient hands out its fields as it goes.
  std::vector<std::shared_ptr<const FieldView>> fields;
  std::vector<Caution> cautions;
  /// Why the values are not a solution, or are incomplete; empty if they are.
  std::string failure;
  int iterations = 0;  ///< the most of any iterative solve

  void add_cautions(const std::vector<Caution>& more) {
    for (const Caution& caution : more) {
      const auto known = std::find_if(cautions.begin(), cautions.end(),
                                      [&](const Caution& c) { return c.subject == caution.subject; });
      if (known == cautions.end()) {
        cautions.push_back(caution);
      } else if (caution.gravity > known->gravity) {
        *known = caution;
      }
    }
  }
};

enum class Purpose {
  values,     ///< values and fields, with no estimate
  estimates,  ///< also each value's error and its sources
  comparison  ///< the values of a less accurate solution
};

/// What the accuracy loop asks of an analysis. Every attempt lists the same values in the same order.
class Analysis {
 public:
  virtual ~Analysis() = default;

  /// `exponents` has the strength of the singularity at each coarse vertex.
  [[nodiscard]] virtual Attempt solve(const std::shared_ptr<const Space>& space, Purpose purpose,
                                      const std::vector<double>& exponents) = 0;
  /// Asks for step errors smaller by `factor` from now on. Returns false if that cannot be done.
  virtual bool tighten(double /*factor*/) { return false; }
};

}  // namespace eddy2d
