#pragma once

#include "base/log.h"
#include "input/case_file.h"
#include "study/results.h"

namespace eddy2d {

/// A passive SPICE model of a case's windings, fitted to the impedance matrices of a sweep. It says its
/// error, in the text and in the log. Empty if too few points have results.
std::string subcircuit_of(const Study& study, const Results& results, Log& log);

}  // namespace eddy2d
