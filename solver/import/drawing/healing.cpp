// Iterated snapping: near points are welded, each edge is cut at the points near it, edges that then lie on
// each other are merged, and crossings become points, until nothing changes. Near pairs are found by the
// textbook sweep from left to right. The rules are our own.

#include "import/drawing/healing.h"

#include <fmt/core.h>

#include <map>
#include <numeric>
#include <optional>

#include "base/limits.h"
#include "import/drawing/meetings.h"

namespace eddy2d {
namespace {

/// Real drawings settle in three rounds.
constexpr int most_healing_rounds = 12;
/// Of the drawing's size. A narrower gap is rounding, and not worth a word.
constexpr double least_told_gap = 1e-10;
/// Comparing two curves costs about as much as comparing this many boxes.
constexpr long boxes_per_pair = 100;
/// Both of two edges between the same points may have been moved by the tolerance.
constexpr double twin_tolerances = 2;

class Healer {
 public:
  Healer(const std::vector<DrawnStroke>& strokes, const HealingSettings& settings, const Location& where)
      : settings_(settings), where_(where), bounds_(bounds_of(strokes)) {
    // Earlier points stay where they are. A line can follow its ends, but an arc would leave its circle.
    for (const bool lines : {false, true}) {
      for (const auto& [stroke, source] : strokes) {
        if (stroke.is_line() != lines) continue;
        edges_.push_back({stroke, {count_of(points_), count_of(points_) + 1}, {source}});
        for (Vec2 end : {stroke.from, stroke.to}) {
          if (settings.has_axis && std::abs(end.x) <= settings.tolerance) end.x = 0;
          points_.push_back(end);
        }
      }
    }
  }

  Healed run() {
    settle();
    if (join_loose_ends()) settle();
    const std::vector<int> degree = degrees();
    for (const Edge& edge : edges_) {
      for (const int end : edge.ends) {
        if (degree[end] != 1) continue;
        if (edge.stroke.chord() > settings_.reach) {
          healed_.loose_ends.push_back(points_[end]);
        } else {
          ++healed_.specks;
        }
      }
    }
    healed_.graph = {std::move(points_), std::move(edges_)};
    return std::move(healed_);
  }

 private:
  using Edge = PlaneGraph::Edge;

  void settle() {
    for (int round = 0;; ++round) {
      weld_points();
      const std::optional<Vec2> cut = cut_at_points();
      merge_twins();
      if (round > 0 && !cut) return;
      if (round == most_healing_rounds) {
        throw InputError(where_,
                         fmt::format("the curves near {} lie too close together to be sorted out within {:g}",
                                     point_text(cut.value_or(Vec2())), settings_.tolerance));
      }
      add_meetings();
    }
  }

  void spend(long boxes) {
    if ((work_ += boxes) > boxes_per_pair * limits::close_pairs ||
        count_of(edges_) > limits::drawing_curves || count_of(points_) > 2 * limits::drawing_curves) {
      throw InputError(where_, fmt::format("a drawing may have {} curves, once they are cut where they "
                                           "cross, and {} close pairs of them at most",
                                           limits::drawing_curves, limits::close_pairs));
    }
  }

  void note_gap(Vec2 from, Vec2 to) {
    const double width = length(to - from);
    if (width <= least_told_gap * bounds_.diagonal()) return;
    ++healed_.gaps;
    if (width <= healed_.widest_gap) return;
    healed_.widest_gap = width;
    healed_.place_of_widest = to;
  }

  [[nodiscard]] std::vector<int> degrees() const {
    std::vector<int> degree(points_.size(), 0);
    for (const Edge& edge : edges_) {
      for (const int end : edge.ends) ++degree[end];
    }
    return degree;
  }

  void follow_points() {
    for (Edge& edge : edges_) {
      edge.stroke.from = points_[edge.ends[0]];
      edge.stroke.to = points_[edge.ends[1]];
    }
  }

