#pragma once

// A magnet on ideal iron, whose remanence turns once in each wavelength along y. Across an air gap, a thin
// conducting sheet on ideal iron moves along y.

#include "base/numbers.h"

namespace eddy2d {

struct Tachometer {
  double magnet_thickness = 0;
  double gap = 0;
  double wavenumber = 0;
  double remanence = 0;
  double recoil_permeability = 1;
  double sheet_conductance = 0;

  /// The steady flux density through the sheet is the real part of this times exp(j k y).
  [[nodiscard]] Complex flux_density(double speed) const;
  /// The same at a time after the sheet has jumped from rest to that speed.
  [[nodiscard]] Complex flux_density(double speed, double time) const;
  /// The mean force per area against the motion.
  [[nodiscard]] double drag(double speed) const;

 private:
  /// The flux density is inversely proportional to at_rest + j Rm reaction.
  [[nodiscard]] double at_rest() const;
  [[nodiscard]] double reaction() const;
};

}  // namespace eddy2d
