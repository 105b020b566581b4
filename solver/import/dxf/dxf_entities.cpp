#include "import/dxf/dxf_entities.h"

#include <dxflib/dl_creationadapter.h>
#include <dxflib/dl_dxf.h>
#include <fmt/core.h>

#include <map>
#include <set>
#include <sstream>

#include "base/limits.h"
#include "import/dxf/splines.h"

namespace eddy2d {
namespace {

/// In radians, and as a share of a scale. Files give normals and scales with six digits or more.
constexpr double placement_slack = 1e-6;
// Bits of a group of code 70.
constexpr unsigned closed_bit = 1;
constexpr unsigned spatial_polyline_bit = 8;
constexpr unsigned spline_frame_bit = 16;

/// The angle from `start` counter-clockwise to `end`: a whole turn if they are the same.
double sweep_between(double start, double end) {
  const double sweep = std::fmod(std::fmod(end - start, 2 * pi) + 2 * pi, 2 * pi);
  return sweep < placement_slack && (sweep == 0 || std::abs(end - start) > pi) ? 2 * pi : sweep;
}

/// Takes what dxflib finds in one entity.
class EntityListener final : public DL_CreationAdapter {
 public:
  explicit EntityListener(bool is_upside_down) : is_upside_down_(is_upside_down) {}

  void addLine(const DL_LineData& line) override {
    strokes.push_back({{line.x1, line.y1}, {line.x2, line.y2}});
  }
  void addCircle(const DL_CircleData& circle) override {
    add_arc_about({circle.cx, circle.cy}, circle.radius, 0, 2 * pi, strokes);
  }
  void addArc(const DL_ArcData& arc) override {
    add_arc_about({arc.cx, arc.cy}, arc.radius, arc.angle1 * pi / 180,
                  sweep_between(arc.angle1 * pi / 180, arc.angle2 * pi / 180), strokes);
  }
  void addEllipse(const DL_EllipseData& ellipse) override {
    const Vec2 major{ellipse.mx, ellipse.my};
    const Placement stretch{
        major, (is_upside_down_ ? -1 : 1) * ellipse.ratio * turned_left(major), {ellipse.cx, ellipse.cy}};
    const double sweep = sweep_between(ellipse.angle1, ellipse.angle2);
    std::vector<Stroke> circle;
    add_arc_about({}, 1, ellipse.angle1, 2 * pi - sweep < placement_slack ? 2 * pi : sweep, circle);
    for (const Stroke& arc : circle) stretch.add_image(arc, strokes);
  }
  void addVertex(const DL_VertexData& vertex) override {
    vertices.push_back({{vertex.x, vertex.y}, vertex.bulge});
  }
  void addSpline(const DL_SplineData& data) override {
    spline.degree = static_cast<int>(data.degree);
    spline.first_direction = {data.tangentStartX, data.tangentStartY};
    spline.last_direction = {data.tangentEndX, data.tangentEndY};
  }
  void addKnot(const DL_KnotData& knot) override { spline.knots.push_back(knot.k); }
  void addControlPoint(const DL_ControlPointData& point) override {
    spline.controls.push_back({point.x, point.y});
    spline.weights.push_back(point.w);
  }
  void addFitPoint(const DL_FitPointData& point) override { spline.fit_points.push_back({point.x, point.y}); }
  void addInsert(const DL_InsertData& insert) override {
    const Placement turned{rotated({1, 0}, insert.angle * pi / 180),
                           rotated({0, 1}, insert.angle * pi / 180),
                           {insert.ipx, insert.ipy}};
    for (int row = 0; row < std::max(insert.rows, 1); ++row) {
      for (int column = 0; column < std::max(insert.cols, 1); ++column)
        copies.push_back(
            turned.after({{insert.sx, 0}, {0, insert.sy}, {column * insert.colSp, row * insert.rowSp}}));
    }
  }

  struct Vertex {
    Vec2 position;
    double bulge = 0;  ///< the tangent of a quarter of the angle of the arc that starts here
  };
  std::vector<Stroke> strokes;
  std::vector<Vertex> vertices;
  DxfSpline spline;
  std::vector<Placement> copies;

