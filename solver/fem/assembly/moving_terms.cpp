#include "fem/assembly/moving_terms.h"

#include "fem/assembly/discretisation.h"

namespace eddy2d {
namespace {

Vector values_on(SlideTerms& slide, const Vector& u, const Pose& pose) {
  slide.move_to(pose);
  return u(slide.entries());
}

// The two sides share the nodes at which a slide ends, so an entry may come twice.
void add_values_on(const SlideTerms& slide, const Vector& values, Vector& sum) {
  for (int i = 0; i < values.size(); ++i) sum[slide.entries()[i]] += values[i];
}

}  // namespace

MovingTerms::MovingTerms(const Discretisation& discretisation, int first_entry) : stretched_(discretisation) {
  const Space& space = discretisation.space();
  const Equation& equation = discretisation.equation();
  const Movement& movement = *space.grid().coarse->movement;
  for (int k = 0; k < count_of(movement.freedoms()); ++k) {
    const int position = equation.free_travel(k).position;
    free_entries_.push_back(position == none ? none : discretisation.lumped_entry(position));
  }
  for (const Slide& slide : movement.slides()) {
    const double stiffness = equation.stiffness_of_air(slide.track.point(slide.level, 0));
    slides_.push_back(slide.has_gap()
                          ? make_air_gap(space, slide, stiffness)
                          : make_mortar(space, slide, stiffness, first_entry + multiplier_count_));
    multiplier_count_ += slides_.back()->multiplier_count();
  }
}

Vector MovingTerms::flow(const Vector& u, const Pose& pose) const {
  Vector sum = stretched_.flow(u, pose);
  for (const auto& slide : slides_) {
    const Vector values = values_on(*slide, u, pose);
    add_values_on(*slide, slide->product(values), sum);
    for (int i = 0; i < count_of(slide->freedoms()); ++i) {
      const int entry = free_entries_[slide->freedoms()[i]];
      if (entry != none) sum[entry] += values.dot(slide->slope(values, i)) / 2.0;
    }
  }
  return sum;
}

Vector MovingTerms::slope(const Vector& u, const Pose& pose, int freedom) const {
  Vector sum = stretched_.slope(u, pose, freedom);
  for (const auto& slide : slides_) {
    for (int i = 0; i < count_of(slide->freedoms()); ++i) {
      if (slide->freedoms()[i] == freedom)
        add_values_on(*slide, slide->slope(values_on(*slide, u, pose), i), sum);
    }
  }
  return sum;
}

Vector MovingTerms::flow_in_gaps(const Vector& u, const Pose& pose) const {
  Vector sum = Vector::Zero(u.size());
  for (const auto& slide : slides_) {
    if (slide->multiplier_count() == 0)
      add_values_on(*slide, slide->product(values_on(*slide, u, pose)), sum);
  }
  return sum;
}

void MovingTerms::linearise(const Vector& u, const Pose& pose, std::vector<Block>& blocks,
                            std::vector<CellMetric>& metrics) const {
  blocks.resize(blocks.size() + stretched_.count() + slides_.size());
  stretched_.linearise(u, pose, std::span(blocks).last(stretched_.count() + slides_.size()), metrics);
  linearise_slides(u, pose, std::span(blocks).last(slides_.size()));
}

void MovingTerms::linearise_slides(const Vector& u, const Pose& pose, std::span<Block> blocks) const {
  for (std::size_t index = 0; index < slides_.size(); ++index) {
    SlideTerms& slide = *slides_[index];
    const Vector values = values_on(slide, u, pose);
    Block& block = blocks[index];
    block.entries = slide.entries();
    std::vector<int> free;
    for (int i = 0; i < count_of(slide.freedoms()); ++i) {
      if (free_entries_[slide.freedoms()[i]] == none) continue;
      free.push_back(i);
      block.entries.push_back(free_entries_[slide.freedoms()[i]]);
    }
    block.symmetric_part = count_of(block.entries);
    block.stiffness.setZero(block.symmetric_part, block.symmetric_part);
    slide.write_matrix(block.stiffness);
    const Eigen::Index first = values.size();
    for (int i = 0; i < count_of(free); ++i) {
      block.stiffness.col(first + i).head(first) = slide.slope(values, free[i]).real();
      block.stiffness.row(first + i).head(first) = block.stiffness.col(first + i).head(first).transpose();
      for (int k = 0; k < count_of(free); ++k)
        block.stiffness(first + i, first + k) = slide.curvature(values, free[i], free[k]);
    }
  }
}

}  // namespace eddy2d
