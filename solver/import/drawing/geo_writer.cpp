#include "import/drawing/geo_writer.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace eddy2d {
namespace {

/// In bytes. Gmsh cuts the names of groups at 128.
constexpr std::size_t longest_group_name = 100;
/// Gmsh's circles must be shorter than half a turn.
constexpr double widest_circle = 0.75 * pi;
/// In radians. A flatter arc has too distant a centre for Gmsh, and is a parabola to 1e-11 of its length.
constexpr double flattest_circle = 1e-3;
/// Of the radius. Centres that differ by less differ by rounding, and are written once.
constexpr double same_centre = 1e-13;

class GeoWriter {
 public:
  explicit GeoWriter(const Faces& faces) : faces_(faces) {}

  /// The curves that an edge is written as, from its start.
  const std::vector<int>& curves_of(int edge) {
    const auto [found, is_new] = curves_of_edge_.try_emplace(edge);
    if (!is_new) return found->second;
    const Stroke& stroke = faces_.stroke(edge);
    if (std::abs(stroke.sweep) > widest_circle) {
      found->second = {curve(stroke.part(0, 0.5)), curve(stroke.part(0.5, 1))};
    } else {
      found->second = {curve(stroke)};
    }
    return found->second;
  }

  void add_surface(int face) {
    std::vector<int> loops;
    for (const std::vector<DirectedEdge>& loop : faces_.list()[face].loops) {
      std::vector<int> chain;
      for (const auto& [edge, is_reversed] : loop) {
        std::vector<int> curves = curves_of(edge);
        if (is_reversed) std::ranges::reverse(curves);
        for (const int curve : curves) chain.push_back(is_reversed ? -curve : curve);
      }
      loops.push_back(++loop_count_);
      surfaces_ += fmt::format("Curve Loop({}) = {{{}}};\n", loop_count_, fmt::join(chain, ", "));
    }
    surfaces_ += fmt::format("Plane Surface({}) = {{{}}};\n", face + 1, fmt::join(loops, ", "));
  }

  void embed(int edge, int face) {
    surfaces_ += fmt::format("Curve{{{}}} In Surface{{{}}};\n", fmt::join(curves_of(edge), ", "), face + 1);
  }

  [[nodiscard]] std::string text() const { return points_ + "\n" + curves_ + "\n" + surfaces_ + "\n"; }

 private:
  int point(Vec2 position) {
    const auto [found, is_new] = numbers_.try_emplace({position.x, position.y}, count_of(numbers_) + 1);
    if (is_new)
      points_ +=
          fmt::format("Point({}) = {{{}, {}, 0}};\n", found->second, position.x + 0.0, position.y + 0.0);
    return found->second;
  }

  int centre_of(const Stroke& arc) {
    const Vec2 centre = arc.centre();
    const double slack = same_centre / std::abs(arc.curvature());
    if (length(centre) <= slack) return point({});
    if (length(centre - last_centre_) > slack) last_centre_ = centre;
    return point(last_centre_);
  }

  int curve(const Stroke& stroke) {
    std::vector<int> points{point(stroke.from)};
    const bool is_circle = std::abs(stroke.sweep) >= flattest_circle;
    if (is_circle) {
      points.push_back(centre_of(stroke));
    } else if (stroke.sweep != 0) {
      points.push_back(point(2 * stroke.at(0.5) - lerp(stroke.from, stroke.to, 0.5)));
    }
    for (const Vec2 control : stroke.controls) points.push_back(point(control));
    points.push_back(point(stroke.to));
    curves_ += fmt::format("{}({}) = {{{}}};\n",
                           is_circle          ? "Circle"
                           : stroke.is_line() ? "Line"
                                              : "Bezier",
                           ++curve_count_, fmt::join(points, ", "));
    return curve_count_;
  }

  const Faces& faces_;
  std::map<std::pair<double, double>, int> numbers_;
  std::map<int, std::vector<int>> curves_of_edge_;
  Vec2 last_centre_;
  int curve_count_ = 0;
  int loop_count_ = 0;
  std::string points_;
  std::string curves_;
  std::string surfaces_;
};

}  // namespace

std::string name_for_gmsh(const std::string& name) {
  std::string safe;
  for (const char letter : name) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool continues_letter = (byte & 0xC0U) == 0x80;
    if (safe.size() >= longest_group_name && !continues_letter) break;
    safe += byte < ' ' || letter == '\x7f' || letter == '"' || letter == '\\' || letter == '*' ? '_' : letter;
  }
  return safe;
}

std::string geo_script_of(const Faces& faces, const std::vector<NamedSet>& surfaces,
                          const std::vector<NamedSet>& curves) {
  GeoWriter writer(faces);
  std::string groups;
  for (const NamedSet& set : surfaces) {
    std::vector<int> numbers;
    for (const int face : set.members) {
      writer.add_surface(face);
      numbers.push_back(face + 1);
    }
    groups += fmt::format("Physical Surface(\"{}\") = {{{}}};\n", set.name, fmt::join(numbers, ", "));
  }
  std::set<int> embedded;
  for (const NamedSet& set : curves) {
    std::vector<int> numbers;
    for (const int edge : set.members) {
      std::ranges::copy(writer.curves_of(edge), std::back_inserter(numbers));
      const auto [left, right] = faces.beside(edge);
      if (left == right && embedded.insert(edge).second) writer.embed(edge, left);
    }
    groups += fmt::format("Physical Curve(\"{}\") = {{{}}};\n", set.name, fmt::join(numbers, ", "));
  }
  return writer.text() + groups;
}

}  // namespace eddy2d
