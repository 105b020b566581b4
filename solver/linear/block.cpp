#include "linear/block.h"

#include "linear/real_times_complex.h"
#include "linear/runtime.h"

namespace eddy2d {

Vector multiply(std::span<const Block> blocks, Complex a, Complex b, const Vector& u) {
  Vector product = Vector::Zero(u.size());
  Vector local;
  Vector part;
  for (const Block& block : blocks) {
    if (a == 0.0 && block.mass.size() == 0) continue;
    local = u(block.entries);
    if ((local.array() == Complex()).all()) continue;
    for (const auto& [factor, matrix] : {std::pair{a, &block.stiffness}, std::pair{b, &block.mass}}) {
      if (factor == 0.0 || matrix->size() == 0) continue;
      multiply_into(*matrix, Transpose::no, local, part);
      for (int i = 0; i < part.size(); ++i) product[block.entries[i]] += factor * part[i];
    }
  }
  team::sum_entries(product);
  return product;
}

}  // namespace eddy2d
