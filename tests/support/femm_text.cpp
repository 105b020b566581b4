#include "tests/support/femm_text.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <sstream>

namespace eddy2d {
namespace {

std::string key_lines(const std::string& keys, char open, char close) {
  std::string lines;
  std::istringstream list(keys);
  for (std::string key; std::getline(list >> std::ws, key, ';');)
    lines += open + key.insert(key.find(' '), 1, close) + "\n";
  return lines;
}

int add_property(const char* kind, const std::string& lines, std::vector<std::string>& list) {
  list.push_back(fmt::format("<Begin{0}>\n{1}<End{0}>", kind, lines));
  return count_of(list);
}

}  // namespace

FemmText::FemmText(const std::string& settings)
    : settings_("[Format] = 4.0\n" + key_lines(settings, '[', ']')) {}

int FemmText::material(const std::string& keys, const std::vector<std::string>& curve) {
  return add_property(
      "Block",
      fmt::format("{}<BHPoints> = {}\n{}\n", key_lines(keys, '<', '>'), curve.size(), fmt::join(curve, "\n")),
      materials_);
}
int FemmText::boundary(const std::string& keys) {
  return add_property("Bdry", key_lines(keys, '<', '>'), boundaries_);
}
int FemmText::circuit(const std::string& keys) {
  return add_property("Circuit", key_lines(keys, '<', '>'), circuits_);
}
int FemmText::point_property(const std::string& keys) {
  return add_property("Point", key_lines(keys, '<', '>'), point_properties_);
}

int FemmText::point(Vec2 position, int property, int group) {
  const auto found = std::ranges::find_if(places_, [&](Vec2 place) { return length(place - position) == 0; });
  if (found != places_.end()) return static_cast<int>(found - places_.begin());
  places_.push_back(position);
  points_.push_back(fmt::format("{}\t{}\t{}\t{}", position.x, position.y, property, group));
  return count_of(places_) - 1;
}

void FemmText::line(Vec2 from, Vec2 to, int boundary) {
  const int first = point(from);
  lines_.push_back(fmt::format("{}\t{}\t-1\t{}\t0\t0", first, point(to), boundary));
}

void FemmText::arc(Vec2 from, Vec2 to, double degrees, int boundary, double degrees_of_chord) {
  const int first = point(from);
  arcs_.push_back(
      fmt::format("{}\t{}\t{}\t{}\t{}\t0\t0", first, point(to), degrees, degrees_of_chord, boundary));
}

void FemmText::box(Vec2 low, Vec2 high, std::vector<int> boundaries) {
  boundaries.resize(4);
  const std::array<Vec2, 4> corners{low, {high.x, low.y}, high, {low.x, high.y}};
  for (int side = 0; side < 4; ++side) line(corners[side], corners[(side + 1) % 4], boundaries[side]);
}

void FemmText::circle(Vec2 centre, double radius, int upper_boundary, int lower_boundary) {
  arc(centre + Vec2{radius, 0}, centre - Vec2{radius, 0}, 180, upper_boundary);
  arc(centre - Vec2{radius, 0}, centre + Vec2{radius, 0}, 180, lower_boundary);
}

void FemmText::half_circle(double centre, double radius, int boundary) {
  arc({0, centre - radius}, {0, centre + radius}, 180, boundary);
  line({0, centre - radius}, {0, centre + radius});
}

void FemmText::hole(Vec2 position) { holes_.push_back(fmt::format("{}\t{}\t0", position.x, position.y)); }

void FemmText::label(Vec2 position, int material, const Label& label) {
  labels_.push_back(fmt::format("{}\t{}\t{}\t-1\t{}\t{}\t{}\t{}\t{}{}", position.x, position.y, material,
                                label.circuit, label.angle, label.group, label.turns, label.flags,
                                label.formula.empty() ? "" : "\t\"" + label.formula + "\""));
}

std::string FemmText::text() const {
  std::string whole = settings_;
  for (const auto& [key, items] : {std::pair{"PointProps", &point_properties_},
                                   {"BdryProps", &boundaries_},
                                   {"BlockProps", &materials_},
                                   {"CircuitProps", &circuits_},
                                   {"NumPoints", &points_},
                                   {"NumSegments", &lines_},
                                   {"NumArcSegments", &arcs_},
                                   {"NumHoles", &holes_},
                                   {"NumBlockLabels", &labels_}})
    whole += fmt::format("[{}] = {}\n{}\n", key, items->size(), fmt::join(*items, "\n"));
  return whole;
}

void expect_within_bar(const Value& value, Complex reference, double scale) {
  if (scale == 0) scale = std::abs(reference);
  SCOPED_TRACE(testing::Message() << value.name() << " = " << value.value << ", reference " << reference);
  EXPECT_LE(std::abs(value.value - reference), value.error.value_or(0) + 1e-12 * scale);
  EXPECT_LE(value.error.value_or(infinity), 0.01 * scale);
}

}  // namespace eddy2d