  /// Each point goes to an earlier one within the tolerance, so that a row of near points does not collapse.
  void weld_points() {
    const std::vector<int> degree = degrees();
    std::multimap<std::pair<long, long>, int> by_square;
    std::vector<Vec2> kept;
    std::vector<int> number(points_.size(), none);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const Vec2 place = (points_[i] - bounds_.low) / settings_.tolerance;
      const std::pair square{std::lround(place.x), std::lround(place.y)};
      double least = settings_.tolerance;
      for (const long column : {square.first - 1, square.first, square.first + 1}) {
        const auto end = by_square.upper_bound({column, square.second + 1});
        for (auto near = by_square.lower_bound({column, square.second - 1}); near != end; ++near) {
          if (length(kept[near->second] - points_[i]) > least) continue;
          least = length(kept[near->second] - points_[i]);
          number[i] = near->second;
        }
      }
      if (number[i] == none) {
        by_square.emplace(square, number[i] = count_of(kept));
        kept.push_back(points_[i]);
        if (i >= first_meeting_) ++healed_.crossings;
      } else if (degree[i] > 0) {
        note_gap(points_[i], kept[number[i]]);
      }
    }
    points_ = std::move(kept);
    first_meeting_ = std::numeric_limits<std::size_t>::max();
    for (Edge& edge : edges_) edge.ends = {number[edge.ends[0]], number[edge.ends[1]]};
    healed_.specks += static_cast<int>(
        std::erase_if(edges_, [](const Edge& edge) { return edge.ends[0] == edge.ends[1]; }));
    follow_points();
  }

  /// The points that lie beside an edge, by their place along it.
  std::map<double, int> points_beside(const Edge& edge, const std::vector<int>& from_left) {
    const Box box = edge.stroke.box().widened(settings_.tolerance);
    std::map<double, int> found;
    auto next =
        std::ranges::partition_point(from_left, [&](int point) { return points_[point].x < box.low.x; });
    for (; next != from_left.end() && points_[*next].x <= box.high.x; ++next) {
      spend(1);
      if (!box.contains(points_[*next]) || *next == edge.ends[0] || *next == edge.ends[1]) continue;
      spend(boxes_per_pair / 10);
      const double s = edge.stroke.nearest(points_[*next]);
      if (s > 0 && s < 1 && length(edge.stroke.at(s) - points_[*next]) <= settings_.tolerance)
        found[s] = *next;
    }
    return found;
  }

  /// Returns the place of a cut, if there was any.
  std::optional<Vec2> cut_at_points() {
    std::vector<int> from_left(points_.size());
    std::iota(from_left.begin(), from_left.end(), 0);
    std::ranges::sort(from_left, {}, [&](int point) { return points_[point].x; });
    std::vector<bool> is_pinned(points_.size(), false);
    for (const Edge& edge : edges_) {
      for (const int end : edge.ends)
        is_pinned[end] =
            is_pinned[end] || !edge.stroke.is_line() || (settings_.has_axis && points_[end].x == 0);
    }
    std::vector<Vec2> moved = points_;
    std::vector<Edge> pieces;
    std::optional<Vec2> place;
    for (const Edge& edge : edges_) {
      std::pair<double, int> start{0, edge.ends[0]};
      for (const auto& [s, point] : points_beside(edge, from_left)) {
        place = edge.stroke.at(s);
        note_gap(points_[point], edge.stroke.at(s));
        if (!is_pinned[point]) moved[point] = edge.stroke.at(s);
        is_pinned[point] = true;
        pieces.push_back({edge.stroke.part(start.first, s), {start.second, point}, edge.sources});
        start = {s, point};
      }
      pieces.push_back({start.first == 0 ? edge.stroke : edge.stroke.part(start.first, 1),
                        {start.second, edge.ends[1]},
                        edge.sources});
    }
    points_ = std::move(moved);
    edges_ = std::move(pieces);
    follow_points();
    return place;
  }

