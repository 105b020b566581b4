#pragma once

#include <memory>

#include "linear/solvers/condensed.h"

namespace eddy2d {

struct Dissection;

/// Factorises one matrix after another, and keeps the order of elimination while their pattern stays.
class Factoriser {
 public:
  explicit Factoriser(LinearMethod method = LinearMethod::direct) : method_(method) {}

  /// Works in real arithmetic if `s` is real, and stores half if the matrix is symmetric.
  std::unique_ptr<Factorisation> operator()(std::span<const Block> blocks, const Unknowns& unknowns,
                                            Complex s) {
    return factorise(blocks, nullptr, unknowns, s);
  }
  /// Saves the work that only constant blocks have a part in. `known` is its last result, or null.
  void renew(std::unique_ptr<Factorisation>& known, const Pencil& pencil);
  /// Frees the blocks as early as it can.
  std::unique_ptr<Factorisation> consume(std::vector<Block> blocks, const Unknowns& unknowns, Complex s) {
    return factorise(blocks, &blocks, unknowns, s);
  }

 private:
  std::unique_ptr<Factorisation> factorise(std::span<const Block> blocks, std::vector<Block>* owner,
                                           const Unknowns& unknowns, Complex s);

  LinearMethod method_;
  std::shared_ptr<const Dissection> dissection_;
};

}  // namespace eddy2d
