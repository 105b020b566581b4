// The textbook walk round the faces of a plane graph: at each point, take the next edge clockwise. A walk
// that encloses a positive area is the rim of a face. Any other is the outline of a connected part, and so a
// hole in the smallest face around it, which winding numbers find.

#include "import/drawing/faces.h"

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "base/disjoint_sets.h"
#include "base/limits.h"

namespace eddy2d {
namespace {

using Walk = std::vector<DirectedEdge>;

/// They find where an edge leaves a circle, to rounding, so that curves in a cusp are told apart.
constexpr int leaving_bisections = 52;
/// A point inside a face is sought beside so many of its edges, at depths that halve down to a millionth.
constexpr std::size_t most_tried_edges = 12;
constexpr int tried_depths = 21;
/// Faces whose areas differ by less than this share are copies, and are ordered by their angle.
constexpr double like_areas = 1e-3;

int half_edge(DirectedEdge link) { return 2 * link.edge + (link.is_reversed ? 1 : 0); }
DirectedEdge reversed(DirectedEdge link) { return {link.edge, !link.is_reversed}; }
int start_of(const PlaneGraph& graph, DirectedEdge link) {
  return graph.edges[link.edge].ends[link.is_reversed ? 1 : 0];
}

/// The direction in which an edge leaves a small circle about its start. Tangents would tie in a cusp.
double leaving_angle(const Stroke& stroke, bool is_reversed, double radius) {
  const Vec2 start = is_reversed ? stroke.to : stroke.from;
  double inside = is_reversed ? 1 : 0;
  double outside = 1 - inside;
  for (int step = 0; step < leaving_bisections && !stroke.is_line(); ++step) {
    const double middle = (inside + outside) / 2;
    (length(stroke.at(middle) - start) < radius ? inside : outside) = middle;
  }
  return angle_between({1, 0}, stroke.at(outside) - start);
}

std::vector<Walk> walks_of(const PlaneGraph& graph) {
  std::vector<std::vector<DirectedEdge>> leaving(graph.points.size());
  for (int edge = 0; edge < count_of(graph.edges); ++edge) {
    for (const bool is_reversed : {false, true})
      leaving[start_of(graph, {edge, is_reversed})].push_back({edge, is_reversed});
  }
  std::vector<DirectedEdge> next(2 * graph.edges.size());
  for (const std::vector<DirectedEdge>& star : leaving) {
    double radius = infinity;
    for (const DirectedEdge link : star) radius = std::min(radius, graph.edges[link.edge].stroke.chord() / 2);
    std::multimap<double, DirectedEdge> around;
    for (const DirectedEdge link : star)
      around.emplace(leaving_angle(graph.edges[link.edge].stroke, link.is_reversed, radius), link);
    for (auto link = around.begin(); link != around.end(); ++link)
      next[half_edge(reversed(link->second))] =
          std::prev(link == around.begin() ? around.end() : link)->second;
  }
  std::vector<Walk> walks;
  std::vector<bool> is_walked(next.size(), false);
  for (int first = 0; first < count_of(next); ++first) {
    if (is_walked[first]) continue;
    Walk& walk = walks.emplace_back();
    for (DirectedEdge link{first / 2, first % 2 == 1}; !is_walked[half_edge(link)];
         link = next[half_edge(link)]) {
      is_walked[half_edge(link)] = true;
      walk.push_back(link);
    }
  }
  return walks;
}

double area_inside(const PlaneGraph& graph, const Walk& loop) {
  double area = 0;
  for (const DirectedEdge link : loop)
    area += (link.is_reversed ? -1 : 1) *
            graph.edges[link.edge].stroke.swept_area(graph.points[start_of(graph, loop.front())]);
  return area;
}

/// Cuts a walk at the points that it passes twice, and leaves out the edges that it runs along both ways.
Face loops_of(const PlaneGraph& graph, const Walk& walk) {
  Face face;
  Walk open;
  std::map<int, std::size_t> place_of_point;
  for (const DirectedEdge link : walk) {
    place_of_point[start_of(graph, link)] = open.size();
    open.push_back(link);
    const auto closed = place_of_point.find(start_of(graph, reversed(link)));
    if (closed == place_of_point.end()) continue;
    Walk loop(open.begin() + static_cast<std::ptrdiff_t>(closed->second), open.end());
    open.resize(closed->second);
    for (const DirectedEdge passed : loop) place_of_point.erase(start_of(graph, passed));
    if (loop.front().edge == loop.back().edge) continue;
    const double area = area_inside(graph, loop);
    face.area += area;
    face.loops.insert(area > 0 ? face.loops.begin() : face.loops.end(), std::move(loop));
  }
  return face;
}

}  // namespace

Faces::Faces(PlaneGraph graph, const Location& where)
    : graph_(std::move(graph)), beside_(graph_.edges.size(), {none, none}) {
  DisjointSets components(count_of(graph_.points));
  for (const PlaneGraph::Edge& edge : graph_.edges) components.join(edge.ends[0], edge.ends[1]);
  const auto assign = [&](const Walk& walk, int face) {
    for (const DirectedEdge link : walk) beside_[link.edge][link.is_reversed ? 1 : 0] = face;
  };
  std::vector<std::pair<Walk, Face>> outlines;
  for (Walk& walk : walks_of(graph_)) {
    Face face = loops_of(graph_, walk);
    if (!(face.area > 0)) {
      outlines.emplace_back(std::move(walk), std::move(face));
      continue;
    }
    Rim rim{{}, area_inside(graph_, face.loops.front()), components.find(start_of(graph_, walk.front()))};
    for (const DirectedEdge link : face.loops.front()) {
      const Box box = stroke(link.edge).box();
      for (const Vec2 corner : {box.low, box.high}) rim.box.include(corner);
    }
    assign(walk, count_of(faces_));
    rims_.push_back(rim);
    faces_.push_back(std::move(face));
  }
  if (count_of(faces_) > limits::drawing_faces)
    throw InputError(where, fmt::format("a drawing may have {} faces at most", limits::drawing_faces));
  for (const auto& [walk, outline] : outlines) {
    const int point = start_of(graph_, walk.front());
    const int face = smallest_around(graph_.points[point], components.find(point));
    if (face == none) continue;
    assign(walk, face);
    faces_[face].loops.insert(faces_[face].loops.end(), outline.loops.begin(), outline.loops.end());
    faces_[face].area += outline.area;
  }
  sort_faces();
}

void Faces::sort_faces() {
  std::vector<int> order(faces_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](int face) { return faces_[face].area; });
  for (auto first = order.begin(); first != order.end();) {
    const auto end = std::find_if(first + 1, order.end(), [&](int face) {
      return faces_[face].area < (1 - like_areas) * faces_[*first].area;
    });
    std::ranges::stable_sort(first, end, {}, [&](int face) {
      return angle_between({-1, 0}, rims_[face].box.low + rims_[face].box.high);
    });
    first = end;
  }
  std::vector<int> number(order.size());
  std::vector<Face> faces;
  std::vector<Rim> rims;
  for (const int face : order) {
    number[face] = count_of(faces);
    faces.push_back(std::move(faces_[face]));
    rims.push_back(rims_[face]);
  }
  faces_ = std::move(faces);
  rims_ = std::move(rims);
  for (std::array<int, 2>& sides : beside_) {
    for (int& face : sides) face = face == none ? none : number[face];
  }
}

