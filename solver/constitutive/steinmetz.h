#pragma once

#include <span>

#include "base/vec2.h"

namespace eddy2d {

/// The loss density coefficient f^alpha B^beta of a sinusoid with the peak B, carried over to any waveform.
class WaveformSteinmetz {
 public:
  WaveformSteinmetz(double coefficient, double alpha, double beta);

  /// The mean over one period, which is made of parabolas with these lengths in time. Parabola i passes
  /// through samples 2 i, 2 i + 1 and 2 i + 2 of the flux density, and the last sample is the first. A
  /// negative length marks a leap.
  [[nodiscard]] double loss_density(std::span<const double> lengths, std::span<const Vec2> samples) const;

 private:
  [[nodiscard]] double along(Vec2 axis, std::span<const double> lengths, std::span<const Vec2> samples,
                             double period) const;

  double factor_;
  double alpha_;
  double beta_;
};

}  // namespace eddy2d