 private:
  bool is_upside_down_;
};

/// dxflib allocates what a count says, so it gets the true counts in place of the file's.
std::string text_for_dxflib(const DxfRecord& record) {
  if (!record.bad_number.empty())
    throw InputError(record.where, "in this " + record.type + ", " + record.bad_number);
  std::map<int, int> counts;
  if (record.type == "LWPOLYLINE") counts = {{90, record.count(10)}};
  if (record.type == "SPLINE")
    counts = {{72, record.count(40)}, {73, record.count(10)}, {74, record.count(11)}};
  if (record.count(10) != record.count(20) || record.count(11) != record.count(21))
    throw InputError(record.where, "a point of this " + record.type + " lacks a coordinate");
  if (record.type == "INSERT" &&
      std::max(record.number(70), 1.0) * std::max(record.number(71), 1.0) > limits::drawing_curves)
    throw InputError(record.where,
                     fmt::format("an array may have {} copies at most", limits::drawing_curves));
  std::string text = fmt::format("0\n{}\n2\nblock\n", record.type);
  for (const auto& [code, count] : counts) text += count > 0 ? fmt::format("{}\n{}\n", code, count) : "";
  for (const auto& [code, number] : record.numbers) {
    const bool is_whole = code >= 60 && code <= 90;
    if (!counts.contains(code))
      text += is_whole ? fmt::format("{}\n{:.0f}\n", code, std::clamp(number, -1e9, 1e9))
                       : fmt::format("{}\n{}\n", code, number);
  }
  return text;
}

/// Whether the entity's normal points down, as after mirroring in 3D.
bool is_upside_down(const DxfRecord& record) {
  if (record.type == "LINE" || record.type == "SPLINE") return false;
  const double up = record.count(230) > 0 ? record.number(230) : 1;
  if (std::hypot(record.number(210), record.number(220)) > placement_slack * std::abs(up))
    throw InputError(record.where, "this " + record.type + " does not lie in the x-y plane");
  return up < 0;
}

}  // namespace

void Placement::add_image(const Stroke& stroke, std::vector<Stroke>& strokes) const {
  const double handedness = cross(x_axis, y_axis) < 0 ? -1 : 1;
  if (stroke.sweep != 0 &&
      length(y_axis - handedness * turned_left(x_axis)) > placement_slack * length(x_axis))
    return add_smooth_curve([&](double s) { return (*this)(stroke.at(s)); }, strokes);
  Stroke image{(*this)(stroke.from), (*this)(stroke.to), handedness * stroke.sweep, stroke.controls};
  for (Vec2& control : image.controls) control = (*this)(control);
  strokes.push_back(std::move(image));
}

bool is_drawn_entity(const std::string& type) {
  static const std::set<std::string> types{"LINE",       "ARC",      "CIRCLE", "ELLIPSE",
                                           "LWPOLYLINE", "POLYLINE", "SPLINE", "INSERT"};
  return types.contains(type);
}

DxfShape shape_of(std::span<const DxfRecord> entity) {
  const DxfRecord& head = entity.front();
  std::string text;
  for (const DxfRecord& record : entity) {
    if (record.type != "VERTEX" || !record.has_flag(spline_frame_bit)) text += text_for_dxflib(record);
  }
  const bool is_mirrored = is_upside_down(head);
  EntityListener found(is_mirrored);
  std::istringstream stream(text + "0\nEOF\n");
  DL_Dxf().in(stream, &found);

  const int corners = count_of(found.vertices);
  for (int i = 0; i < (head.has_flag(closed_bit) ? corners : corners - 1); ++i)
    add_arc(found.vertices[i].position, found.vertices[(i + 1) % corners].position,
            4 * std::atan(found.vertices[i].bulge), found.strokes);
  found.spline.is_closed = head.has_flag(closed_bit);
  if (head.type == "SPLINE") add_spline(found.spline, head.where, found.strokes);

  // These alone have the coordinates of the world, whatever their normal.
  const bool is_in_world =
      head.type == "ELLIPSE" || (head.type == "POLYLINE" && head.has_flag(spatial_polyline_bit));
  const Placement to_world{{is_mirrored && !is_in_world ? -1.0 : 1.0, 0}};
  DxfShape shape{{}, {}, head.type == "SPLINE" && found.spline.controls.empty()};
  for (const Stroke& stroke : found.strokes) to_world.add_image(stroke, shape.strokes);
  for (const Placement& copy : found.copies) shape.copies.push_back(to_world.after(copy));
  return shape;
}

}  // namespace eddy2d
