#pragma once

#include <vector>

#include "constitutive/bh_curve.h"

namespace eddy2d {

struct NaturalSplineCurve {
  std::vector<BhPoint> points;  ///< so close together that a BhCurve through them is the spline
  bool is_smoothed = false;     ///< it misses the data, since the spline through them does not always rise
  bool is_steepened = false;    ///< it was flatter than a BhCurve may be
};

/// `data` start at the origin, rise in B, and end at a positive H.
NaturalSplineCurve natural_spline_curve(std::vector<BhPoint> data);

}  // namespace eddy2d
