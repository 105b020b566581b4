#pragma once

#include <memory>

#include "fem/spaces/space.h"
#include "mesh/movement.h"

namespace eddy2d {

/// What joins the two sides of a slide: the energy u . H u / 2, where the symmetric H depends on the pose.
/// The vectors have a value for each of `entries`.
class SlideTerms {
 public:
  virtual ~SlideTerms() = default;

  /// The nodes of both sides, then any multipliers.
  [[nodiscard]] const std::vector<int>& entries() const { return entries_; }
  [[nodiscard]] int multiplier_count() const { return multiplier_count_; }
  /// Those that move one side past the other.
  [[nodiscard]] const std::vector<int>& freedoms() const { return freedoms_; }

  /// Where the first side starts along the track.
  [[nodiscard]] double start() const { return start_; }

  virtual void move_to(const Pose& pose) = 0;
  [[nodiscard]] virtual Vector product(const Vector& u) const = 0;
  /// Writes H into the top left corner.
  virtual void write_matrix(Eigen::MatrixXd& matrix) const = 0;
  /// If not zero, H is better kept as so many small blocks, one for each multiplier.
  [[nodiscard]] virtual int part_count() const { return 0; }
  /// Their entries are indices into `entries`, and change with the pose. Their sum is only very near to H.
  virtual void write_parts(std::span<Block> /*blocks*/) const {}
  /// The derivative of H u by the position of one of `freedoms`, counted among those.
  [[nodiscard]] virtual Vector slope(const Vector& u, int which) const = 0;
  /// The second derivative of the energy by two of them, for a real u.
  [[nodiscard]] virtual double curvature(const Vector& u, int first, int second) const = 0;

 protected:
  std::vector<int> entries_;
  int multiplier_count_ = 0;
  double start_ = 0;
  std::vector<int> freedoms_;
};

/// For two sides on one curve. `stiffness` is that of the air there, and the multipliers start at
/// `first_entry`.
std::unique_ptr<SlideTerms> make_mortar(const Space& space, const Slide& slide, double stiffness,
                                        int first_entry);

/// For two sides with unmeshed air between them.
std::unique_ptr<SlideTerms> make_air_gap(const Space& space, const Slide& slide, double stiffness);

}  // namespace eddy2d
