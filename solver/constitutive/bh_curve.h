#pragma once

#include <vector>

namespace eddy2d {

struct BhPoint {
  double h = 0;
  double b = 0;
};

/// A function's value and derivative at one point.
struct Tangent {
  double value = 0;
  double slope = 0;
};

/// A magnetisation curve through given points, for H, B >= 0.
///
/// The polarisation B - mu0 H is a monotone cubic spline. Beyond the last point it levels off, so the curve
/// keeps a continuous slope that tends to mu0.
class BhCurve {
 public:
  /// `points` start at the origin and rise in H and in B, with no slope below half of mu0.
  explicit BhCurve(std::vector<BhPoint> points);

  [[nodiscard]] Tangent flux_density(double h) const;
  /// Looks for the piece that holds `h` near the one that is given, and leaves it there.
  [[nodiscard]] Tangent flux_density(double h, int& piece) const {
    while (piece + 1 < static_cast<int>(points_.size()) && points_[piece + 1].h <= h) ++piece;
    while (piece > 0 && points_[piece].h > h) --piece;
    return on_piece(piece, h);
  }
  [[nodiscard]] Tangent field_strength(double b) const;
  /// The integral of B dH from zero.
  [[nodiscard]] double coenergy(double h) const;

  [[nodiscard]] const std::vector<BhPoint>& points() const { return points_; }
  [[nodiscard]] double greatest_permeability() const;

  /// The amplitude of the fundamental of B against that of a sinusoidal H.
  [[nodiscard]] BhCurve fundamental() const;

 private:
  struct Cubic {
    double constant, linear, quadratic, cubic;  ///< of B, in powers of H less the piece's first H
    double coenergy;                            ///< at the piece's start
  };

  [[nodiscard]] Tangent on_piece(int piece, double h) const;

  std::vector<BhPoint> points_;
  std::vector<Cubic> pieces_;    ///< the last one holds only the state at the last point
  std::vector<Cubic> inverses_;  ///< roughly H in powers of B, as a start for Newton's method
  /// The rise of H beyond the last point that halves what polarisation is still to come.
  double saturation_width_ = 0;
};

}  // namespace eddy2d
