#pragma once

// A thin sheet on ideal iron, which moves along y and faces two sinusoidal windings on ideal iron. Results
// are for one wavelength, one metre of depth and peak currents.

#include "base/numbers.h"

namespace eddy2d {

struct ThinSheetMachine {
  double gap = 0;
  double wavelength = 0;
  double conductance = 0;  ///< conductivity times thickness
  double speed = 0;
  double omega = 0;
  double turns_density = 0;  ///< its peak

  /// The mean force along y, from the stator sheet's forward and backward waves.
  [[nodiscard]] double thrust(double forward, double backward) const;
  /// Of one phase under balanced currents, from the equivalent circuit.
  [[nodiscard]] Complex impedance() const;
  /// Across the open cosine winding, for a current in the sine winding.
  [[nodiscard]] Complex tachometer_voltage(double current) const;
  /// Of the natural mode with this many waves in one wavelength.
  [[nodiscard]] double time_constant(int waves) const;
  [[nodiscard]] double wavenumber() const { return 2 * pi / wavelength; }

 private:
  /// Melcher's S of the wave that travels in `direction`, +1 or -1.
  [[nodiscard]] double reynolds(int direction) const;
};

}  // namespace eddy2d
