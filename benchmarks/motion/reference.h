#pragma once

// A round magnet of unit permeability. Outside, its field is that of a line dipole.

#include <functional>

namespace eddy2d {

struct Phase {
  double position = 0;
  double velocity = 0;
};

/// Follows a point from t = 0 by the classical Runge-Kutta method, to about ten digits.
Phase follow(Phase start, const std::function<double(Phase)>& acceleration, double time);

struct RoundMagnet {
  double radius = 0;
  double remanence = 0;
  double depth = 0;

  [[nodiscard]] double moment() const;
  /// The torque that holds it back when it spins in a tube that is not magnetic.
  [[nodiscard]] double drag(double omega, double bore, double outside, double conductivity) const;
};

}  // namespace eddy2d
