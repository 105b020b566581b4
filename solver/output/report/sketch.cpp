// Each cell's polynomials are sampled at a spacing that suits its size. Samples that fall into one square of
// a fine raster then become one vertex: the vertex clustering of computer graphics.

#include "output/report/sketch.h"

#include <cstring>
#include <map>
#include <unordered_map>

#include "system/ranks.h"

namespace eddy2d {
namespace {

// All are shares of the device's diagonal.
/// Chords of this length look like curves.
constexpr double widest_spacing = 1.0 / 150;
/// Closer samples within one cell show nothing more. Where they would, the grid has smaller cells.
constexpr double closest_spacing = 1.0 / 1500;
/// A pixel, at a zoom of 50.
constexpr double finest_raster = 1.0 / 32768;
/// Keeps the far air within the range of the coordinates.
constexpr double most_raster_steps = 1 << 24;
/// Cells of the far air are large, and seldom looked at.
constexpr int most_intervals = 16;

struct VertexKey {
  std::int32_t x = 0;
  std::int32_t y = 0;
  std::int32_t region = 0;

  bool operator==(const VertexKey&) const = default;
};

struct VertexHash {
  std::size_t operator()(const VertexKey& key) const {
    constexpr std::size_t odd_multiplier = 0x9E3779B1;
    return (key.x * odd_multiplier + key.y) * odd_multiplier + key.region;
  }
};

class Sketcher {
 public:
  Sketcher(const FieldSnapshot& snapshot, const Framing& framing,
           const std::vector<const std::vector<float>*>& planes, double coarsening)
      : snapshot_(snapshot), planes_(planes), size_(framing.device().diagonal()) {
    sketch_.origin = framing.device().low;
    sketch_.step = std::max(finest_raster * size_, framing.whole().diagonal() / most_raster_steps);
    sketch_.planes.resize(planes.size());
    square_ = coarsening * sketch_.step;
  }

  /// False if there would be more vertices than that.
  bool run(int most_vertices) {
    const auto first_cell = static_cast<std::int32_t>(team::total_before(std::ssize(snapshot_.cells)));
    for (int index = 0; index < count_of(snapshot_.cells) && count_of(sketch_.x) <= most_vertices; ++index)
      add_cell(snapshot_.cells[index], first_cell + index);
    return team::total(std::ssize(sketch_.x)) <= most_vertices;
  }

  Sketch take() { return std::move(sketch_); }

 private:
  /// The weight of each of a row's points, for each of the samples along it.
  using Weights = std::vector<std::vector<double>>;

  const Weights& lagrange_weights(int order, int intervals) {
    Weights& weights = weights_[{order, intervals}];
    for (int sample = count_of(weights); sample <= intervals; ++sample) {
      std::vector<double>& row = weights.emplace_back(order + 1, 1.0);
      for (int i = 0; i <= order; ++i) {
        for (int other = 0; other <= order; ++other)
          row[i] *= other == i ? 1 : (1.0 * sample * order / intervals - other) / (i - other);
      }
    }
    return weights;
  }

  [[nodiscard]] int intervals_for(int order, double side) const {
    const double needed = std::min<double>(order, side / std::max(closest_spacing * size_, square_));
    const double smooth = order > 1 ? side / std::max(widest_spacing * size_, square_) : 1;
    return static_cast<int>(std::ceil(std::clamp<double>(std::max(needed, smooth), 1, most_intervals)));
  }

  /// `value_of` gives the value at this place of anything that is given at the snapshot's points.
  template <class ValueOf>
  std::int32_t vertex(int region, const ValueOf& value_of) {
    const Vec2 place = value_of(snapshot_.points) - sketch_.origin;
    const auto steps = [](double distance, double step) {
      return static_cast<std::int32_t>(std::lround(distance / step));
    };
    const VertexKey key{steps(place.x, square_), steps(place.y, square_), region};
    const auto [found, is_new] = vertices_.try_emplace(key, count_of(sketch_.x));
    if (!is_new) return found->second;
    // Regions that meet in a square must agree on its vertex, or there would be a gap between them.
    const Vec2 agreed = places_.try_emplace({key.x, key.y, 0}, place).first->second;
    sketch_.x.push_back(steps(agreed.x, sketch_.step));
    sketch_.y.push_back(steps(agreed.y, sketch_.step));
    sketch_.regions.push_back(region);
    for (std::size_t k = 0; k < planes_.size(); ++k)
      sketch_.planes[k].push_back(static_cast<float>(value_of(*planes_[k])));
    return found->second;
  }

