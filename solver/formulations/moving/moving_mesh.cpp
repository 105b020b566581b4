#include "formulations/moving/moving_mesh.h"

#include <fmt/core.h>

#include "formulations/moving/channels.h"
#include "formulations/moving/collisions.h"
#include "formulations/moving/lanes.h"
#include "formulations/moving/stretch_weights.h"
#include "geometry/cutting/cuts.h"

#include <numeric>

namespace eddy2d {
namespace {

/// Of a stroke, a period or a radian: a motion below this is small.
constexpr double small_share = 0.05;
/// Of the room. The weights of a body that stays where it is drawn still give the force on it.
constexpr double least_stroke = 1e-3;

class MovingMesher {
 public:
  MovingMesher(const Model& at_rest, const std::vector<Interval>& strokes)
      : description_(at_rest.description()), strokes_(strokes) {
    take(at_rest.mesh());
    for (int body = 0; body < count_of(description_.bodies); ++body) {
      for (const Travel& travel : description_.bodies[body].travels) {
        freedoms_.push_back({body, {travel.axis}, {}, {}});
        lanes_.push_back(lane_of(walls(), body));
        if (lanes_.back()) add_lane(*lanes_.back(), freedoms_.back());
      }
    }
    add_channels();
  }

  std::shared_ptr<const CoarseMesh> finish(Log& log) {
    for (Slide& slide : slides_) find_edges(slide);
    for (int k = 0; k < count_of(freedoms_); ++k) {
      const std::optional<Lane>& lane = lanes_[k];
      freedoms_[k].weights = lane
                                 ? lane_weights(*lane)
                                 : stretch_weights(mesh(), freedoms_[k].track, strokes_[k], given_weights(k));
    }
    for (Slide& slide : slides_) {
      if (stretches(slide.edges)) std::swap(slide.edges, slide.partner_edges);
      describe(slide, log);
    }
    CoarseMesh moving = mesh();
    moving.movement = std::make_shared<const Movement>(moving, std::move(freedoms_), std::move(slides_));
    return std::make_shared<const CoarseMesh>(std::move(moving));
  }

 private:
  [[nodiscard]] const CoarseMesh& mesh() const { return model_->mesh(); }
  [[nodiscard]] const Walls& walls() const { return *walls_; }

  void take(CoarseMesh fresh) {
    model_ = std::make_unique<Model>(description_, std::make_shared<const CoarseMesh>(std::move(fresh)));
    walls_ = std::make_unique<Walls>(*model_);
  }

  void cut(const std::vector<Cut>& cuts) {
    take(remeshed_with(mesh(), cuts, [&](int edge) { return walls().is_wall(edge); }));
  }

  void add_lane(const Lane& lane, Freedom& freedom) {
    freedom.repeat = lane.repeat;
    freedom.scale = small_share * lane.repeat.length / (2 * pi);
    for (const LaneBorder& border : lane.borders) {
      using enum LaneBorder::Kind;
      if (border.kind == edges)
        take(parted_along(mesh(), edges_on_level(walls(), lane.track, border.level, MeshSide::both), false));
      if (border.kind == new_curve) cut({{lane.track, border.level}});
      const auto is_same = [&](const Slide& slide) {
        return slide.track.axis == lane.track.axis &&
               std::abs(slide.level - std::min(border.level, border.far_level)) <= 2 * walls().slack();
      };
      if (border.kind != unbounded && std::ranges::none_of(slides_, is_same))
        slides_.push_back({lane.track,
                           lane.repeat,
                           {},
                           {},
                           std::min(border.level, border.far_level),
                           std::max(border.level, border.far_level)});
    }
  }

  void add_channels() {
    std::vector<std::pair<const Freedom*, Interval>> strokes;
    for (int k = 0; k < count_of(freedoms_); ++k) {
      if (lanes_[k]) continue;
      Freedom& freedom = freedoms_[k];
      find_room(walls(), freedom);
      const double least =
          least_stroke * std::min({-freedom.room[0], freedom.room[1], mesh().bounds.diagonal()});
      strokes_[k].include(Interval{-least, least});
      strokes_[k] = within_room(freedom, strokes_[k]);
      Interval own;
      for (const Wall& wall : walls().all()) {
        if (wall.body == freedom.body) own.include(wall.across(freedom.track));
      }
      freedom.scale = small_share * std::min(strokes_[k].width(), std::max(own.width(), least));
      strokes.emplace_back(&freedom, strokes_[k]);
    }
    if (!description_.accuracy.adapt) return;
    std::vector<Cut> cuts;
    for (const Slide& line : channel_lines(walls(), strokes)) {
      cuts.push_back({line.track, line.level, std::midpoint(line.swept[0], line.swept[1])});
      slides_.push_back(line);
    }
    if (!cuts.empty()) cut(cuts);
  }

  void find_edges(Slide& slide) const {
    slide.edges = edges_on_level(walls(), slide.track, slide.level, MeshSide::below);
    slide.partner_edges = edges_on_level(walls(), slide.track, slide.partner_level, MeshSide::above);
    if (slide.edges.empty() || slide.partner_edges.empty())
      throw std::logic_error("a slide has lost its edges");
  }

