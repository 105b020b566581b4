#pragma once

#include <functional>

#include "linear/block.h"

namespace eddy2d {

struct Eigenpairs {
  Vector values;
  Vectors vectors;
};

/// The `count` eigenvalues of greatest size of a linear map, by ARPACK; fewer if it has no more, or if they
/// do not converge.
Eigenpairs dominant_eigenpairs(const std::function<Vector(const Vector&)>& map, int size, int count);

}  // namespace eddy2d
