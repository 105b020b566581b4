#include "tests/support/drawing.h"

#include <fmt/format.h>

namespace eddy2d {

Vec2 polar_point(double radius, double degrees) {
  return radius * Vec2{std::cos(degrees * pi / 180), std::sin(degrees * pi / 180)};
}

int Drawing::point(Vec2 position) {
  for (int i = 0; i < count_of(points_); ++i) {
    if (length(points_[i] - position) < 1e-12) return i + 1;
  }
  points_.push_back(position);
  entities_ += fmt::format("Point({}) = {{{}, {}, 0}};\n", points_.size(), position.x, position.y);
  return count_of(points_);
}

int Drawing::side(Vec2 from, Vec2 to, const std::string& name, int centre) {
  const int first = point(from);
  const int last = point(to);
  if (sides_.contains({last, centre, first})) return -sides_[{last, centre, first}];
  const int number = sides_[{first, centre, last}] = ++last_number_;
  entities_ += centre == none ? fmt::format("Line({}) = {{{}, {}}};\n", number, first, last)
                              : fmt::format("Circle({}) = {{{}, {}, {}}};\n", number, first, centre, last);
  if (!name.empty()) groups_["Curve(\"" + name + "\")"].push_back(number);
  return number;
}

int Drawing::outline(const std::vector<int>& sides) {
  entities_ += fmt::format("Curve Loop({}) = {{{}}};\n", ++last_number_, fmt::join(sides, ", "));
  return last_number_;
}

int Drawing::polygon(const std::vector<Vec2>& corners, Names sides) {
  sides.resize(corners.size());
  std::vector<int> lines(corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i)
    lines[i] = side(corners[i], corners[(i + 1) % corners.size()], sides[i]);
  return outline(lines);
}

int Drawing::box(Vec2 low, Vec2 high, const Names& sides) {
  return polygon({low, {high.x, low.y}, high, {low.x, high.y}}, sides);
}

int Drawing::circle(Vec2 centre, double radius, const std::string& name) {
  std::vector<int> arcs;
  for (const double from : {0, 90, 180, 270}) {
    arcs.push_back(side(centre + polar_point(radius, from), centre + polar_point(radius, from + 90), name,
                        point(centre)));
  }
  return outline(arcs);
}

int Drawing::sector(double inner, double outer, double from, double to) {
  const Vec2 extra = polar_point(inner + 0.37 * (outer - inner), from);
  std::vector<int> sides{side(polar_point(inner, from), extra, "start"),
                         side(extra, polar_point(outer, from), "start")};
  const auto add_arc = [&](double radius, double first, double last, const std::string& name) {
    const double middle = (first + last) / 2;
    sides.push_back(side(polar_point(radius, first), polar_point(radius, middle), name, point({})));
    sides.push_back(side(polar_point(radius, middle), polar_point(radius, last), name, point({})));
  };
  add_arc(outer, from, to, "rim");
  sides.push_back(side(polar_point(outer, to), polar_point(inner, to), "end"));
  if (inner > 0) add_arc(inner, to, from, "bore");
  return outline(sides);
}

void Drawing::fill(const std::string& region, const std::vector<int>& outlines) {
  entities_ += fmt::format("Plane Surface({}) = {{{}}};\n", ++last_number_, fmt::join(outlines, ", "));
  groups_["Surface(\"" + region + "\")"].push_back(last_number_);
}

std::string Drawing::script() const {
  std::string text = entities_;
  for (const auto& [group, members] : groups_)
    text += fmt::format("Physical {} = {{{}}};\n", group, fmt::join(members, ", "));
  return text;
}

Drawing rings(const std::vector<std::pair<std::string, double>>& layers) {
  Drawing drawing;
  int inside = none;
  for (const auto& [name, radius] : layers) {
    const int circle = drawing.circle({}, radius, radius == layers.back().second ? "rim" : "");
    if (!name.empty()) drawing.fill(name, inside == none ? std::vector{circle} : std::vector{circle, inside});
    inside = circle;
  }
  return drawing;
}

}  // namespace eddy2d