bool Faces::encloses(const Walk& loop, Vec2 position) const {
  double angle = 0;
  for (const DirectedEdge link : loop)
    angle += (link.is_reversed ? -1 : 1) * stroke(link.edge).swept_angle(position);
  return std::abs(angle) > pi;
}

int Faces::smallest_around(Vec2 position, int other_than_component) const {
  int found = none;
  for (int face = 0; face < count_of(faces_); ++face) {
    const Rim& rim = rims_[face];
    if (rim.component == other_than_component || !rim.box.contains(position) ||
        (found != none && rim.area >= rims_[found].area))
      continue;
    if (encloses(faces_[face].loops.front(), position)) found = face;
  }
  return found;
}

int Faces::face_at(Vec2 position) const { return smallest_around(position, none); }

double Faces::clearance(int face, Vec2 position) const {
  double least = infinity;
  for (const Walk& loop : faces_[face].loops) {
    if (encloses(loop, position) != (&loop == &faces_[face].loops.front())) return -1;
    for (const DirectedEdge link : loop) least = std::min(least, stroke(link.edge).distance(position));
  }
  return least;
}

Faces::InnerPoint Faces::point_in(int face) const {
  Walk longest = faces_[face].loops.front();
  std::ranges::stable_sort(longest, std::greater<>(),
                           [&](DirectedEdge link) { return stroke(link.edge).chord(); });
  longest.resize(std::min(longest.size(), most_tried_edges));
  InnerPoint best{stroke(longest.front().edge).at(0.5), 0};
  const auto try_point = [&](Vec2 position) {
    if (const double room = clearance(face, position); room > best.clearance) best = {position, room};
  };
  try_point(lerp(rims_[face].box.low, rims_[face].box.high, 0.5));
  for (const DirectedEdge link : longest) {
    const Vec2 inward = (link.is_reversed ? -1 : 1) * turned_left(unit(stroke(link.edge).tangent(0.5)));
    double depth = std::sqrt(std::abs(faces_[face].area));
    for (int i = 0; i < tried_depths && (depth /= 2) > best.clearance; ++i)
      try_point(stroke(link.edge).at(0.5) + depth * inward);
  }
  if (best.clearance == 0) return best;
  const double per_step = std::pow(10, -std::floor(std::log10(best.clearance / 2)));
  best.position =
      Vec2{std::round(best.position.x * per_step) + 0.0, std::round(best.position.y * per_step) + 0.0} /
      per_step;
  return best;
}

}  // namespace eddy2d
