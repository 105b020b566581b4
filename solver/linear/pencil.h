#pragma once

#include "linear/block.h"

namespace eddy2d {

/// The matrix K + s M, with the equations of circuits divided by s.
struct Pencil {
  std::span<const Block> blocks;
  const Unknowns& unknowns;
  Complex s;

  /// Of this process's blocks, to rounding.
  [[nodiscard]] bool is_symmetric() const;
};

template <class Scalar>
Scalar row_scale(UnknownKind kind, Scalar s) {
  return kind == UnknownKind::circuit && s != 0.0 ? 1.0 / s : Scalar(1);
}

}  // namespace eddy2d