  /// Rows of vertices. Triangles are of low order, and are drawn as they are.
  std::vector<std::vector<std::int32_t>> lattice_of(const SnapshotCell& cell) {
    std::vector<std::vector<std::int32_t>> rows;
    const int order = cell.order;
    if (cell.kind == CellKind::triangle) {
      for (int j = 0; j <= order; ++j) {
        rows.emplace_back();
        for (int i = 0; i < cell.row_length(j); ++i)
          rows.back().push_back(
              vertex(cell.region, [&](const auto& values) { return values[cell.point(i, j)]; }));
      }
      return rows;
    }
    const auto at = [&](int i, int j) { return snapshot_.points[cell.point(i * order, j * order)]; };
    const auto weights_along = [&](Vec2 side, Vec2 opposite) -> const Weights& {
      return lagrange_weights(order, intervals_for(order, std::max(length(side), length(opposite))));
    };
    const Weights& along = weights_along(at(1, 0) - at(0, 0), at(1, 1) - at(0, 1));
    for (const std::vector<double>& of_row : weights_along(at(0, 1) - at(0, 0), at(1, 1) - at(1, 0))) {
      rows.emplace_back();
      for (const std::vector<double>& of_column : along) {
        rows.back().push_back(vertex(cell.region, [&](const auto& values) {
          decltype(1.0 * values[0]) sum{};
          for (int j = 0; j <= order; ++j) {
            if (of_row[j] == 0) continue;
            const long first = cell.point(0, j);
            for (int i = 0; i <= order; ++i) sum += of_row[j] * of_column[i] * values[first + i];
          }
          return sum;
        }));
      }
    }
    return rows;
  }

  void add_cell(const SnapshotCell& cell, std::int32_t number) {
    const auto add_triangle = [&](std::int32_t a, std::int32_t b, std::int32_t c) {
      if (a == b || b == c || c == a) return;
      sketch_.corners.insert(sketch_.corners.end(), {a, b, c});
      sketch_.cells.push_back(number);
    };
    const std::vector<std::vector<std::int32_t>> rows = lattice_of(cell);
    for (std::size_t j = 0; j + 1 < rows.size(); ++j) {
      for (std::size_t i = 0; i + 1 < rows[j].size(); ++i) {
        add_triangle(rows[j][i], rows[j][i + 1], rows[j + 1][i]);
        if (i + 1 < rows[j + 1].size()) add_triangle(rows[j][i + 1], rows[j + 1][i + 1], rows[j + 1][i]);
      }
    }
  }

  const FieldSnapshot& snapshot_;
  const std::vector<const std::vector<float>*>& planes_;
  double size_;
  double square_ = 0;  ///< the side of one of the raster
  Sketch sketch_;
  std::map<std::pair<int, int>, Weights> weights_;
  std::unordered_map<VertexKey, std::int32_t, VertexHash> vertices_;
  std::unordered_map<VertexKey, Vec2, VertexHash> places_;
};

template <class Number>
void gather_numbers(std::vector<Number>& numbers) {
  std::string all;
  const std::string own(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number));
  for (const std::string& of_rank : team::gather(own)) all += of_rank;
  numbers.resize(all.size() / sizeof(Number));
  if (!all.empty()) std::memcpy(numbers.data(), all.data(), all.size());
}

Sketch joined_over_team(Sketch sketch) {
  if (team::size() == 1) return sketch;
  const auto first_vertex = static_cast<std::int32_t>(team::total_before(std::ssize(sketch.x)));
  for (std::int32_t& corner : sketch.corners) corner += first_vertex;
  for (auto* numbers : {&sketch.x, &sketch.y, &sketch.regions, &sketch.corners, &sketch.cells})
    gather_numbers(*numbers);
  for (std::vector<float>& plane : sketch.planes) gather_numbers(plane);
  return sketch;
}

}  // namespace

Sketch sketch_of(const FieldSnapshot& snapshot, const Framing& framing,
                 const std::vector<const std::vector<float>*>& planes, int most_vertices) {
  // A raster that is much finer than the samples joins none, so the first steps are long.
  constexpr double long_steps_up_to = 16;
  for (double coarsening = 1;; coarsening *= coarsening < long_steps_up_to ? 4 : std::numbers::sqrt2) {
    Sketcher sketcher(snapshot, framing, planes, coarsening);
    // With squares as large as the device, only the number of regions can be too great.
    if (sketcher.run(most_vertices) || coarsening * finest_raster > 1)
      return joined_over_team(sketcher.take());
  }
}

}  // namespace eddy2d
