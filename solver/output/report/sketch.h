#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "output/report/framing.h"

namespace eddy2d {

/// Flat triangles that look like the curved cells of a snapshot. They are as fine as the eye needs, however
/// many cells there are. A team sketches together, and triangles and values are whole on its first rank.
class Sketch {
 public:
  struct Triangles {
    Vec2 origin;
    double step = 0;  ///< the length of one unit of `x` and `y`
    // By vertex. Regions share none.
    std::vector<std::int32_t> x;
    std::vector<std::int32_t> y;
    std::vector<std::int32_t> regions;
    // By triangle.
    std::vector<std::int32_t> corners;  ///< three each
    std::vector<std::int32_t> cells;
  };

  Sketch(const FieldSnapshot& snapshot, const Framing& framing, int most_vertices);
  Sketch(const Sketch&) = delete;
  Sketch& operator=(const Sketch&) = delete;

  /// Whether another snapshot is on the same grid.
  [[nodiscard]] bool serves(const FieldSnapshot& snapshot) const;
  [[nodiscard]] const Triangles& triangles() const { return triangles_; }
  /// From values at a snapshot's points.
  [[nodiscard]] std::vector<float> at_vertices(const std::vector<float>& plane) const;

 private:
  class Maker;

  /// A place in a square lattice, by the weights of its columns and rows.
  struct Sample {
    long first_point = 0;
    const std::vector<double>* columns = nullptr;
    const std::vector<double>* rows = nullptr;

    template <class Values>
    auto of(const Values& values) const;
  };

  /// For each of the samples along a row, the weight of each of its points.
  using Weights = std::vector<std::vector<double>>;
  const Weights& lagrange_weights(int order, int intervals);

  std::vector<Vec2> points_;
  Triangles triangles_;
  std::vector<Sample> samples_;  ///< of this rank's vertices
  std::map<std::pair<int, int>, Weights> weights_;
};

}  // namespace eddy2d
