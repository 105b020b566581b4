#pragma once

// Nitsche's method (Abh. Math. Sem. Univ. Hamburg 36, 1971), with the flux weighted towards the softer side,
// joins the two sides of a seam, which need not be meshed alike. The flux comes from the equation's own cell
// terms, so this serves every formulation and material.

#include <array>
#include <vector>

#include "fem/equation.h"
#include "fem/spaces/space.h"

namespace eddy2d {

/// A stretch of a seam that lies in one cell on each side. Sites with the same index are partners.
struct SeamPatch {
  std::array<Patch, 2> sides;
  std::vector<int> nodes;  ///< of the first cell, then of the second
  double sign = 1;         ///< the unknown on the first side over that on the second
  double stretch = 1;      ///< a length on the second side over that on the first
};

struct SampledForm {
  std::vector<State> states;
  std::vector<WeakForm> forms;
};

void add_seam_patches(const Space& space, const Seam& seam, std::vector<SeamPatch>& patches);

/// Adds one part of the seam's terms to `sum`, and returns their derivative; empty if they are zero.
Eigen::MatrixXd add_seam_terms(const Space& space, const SeamPatch& seam,
                               const std::array<SampledForm, 2>& sampled, FormTerms WeakForm::*part,
                               Vector& sum);

}  // namespace eddy2d
