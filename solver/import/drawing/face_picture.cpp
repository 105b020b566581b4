#include "import/drawing/face_picture.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

// In pixels.
constexpr double picture_size = 1200;
constexpr double picture_margin = 20;
constexpr double smallest_number = 7;
constexpr double largest_number = 24;
/// Enough for half a circle to look round.
constexpr int steps_per_curve = 48;
/// In degrees of hue. The golden angle keeps the colours of near numbers apart.
constexpr double hue_step = 137.5;

}  // namespace

std::string picture_of(const Faces& faces, const std::vector<Faces::InnerPoint>& inner_points,
                       const std::vector<Vec2>& loose_ends) {
  Box box;
  for (const PlaneGraph::Edge& edge : faces.graph().edges) {
    for (int i = 0; i <= steps_per_curve; ++i) box.include(edge.stroke.at(1.0 * i / steps_per_curve));
  }
  const double scale = picture_size / std::max(box.high.x - box.low.x, box.high.y - box.low.y);
  const auto pixel = [&](Vec2 p) {
    return Vec2{picture_margin, picture_margin} + scale * Vec2{p.x - box.low.x, box.high.y - p.y};
  };
  const auto path_along = [&](DirectedEdge link) {
    const Stroke& stroke = faces.stroke(link.edge);
    const int steps = stroke.is_line() ? 1 : steps_per_curve;
    std::string path;
    for (int i = 0; i <= steps; ++i) {
      const Vec2 p = pixel(stroke.at(1.0 * (link.is_reversed ? steps - i : i) / steps));
      path += fmt::format(" {:.2f},{:.2f}", p.x, p.y);
    }
    return path;
  };
  const Vec2 corner = pixel({box.high.x, box.low.y}) + Vec2{picture_margin, picture_margin};
  std::string svg = fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {:.0f} {:.0f}' font-family='sans-serif' "
      "text-anchor='middle'>\n"
      "<rect width='100%' height='100%' fill='white'/>\n",
      corner.x, corner.y);
  for (int face = 0; face < count_of(faces.list()); ++face) {
    svg += fmt::format("<path fill-rule='evenodd' fill='hsl({:.0f},60%,85%)' d='",
                       std::fmod(face * hue_step, 360));
    for (const std::vector<DirectedEdge>& loop : faces.list()[face].loops) {
      svg += 'M';
      for (const DirectedEdge link : loop) svg += path_along(link);
    }
    svg += fmt::format("'><title>face{} at {}</title></path>\n", face + 1,
                       point_text(inner_points[face].position));
  }
  svg += "<path fill='none' stroke='black' stroke-width='0.6' d='";
  for (int edge = 0; edge < faces.edge_count(); ++edge) svg += 'M' + path_along({edge, false});
  svg += "'/>\n";
  for (int face = 0; face < count_of(faces.list()); ++face) {
    const Vec2 p = pixel(inner_points[face].position);
    svg += fmt::format("<text x='{:.1f}' y='{:.1f}' dy='0.35em' font-size='{:.0f}'>{}</text>\n", p.x, p.y,
                       std::clamp(scale * inner_points[face].clearance, smallest_number, largest_number),
                       face + 1);
  }
  for (const Vec2 end : loose_ends)
    svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='6' fill='none' stroke='red'/>\n", pixel(end).x,
                       pixel(end).y);
  return svg + "</svg>\n";
}

}  // namespace eddy2d