  [[nodiscard]] std::vector<double> lane_weights(const Lane& lane) const {
    std::vector<double> weights(mesh().vertices.size(), 0);
    const auto is_bounded = [&](int side) { return lane.borders[side].kind != LaneBorder::Kind::unbounded; };
    for (const CoarseCell& cell : mesh().cells) {
      double level = 0;
      for (int corner = 0; corner < cell.corners(); ++corner)
        level += lane.track.across(mesh().vertices[cell.vertices[corner]]) / cell.corners();
      // A cell whose corners all lie on a circle is inside it.
      level -= 2 * walls().slack();
      if ((is_bounded(0) && level < lane.borders[0].level) ||
          (is_bounded(1) && level > lane.borders[1].level))
        continue;
      for (int corner = 0; corner < cell.corners(); ++corner) weights[cell.vertices[corner]] = 1;
    }
    return weights;
  }

  [[nodiscard]] std::vector<double> given_weights(int k) const {
    const Freedom& freedom = freedoms_[k];
    std::vector<double> given(mesh().vertices.size(), std::nan(""));
    const auto set_edge = [&](int edge, double weight) {
      for (const int vertex : mesh().edges[edge].vertices) given[vertex] = weight;
    };
    const auto set_cell = [&](int cell, double weight) {
      for (int side = 0; side < mesh().cells[cell].corners(); ++side)
        set_edge(mesh().cells[cell].edges[side], weight);
    };
    for (const Wall& wall : walls().all()) {
      if (!lets_slip(walls(), wall, freedom.track)) set_edge(wall.edge, 0);
      if (model_->is_periodic(wall.edge)) set_cell(mesh().edges[wall.edge].left.cell, 0);
    }
    for (const Slide& slide : slides_) {
      // One side of each slide stays rigid: for a channel's line, the one that faces away from its bodies.
      const bool is_line = slide.repeat.length == 0;
      const bool is_below = is_line && holds_channel_below(slide);
      for (const int edge : slide.edges) {
        if (!is_below) set_edge(edge, 0);
      }
      for (const int edge : slide.partner_edges) {
        if (!is_line || is_below) set_edge(edge, 0);
      }
    }
    for (int cell = 0; cell < count_of(mesh().cells); ++cell) {
      if (walls().is_solid(cell)) set_cell(cell, walls().body_of(cell) == freedom.body ? 1 : 0);
    }
    for (const Wall& wall : walls().all()) {
      if (wall.body == freedom.body) set_edge(wall.edge, 1);
    }
    return given;
  }

  /// Whether the moving body that is nearest to a line lies on its lower side.
  [[nodiscard]] bool holds_channel_below(const Slide& slide) const {
    double nearest = infinity;
    for (const Wall& wall : walls().all()) {
      for (const Vec2 point : wall.points) {
        const double way = slide.track.across(point) - slide.level;
        if (wall.body != none && std::abs(way) < std::abs(nearest)) nearest = way;
      }
    }
    return nearest < 0;
  }

  [[nodiscard]] bool stretches(const std::vector<int>& edges) const {
    return std::ranges::any_of(freedoms_, [&](const Freedom& freedom) {
      return std::ranges::any_of(edges, [&](int edge) {
        return freedom.weights[mesh().edges[edge].vertices[0]] !=
               freedom.weights[mesh().edges[edge].vertices[1]];
      });
    });
  }

  void describe(const Slide& slide, Log& log) const {
    const char* coordinate = slide.track.turns() ? "r" : slide.track.axis == Axis::x ? "y" : "x";
    log.note(slide.has_gap()
                 ? fmt::format("the gap from {} = {:g} m to {:g} m is not meshed, and is taken for air",
                               coordinate, slide.level, slide.partner_level)
                 : fmt::format("the mesh slides in the air at {} = {:g} m", coordinate, slide.level));
    double sag = 0;
    for (const int edge : slide.edges)
      sag =
          std::max(sag, std::abs(slide.track.across(mesh().point_on(mesh().edges[edge], 0.3)) - slide.level));
    const double width = slide.has_gap() ? slide.partner_level - slide.level : slide.level;
    if (sag > description_.accuracy.tolerance * width) {
      log.warning(
          fmt::format("the mesh leaves that circle by {:.1g} m; the errors do not cover that, so prefer a "
                      ".geo or a second-order mesh",
                      sag));
    }
  }

  const Case& description_;
  std::vector<Interval> strokes_;
  std::unique_ptr<Model> model_;
  std::unique_ptr<Walls> walls_;
  std::vector<Freedom> freedoms_;
  std::vector<std::optional<Lane>> lanes_;  ///< by freedom
  std::vector<Slide> slides_;
};

}  // namespace

std::vector<Interval> strokes_of(const Case& description) {
  std::vector<Interval> strokes;
  for (const Travel& travel : description.travels()) {
    Interval& stroke = strokes.emplace_back();
    if (travel.mechanics) {
      stroke = {travel.mechanics->stops[0], travel.mechanics->stops[1]};
    } else {
      for (const double time : times_along_the_way(description.problem))
        stroke.include(travel.position(time));
    }
  }
  return strokes;
}

std::shared_ptr<const CoarseMesh> moving_mesh(const Model& at_rest, const std::vector<Interval>& strokes,
                                              Log& log) {
  return MovingMesher(at_rest, strokes).finish(log);
}

}  // namespace eddy2d
