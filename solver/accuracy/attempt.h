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
  /// Where the error comes from. Only the proportions matter.
  std::shared_ptr<const std::vector<CellError>> cells;
};

/// The outcome of an analysis on one space.
struct Attempt {
  std::vector<Estimate> estimates;
  int unknowns = 0;
  std::shared_ptr<const FieldView> fields;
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
};

}  // namespace eddy2d
