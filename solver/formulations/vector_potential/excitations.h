#pragma once

// The same device with other sources, for the results that need a solution of their own.

#include "input/case/case.h"

namespace eddy2d {

struct Excitation {
  enum class Kind {
    as_given,
    bias,           ///< a case from `bias_of`
    matrix_column,  ///< 1 A in one winding, with the others open and no other source
    own_source  ///< the source of one winding alone, with the others still closed if a voltage drives them
  };
  Kind kind = Kind::as_given;
  int winding = none;
};

Case excited(Case description, Excitation excitation);

/// The static case about which a small signal is taken.
Case bias_of(const Case& description);

/// What makes flux in a case, apart from one of its windings.
enum class OtherSources {
  nothing,
  balanced_phases,  ///< like windings, whose sources are equal in size and evenly spread in phase
  windings,
  any
};

OtherSources sources_beside(const Case& description, int winding);

}  // namespace eddy2d
