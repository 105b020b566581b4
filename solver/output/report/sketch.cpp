// Each cell's polynomials are sampled at a spacing that suits its size. Samples that fall into one square of
// a fine raster then become one vertex: the vertex clustering of computer graphics.

#include "output/report/sketch.h"

#include <cstring>
#include <memory_resource>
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

template <class Number>
void gather_numbers(std::vector<Number>& numbers) {
  if (team::size() == 1) return;
  std::string all;
  const std::string own(reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number));
  for (const std::string& of_rank : team::gather(own)) all += of_rank;
  numbers.resize(all.size() / sizeof(Number));
  if (!all.empty()) std::memcpy(numbers.data(), all.data(), all.size());
}

}  // namespace

template <class Values>
auto Sketch::Sample::of(const Values& values) const {
  decltype(1.0 * values[0]) sum{};
  long point = first_point;
  for (const double of_row : *rows) {
    for (const double of_column : *columns) sum += of_row * of_column * values[point++];
  }
  return sum;
}

class Sketch::Maker {
 public:
  Maker(Sketch& sketch, const Framing& framing, double coarsening)
      : sketch_(sketch),
        made_(sketch.triangles_),
        size_(framing.device().diagonal()),
        coarsening_(coarsening) {
    sketch.samples_.clear();
    made_ = {};
    made_.origin = framing.device().low;
    made_.step = std::max(finest_raster * size_, framing.whole().diagonal() / most_raster_steps);
  }

  /// False if there would be more vertices than that.
  bool add_cells(const std::vector<SnapshotCell>& cells, int most_vertices) {
    const auto first_cell = static_cast<std::int32_t>(team::total_before(std::ssize(cells)));
    for (int index = 0; index < count_of(cells) && count_of(made_.x) <= most_vertices; ++index)
      add_cell(cells[index], first_cell + index);
    return team::total(std::ssize(made_.x)) <= most_vertices;
  }

 private:
  using Rows = std::vector<std::vector<std::int32_t>>;

  [[nodiscard]] int intervals_for(int order, double side) const {
    const double square = coarsening_ * made_.step;
    const double needed = std::min<double>(order, side / (closest_spacing * size_ + square));
    const double smooth = order > 1 ? side / (widest_spacing * size_ + square) : 1;
    return static_cast<int>(std::ceil(std::clamp<double>(std::max(needed, smooth), 1, most_intervals)));
  }

  std::int32_t vertex(int region, const Sample& sample) {
    const Vec2 place = (sample.of(sketch_.points_) - made_.origin) / made_.step;
    const auto whole = [](double steps) { return static_cast<std::int32_t>(std::lround(steps)); };
    const VertexKey key{whole(place.x / coarsening_), whole(place.y / coarsening_), region};
    const auto [found, is_new] = vertices_.try_emplace(key, count_of(made_.x));
    if (!is_new) return found->second;
    // Regions that meet in a square must agree on its vertex, or there would be a gap between them.
    const Vec2 agreed = coarsening_ > 1 ? places_.try_emplace({key.x, key.y, 0}, place).first->second : place;
    made_.x.push_back(whole(agreed.x));
    made_.y.push_back(whole(agreed.y));
    made_.regions.push_back(region);
    sketch_.samples_.push_back(sample);
    return found->second;
  }

  /// Triangles are of low order, and are drawn as they are.
  Rows vertices_of_triangle(const SnapshotCell& cell) {
    const std::vector<double>* one_point = &sketch_.lagrange_weights(0, 1).front();
    Rows rows(cell.order + 1);
    for (int j = 0; j <= cell.order; ++j) {
      for (int i = 0; i < cell.row_length(j); ++i)
        rows[j].push_back(vertex(cell.region, {cell.point(i, j), one_point, one_point}));
    }
    return rows;
  }

  Rows vertices_of_quadrilateral(const SnapshotCell& cell) {
    const int order = cell.order;
    const auto at = [&](int i, int j) { return sketch_.points_[cell.point(i * order, j * order)]; };
    const auto weights_along = [&](Vec2 side, Vec2 opposite) -> const Weights& {
      return sketch_.lagrange_weights(order, intervals_for(order, std::max(length(side), length(opposite))));
    };
    const Weights& along = weights_along(at(1, 0) - at(0, 0), at(1, 1) - at(0, 1));
    Rows rows;
    for (const std::vector<double>& of_rows : weights_along(at(0, 1) - at(0, 0), at(1, 1) - at(1, 0))) {
      rows.emplace_back();
      for (const std::vector<double>& of_columns : along)
        rows.back().push_back(vertex(cell.region, {cell.first_point, &of_columns, &of_rows}));
    }
    return rows;
  }

  void add_cell(const SnapshotCell& cell, std::int32_t number) {
    const auto add_triangle = [&](std::int32_t a, std::int32_t b, std::int32_t c) {
      if (a == b || b == c || c == a) return;
      made_.corners.insert(made_.corners.end(), {a, b, c});
      made_.cells.push_back(number);
    };
    const Rows rows =
        cell.kind == CellKind::triangle ? vertices_of_triangle(cell) : vertices_of_quadrilateral(cell);
    for (std::size_t j = 0; j + 1 < rows.size(); ++j) {
      for (std::size_t i = 0; i + 1 < rows[j].size(); ++i) {
        add_triangle(rows[j][i], rows[j][i + 1], rows[j + 1][i]);
        if (i + 1 < rows[j + 1].size()) add_triangle(rows[j][i + 1], rows[j + 1][i + 1], rows[j + 1][i]);
      }
    }
  }

  Sketch& sketch_;
  Triangles& made_;
  double size_;
  double coarsening_;  ///< the side of a square of the raster, in steps
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<VertexKey, std::int32_t, VertexHash> vertices_{&memory_};
  std::pmr::unordered_map<VertexKey, Vec2, VertexHash> places_{&memory_};
};

Sketch::Sketch(const FieldSnapshot& snapshot, const Framing& framing, int most_vertices)
    : points_(snapshot.points) {
  // A raster that is much finer than the samples joins none, so the first steps are long.
  constexpr double long_steps_up_to = 16;
  double coarsening = 1;
  // With squares as large as the device, only the number of regions can be too great.
  while (!Maker(*this, framing, coarsening).add_cells(snapshot.cells, most_vertices) &&
         coarsening * finest_raster < 1)
    coarsening *= coarsening < long_steps_up_to ? 4 : std::numbers::sqrt2;

  const auto first_vertex = static_cast<std::int32_t>(team::total_before(std::ssize(samples_)));
  for (std::int32_t& corner : triangles_.corners) corner += first_vertex;
  for (auto* numbers :
       {&triangles_.x, &triangles_.y, &triangles_.regions, &triangles_.corners, &triangles_.cells})
    gather_numbers(*numbers);
}

bool Sketch::serves(const FieldSnapshot& snapshot) const {
  return !team::any(
      !std::ranges::equal(points_, snapshot.points, [](Vec2 a, Vec2 b) { return a.x == b.x && a.y == b.y; }));
}

std::vector<float> Sketch::at_vertices(const std::vector<float>& plane) const {
  std::vector<float> values(samples_.size());
  if (std::ranges::any_of(plane, [](float value) { return value != 0; }))
    std::ranges::transform(samples_, values.begin(),
                           [&](const Sample& sample) { return static_cast<float>(sample.of(plane)); });
  gather_numbers(values);
  return values;
}

const Sketch::Weights& Sketch::lagrange_weights(int order, int intervals) {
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

}  // namespace eddy2d
