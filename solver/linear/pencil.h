#pragma once

#include "linear/block.h"

namespace eddy2d {

/// The matrix K + s M, with the equations of circuits divided by s.
struct Pencil {
  std::span<const Block> blocks;
  const Unknowns& unknowns;
  Complex s;

  /// In a renewal: of the varying blocks, only those that have no place have changed.
  bool keeps_placed_blocks = false;

  enum class Extent { all, beside_lumped };
  /// Of this process's blocks, to rounding.
  [[nodiscard]] bool is_symmetric(Extent extent = Extent::all) const;
  /// Whether a block has no place, and joins lumped unknowns alone.
  [[nodiscard]] bool is_lumped(const Block& block) const;
};

template <class Scalar>
Scalar row_scale(UnknownKind kind, Scalar s) {
  return kind == UnknownKind::circuit && s != 0.0 ? 1.0 / s : Scalar(1);
}

}  // namespace eddy2d