  void merge_twins() {
    std::map<std::pair<int, int>, std::vector<int>> between;
    std::vector<Edge> kept;
    for (Edge& edge : edges_) {
      std::vector<int>& others = between[std::minmax(edge.ends[0], edge.ends[1])];
      spend(boxes_per_pair * count_of(others));
      const auto twin = std::ranges::find_if(others, [&](int other) {
        return std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double s) {
          return kept[other].stroke.distance(edge.stroke.at(s)) <= twin_tolerances * settings_.tolerance;
        });
      });
      if (twin == others.end()) {
        others.push_back(count_of(kept));
        kept.push_back(std::move(edge));
      } else {
        kept[*twin].sources.insert(kept[*twin].sources.end(), edge.sources.begin(), edge.sources.end());
        ++healed_.duplicates;
      }
    }
    edges_ = std::move(kept);
  }

  void add_meetings() {
    std::vector<std::pair<Box, const Stroke*>> boxes;
    boxes.reserve(edges_.size());
    for (const Edge& edge : edges_)
      boxes.emplace_back(edge.stroke.box().widened(settings_.tolerance), &edge.stroke);
    std::ranges::stable_sort(boxes, {}, [](const auto& box) { return box.first.low.x; });
    first_meeting_ = points_.size();
    for (auto a = boxes.begin(); a != boxes.end(); ++a) {
      for (auto b = a + 1; b != boxes.end() && b->first.low.x <= a->first.high.x; ++b) {
        spend(1);
        if (b->first.low.y > a->first.high.y || a->first.low.y > b->first.high.y) continue;
        spend(boxes_per_pair);
        for (const Vec2 point : meetings_of(*a->second, *b->second, settings_.tolerance))
          points_.push_back(point);
      }
    }
  }

  /// The nearest end of another edge within reach, or else the nearest place on one.
  std::optional<Vec2> landing_of(const Edge& own, int loose) {
    const Vec2 here = points_[loose];
    std::optional<Vec2> best;
    std::pair<bool, double> least{true, infinity};
    spend(count_of(edges_));
    for (const Edge& edge : edges_) {
      if (&edge == &own || !edge.stroke.box().widened(settings_.reach).contains(here)) continue;
      const std::array places{points_[edge.ends[0]], points_[edge.ends[1]],
                              edge.stroke.at(edge.stroke.nearest(here))};
      for (const Vec2& place : places) {
        const std::pair rank{&place == &places.back(), length(place - here)};
        if (rank.second > settings_.reach || rank >= least) continue;
        least = rank;
        best = place;
      }
    }
    return best;
  }

  bool join_loose_ends() {
    const std::vector<int> degree = degrees();
    bool has_joined = false;
    for (const Edge& edge : edges_) {
      for (const int end : edge.ends) {
        if (degree[end] != 1 || edge.stroke.chord() <= settings_.reach ||
            settings_.reach <= settings_.tolerance)
          continue;
        if (const std::optional<Vec2> landing = landing_of(edge, end)) {
          note_gap(points_[end], *landing);
          points_[end] = *landing;
          has_joined = true;
        }
      }
    }
    return has_joined;
  }

  HealingSettings settings_;
  const Location& where_;
  Box bounds_;
  std::vector<Vec2> points_;
  std::vector<Edge> edges_;
  std::size_t first_meeting_ = std::numeric_limits<std::size_t>::max();  ///< of the points not yet welded
  long work_ = 0;
  Healed healed_;
};

}  // namespace

std::string Healed::summary() const {
  std::string text;
  const auto add = [&](int count, const char* verb, const char* thing, const std::string& rest) {
    if (count > 0)
      text += fmt::format("{}{} {} {}{}{}", text.empty() ? "" : ", ", verb, count, thing,
                          count > 1 ? "s" : "", rest);
  };
  add(gaps, "closed", "gap",
      fmt::format(" (the widest is {:.2g}, at {})", widest_gap, point_text(place_of_widest)));
  add(duplicates, "merged", "duplicate or overlapping curve", "");
  add(crossings, "cut the curves at", "crossing", "");
  add(specks, "dropped", "tiny curve", "");
  return text;
}

Box bounds_of(const std::vector<DrawnStroke>& strokes) {
  Box box;
  for (const DrawnStroke& drawn : strokes) {
    for (const double s : {0.0, 0.25, 0.5, 0.75, 1.0}) box.include(drawn.stroke.at(s));
  }
  return box;
}

Healed heal(const std::vector<DrawnStroke>& strokes, const HealingSettings& settings, const Location& where) {
  // Below this share of the coordinates, rounding decides what touches.
  constexpr double least_tolerance = 1e-13;
  const Box box = bounds_of(strokes);
  if (!(box.diagonal() > 1 / limits::data_magnitude && box.diagonal() < limits::data_magnitude))
    throw InputError(where, "there are no lines or curves of any sensible size");
  if (!(settings.tolerance >= least_tolerance * std::max(length(box.low), length(box.high))))
    throw InputError(where, fmt::format("the tolerance {:g} is lost in the rounding of the coordinates",
                                        settings.tolerance));
  return Healer(strokes, settings, where).run();
}

}  // namespace eddy2d
