#pragma once

#include "fem/assembly/stretched_cells.h"
#include "fem/sliding/slide_terms.h"

namespace eddy2d {

/// The terms of an equation that depend on where its bodies are: those of stretched cells, and of slides.
/// Their energy is u . H u / 2, and its derivative by a position opposes the field's force on that body.
class MovingTerms {
 public:
  /// The multipliers of the slides start at `first_entry`.
  MovingTerms(const Discretisation& discretisation, int first_entry);

  [[nodiscard]] int multiplier_count() const { return multiplier_count_; }
  [[nodiscard]] int slide_block_count() const;
  /// Whether a multiplier is eliminated where it lies, as a node is.
  [[nodiscard]] bool is_local(int entry) const;
  /// Whether the blocks of the slides have no place, and keep their pattern.
  [[nodiscard]] bool has_dense_slides() const { return slide_block_count() == count_of(slides_); }
  [[nodiscard]] bool stretches() const { return stretched_.count() > 0; }

  /// H u, and that derivative in the equation of each free body's position.
  [[nodiscard]] Vector flow(const Vector& u, const Pose& pose) const;
  /// The derivative of H u by one position.
  [[nodiscard]] Vector slope(const Vector& u, const Pose& pose, int freedom) const;
  /// The part of H u that belongs to air that is not meshed.
  [[nodiscard]] Vector flow_in_gaps(const Vector& u, const Pose& pose) const;

  /// Appends blocks, those of the slides last, and adds to the metrics.
  void linearise(const Vector& u, const Pose& pose, std::vector<Block>& blocks,
                 std::vector<CellMetric>& metrics) const;
  void linearise_slides(const Vector& u, const Pose& pose, std::span<Block> blocks) const;

  /// Moves the places of blocks in parts that go round and round, so that those which a slide joins are near
  /// each other. `sign` is -1 to move them back.
  void move_places(std::span<Block> blocks, const Pose& pose, double sign) const;

 private:
  void add_free_travels(const SlideTerms& slide, const Vector& values, std::span<Block> blocks) const;

  const Movement& movement_;
  std::vector<int> lane_of_node_;  ///< the freedom that takes it round, or none
  StretchedCells stretched_;
  std::vector<std::unique_ptr<SlideTerms>> slides_;
  std::vector<int> free_entries_;  ///< by freedom: that of its position, or none
  int multiplier_count_ = 0;
};

}  // namespace eddy2d
