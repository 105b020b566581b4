#include "fem/assembly/moving_terms.h"

#include "fem/assembly/discretisation.h"

#include <numeric>
#include <utility>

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

MovingTerms::MovingTerms(const Discretisation& discretisation, int first_entry)
    : movement_(*discretisation.space().grid().coarse->movement), stretched_(discretisation) {
  const Space& space = discretisation.space();
  const Equation& equation = discretisation.equation();
  lane_of_node_.assign(space.node_count(), none);
  for (int k = 0; k < count_of(movement_.freedoms()); ++k) {
    const int position = equation.free_travel(k).position;
    free_entries_.push_back(position == none ? none : discretisation.lumped_entry(position));
    const Freedom& freedom = movement_.freedoms()[k];
    const auto goes_round = [&](int cell) {
      return freedom.repeat.length > 0 && freedom.weights[space.grid().coarse->cells[cell].vertices[0]] == 1;
    };
    for (const int cell : space.cells_where(goes_round)) {
      for (const int node : space.nodes(cell).nodes) lane_of_node_[node] = k;
    }
  }
  for (const Slide& slide : movement_.slides()) {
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

int MovingTerms::slide_block_count() const {
  int count = 0;
  for (const auto& slide : slides_) count += std::max(1, slide->part_count());
  return count;
}

bool MovingTerms::is_local(int entry) const {
  return std::ranges::any_of(slides_, [&](const auto& slide) {
    return slide->part_count() > 0 && entry <= slide->entries().back() &&
           entry > slide->entries().back() - slide->part_count();
  });
}

void MovingTerms::linearise(const Vector& u, const Pose& pose, std::vector<Block>& blocks,
                            std::vector<CellMetric>& metrics) const {
  blocks.resize(blocks.size() + stretched_.count() + slide_block_count());
  stretched_.linearise(u, pose, std::span(blocks).last(stretched_.count() + slide_block_count()), metrics);
  linearise_slides(u, pose, std::span(blocks).last(slide_block_count()));
}

// Each entry's slope goes into the first block that has it.
void MovingTerms::add_free_travels(const SlideTerms& slide, const Vector& values,
                                   std::span<Block> blocks) const {
  std::vector<int> free;
  std::vector<Vector> slopes;
  for (int i = 0; i < count_of(slide.freedoms()); ++i) {
    if (free_entries_[slide.freedoms()[i]] == none) continue;
    free.push_back(i);
    slopes.push_back(slide.slope(values, i));
  }
  for (Block& block : blocks) {
    const int first = count_of(block.entries);
    block.symmetric_part = first + count_of(free);
    if (block.stiffness.rows() < block.symmetric_part)
      block.stiffness.conservativeResizeLike(
          Eigen::MatrixXd::Zero(block.symmetric_part, block.symmetric_part));
    for (int i = 0; i < count_of(free); ++i) {
      for (int k = 0; k < first; ++k)
        block.stiffness(k, first + i) = block.stiffness(first + i, k) =
            std::exchange(slopes[i][block.entries[k]], 0).real();
      for (int k = 0; k < count_of(free) && &block == blocks.data(); ++k)
        block.stiffness(first + i, first + k) = slide.curvature(values, free[i], free[k]);
    }
    for (int& entry : block.entries) entry = slide.entries()[entry];
    for (const int i : free) block.entries.push_back(free_entries_[slide.freedoms()[i]]);
  }
}

void MovingTerms::linearise_slides(const Vector& u, const Pose& pose, std::span<Block> blocks) const {
  for (const auto& slide : slides_) {
    const Vector values = values_on(*slide, u, pose);
    const std::span<Block> own = blocks.first(std::max(1, slide->part_count()));
    blocks = blocks.subspan(own.size());
    if (slide->part_count() > 0) {
      slide->write_parts(own);
    } else {
      own[0].entries.resize(values.size());
      std::iota(own[0].entries.begin(), own[0].entries.end(), 0);
      const auto size = values.size() + std::ranges::count_if(slide->freedoms(), [&](int k) {
                          return free_entries_[k] != none;
                        });
      own[0].stiffness.setZero(size, size);
      slide->write_matrix(own[0].stiffness);
    }
    add_free_travels(*slide, values, own);
  }
}

void MovingTerms::move_places(std::span<Block> blocks, const Pose& pose, double sign) const {
  if (has_dense_slides()) return;
  for (Block& block : blocks) {
    const auto node =
        std::ranges::find_if(block.entries, [&](int entry) { return entry < count_of(lane_of_node_); });
    if (!block.place || node == block.entries.end() || lane_of_node_[*node] == none) continue;
    const Freedom& freedom = movement_.freedoms()[lane_of_node_[*node]];
    const double way =
        freedom.track.along(*block.place) + sign * pose[lane_of_node_[*node]] - slides_[0]->start();
    block.place = freedom.track.point(
        freedom.track.across(*block.place),
        slides_[0]->start() + way - freedom.repeat.length * std::floor(way / freedom.repeat.length));
  }
}

}  // namespace eddy2d
