#pragma once

#include <span>
#include <vector>

#include "fem/assembly/discretisation.h"
#include "formulations/formulation.h"
#include "linear/dense/small_product.h"

namespace eddy2d {

/// A flux density and an electric field, or the field strength and the current density that answer them.
struct SteelFields {
  Complex x;
  Complex y;
  Complex along;
};

/// Those answers as multiples.
struct SteelSlopes {
  double reluctivity = 0;
  double conductivity = 0;
};

/// Integrates the terms of a cell of plain steel, whatever its material answers. An iteration needs them
/// again and again, so what does not change is kept for each site. All spans have one item for each site.
class SteelCell {
 public:
  SteelCell(const Formulation& formulation, const Discretisation& discretisation, int cell);

  [[nodiscard]] int site_count() const { return count_of(sites_); }
  [[nodiscard]] double volume(int site) const { return sites_[site].volume; }
  /// At the initial temperature.
  [[nodiscard]] double conductivity() const { return conductivity_; }

  /// For a solution that grows at the rate s.
  void evaluate(const Vector& u, Complex s, std::span<SteelFields> fields) const;
  void add_residual(std::span<const SteelFields> answers, Vector& sum) const;
  void linearise(std::span<const SteelSlopes> slopes, Block& block) const;

 private:
  /// The fields, from the unknown and its two derivatives, and from the lumped value.
  struct SiteTerm {
    std::array<double, lumped_slot> x;
    std::array<double, lumped_slot> y;
    double potential;
    double applied;
    double volume;
  };

  [[nodiscard]] RealMatrix basis() const;

  const Space& space_;
  int cell_;
  int lumped_entry_ = none;
  double conductivity_ = 0;
  BasisTable basis_;
  std::vector<SiteTerm> sites_;
};

}  // namespace eddy2d
