#include "formulations/moving/channels.h"

#include <fmt/core.h>

#include <numeric>

namespace eddy2d {
namespace {

/// The cells are laid out for a gap that closes to this share. Nobody means a body to come so near to the far
/// edge.
constexpr double closest_to_solid = 0.01;
constexpr double closest_to_edge = 0.3;
/// Air takes a shear of about this without needing much finer cells. Empirical.
constexpr double fair_shear = 1;

/// Where a line along the track, on a level, crosses a wall.
template <class Visit>
void visit_crossings(const Wall& wall, const Track& track, double level, double slack, const Visit& visit) {
  for (std::size_t i = 0; i + 1 < wall.points.size(); ++i) {
    const double from = track.across(wall.points[i]) - level;
    const double to = track.across(wall.points[i + 1]) - level;
    if (std::abs(to - from) <= slack || std::min(from, to) > slack || std::max(from, to) < -slack) continue;
    visit(track.along(lerp(wall.points[i], wall.points[i + 1], std::clamp(from / (from - to), 0.0, 1.0))));
  }
}

/// The levels of the parts of a wall that lie within some stretch of the track.
template <class Visit>
void visit_levels(const Wall& wall, const Track& track, Interval stretch, const Visit& visit) {
  for (std::size_t i = 0; i + 1 < wall.points.size(); ++i) {
    const double from = track.along(wall.points[i]);
    const double to = track.along(wall.points[i + 1]);
    if (!stretch.overlaps({std::min(from, to), std::max(from, to)})) continue;
    Interval levels;
    for (const int end : {0, 1}) {
      const double share =
          from == to ? end
                     : std::clamp(((end == 0 ? stretch.low : stretch.high) - from) / (to - from), 0.0, 1.0);
      levels.include(track.across(lerp(wall.points[i], wall.points[i + 1], share)));
    }
    visit(levels);
  }
}

/// Bodies that travel on one line share a channel.
struct Convoy {
  Track track;
  std::set<int> bodies;
  Interval across;
  Interval swept;
  double stroke = 0;
};

std::optional<Slide> line_beside(const Walls& walls, const Convoy& convoy, int side) {
  const double outward = side == 0 ? -1 : 1;
  const double flank = side == 0 ? convoy.across.low : convoy.across.high;
  double clearance = infinity;
  for (const Wall& wall : walls.all()) {
    if (convoy.bodies.contains(wall.body)) continue;
    if (lets_slip(walls, wall, convoy.track) &&
        std::abs(walls.level_of(wall.edge, convoy.track) - flank) <= walls.slack())
      return std::nullopt;
    if (lets_slip(walls, wall, convoy.track)) continue;
    visit_levels(wall, convoy.track, convoy.swept, [&](Interval levels) {
      const double near = outward * ((side == 0 ? levels.high : levels.low) - flank);
      // Another moving body may want a line of its own.
      if (near + levels.width() > walls.slack())
        clearance = std::min(clearance, (wall.body == none ? 1 : 0.5) * near);
    });
  }
  if (clearance <= walls.slack() || convoy.stroke <= fair_shear * clearance) return std::nullopt;
  Interval gap;
  for (const double level : {flank, flank + outward * clearance}) gap.include(level);
  const double level = walls.clear_level(convoy.track, gap);
  const Slide line{
      convoy.track, {}, {}, {}, level, level, std::abs(level - flank), {convoy.swept.low, convoy.swept.high}};
  // It must end on walls that stay where they are.
  std::array<std::pair<double, int>, 2> ends{{{infinity, none}, {infinity, none}}};
  for (const Wall& wall : walls.all()) {
    visit_crossings(wall, line.track, line.level, 0, [&](double place) {
      const double way = place - std::midpoint(convoy.swept.low, convoy.swept.high);
      ends[way > 0 ? 1 : 0] = std::min(ends[way > 0 ? 1 : 0], {std::abs(way), wall.body});
    });
  }
  const auto is_fixed = [](const std::pair<double, int>& end) {
    return end.first < infinity && end.second == none;
  };
  return std::ranges::all_of(ends, is_fixed) ? std::optional(line) : std::nullopt;
}

}  // namespace

bool lets_slip(const Walls& walls, const Wall& wall, const Track& track) {
  return !wall.is_solid && walls.is_plain_outer(wall.edge) && walls.is_level(wall.edge, track);
}

void find_room(const Walls& walls, Freedom& freedom) {
  const Track& track = freedom.track;
  const CoarseMesh& mesh = walls.model().mesh();
  std::vector<bool> is_own(mesh.vertices.size(), false);
  for (const Wall& wall : walls.all()) {
    for (const int vertex : mesh.edges[wall.edge].vertices)
      is_own[vertex] = is_own[vertex] || wall.body == freedom.body;
  }
  for (const Wall& other : walls.all()) {
    if (other.body == freedom.body || lets_slip(walls, other, track)) continue;
    for (const int vertex : mesh.edges[other.edge].vertices) {
      if (is_own[vertex])
        walls.refuse(freedom.body, fmt::format("touches {} at {}, and cannot move along it", other.name,
                                               position_text(mesh.vertices[vertex])));
    }
    const auto meet = [&](double way) {
      const int end = way > 0 ? 1 : 0;
      if (std::abs(way) >= std::abs(freedom.room[end])) return;
      freedom.room[end] = way;
      freedom.ends_on_solid[end] = other.is_solid;
      freedom.obstacles[end] = other.body == none
                                   ? other.name
                                   : "body '" + walls.model().description().bodies[other.body].name + "'";
    };
    const Interval levels = other.across(track);
    for (const Wall& own : walls.all()) {
      if (own.body != freedom.body ||
          !own.across(track).overlaps({levels.low - walls.slack(), levels.high + walls.slack()}))
        continue;
      for (const Vec2 point : own.points)
        visit_crossings(other, track, track.across(point), walls.slack(),
                        [&](double place) { meet(place - track.along(point)); });
      for (const Vec2 point : other.points)
        visit_crossings(own, track, track.across(point), walls.slack(),
                        [&](double place) { meet(track.along(point) - place); });
    }
  }
}

Interval within_room(const Freedom& freedom, Interval wanted) {
  const auto reach = [&](int end) {
    return (1 - (freedom.ends_on_solid[end] ? closest_to_solid : closest_to_edge)) * freedom.room[end];
  };
  return {std::clamp(wanted.low, reach(0), 0.0), std::clamp(wanted.high, 0.0, reach(1))};
}

std::vector<Slide> channel_lines(const Walls& walls,
                                 const std::vector<std::pair<const Freedom*, Interval>>& strokes) {
  std::vector<Convoy> convoys;
  for (const auto& [freedom, stroke] : strokes) {
    if (walls.model().description().bodies[freedom->body].travels.size() > 1) continue;
    Convoy convoy{freedom->track, {freedom->body}, {}, {}, std::max(-stroke.low, stroke.high)};
    for (const Wall& wall : walls.all()) {
      if (wall.body != freedom->body) continue;
      convoy.across.include(wall.across(convoy.track));
      convoy.swept.include(
          Interval{wall.along(convoy.track).low + stroke.low, wall.along(convoy.track).high + stroke.high});
    }
    std::erase_if(convoys, [&](const Convoy& other) {
      if (other.track.axis != convoy.track.axis || !other.across.overlaps(convoy.across)) return false;
      convoy.bodies.insert(other.bodies.begin(), other.bodies.end());
      convoy.across.include(other.across);
      convoy.swept.include(other.swept);
      convoy.stroke = std::max(convoy.stroke, other.stroke);
      return true;
    });
    convoys.push_back(std::move(convoy));
  }
  std::vector<Slide> lines;
  for (const Convoy& convoy : convoys) {
    // Lines that cross would tear each other.
    if (!lines.empty() && lines.front().track.axis != convoy.track.axis) continue;
    for (const int side : {0, 1}) {
      if (const std::optional<Slide> line = line_beside(walls, convoy, side)) lines.push_back(*line);
    }
  }
  return lines;
}

}  // namespace eddy2d
