#include "mesh/movement.h"

namespace eddy2d {
namespace {

/// Samples stay this share inside, since the map of a cell in a cusp has no inverse at the tip.
constexpr double sample_inset = 2e-3;
/// The share of the mesh's size by which a point may miss a cell. It is above the error of the fitted curves.
constexpr double place_tolerance = 1e-9;

void add_stretch(Vec2 shift, Vec2 gradient, Mapped& stretch) {
  stretch.d_xi += gradient.x * shift;
  stretch.d_eta += gradient.y * shift;
}

Vec2 within(CellKind kind, Vec2 reference) {
  reference = {std::clamp(reference.x, 0.0, 1.0), std::clamp(reference.y, 0.0, 1.0)};
  return kind == CellKind::triangle ? reference / std::max(1.0, reference.x + reference.y) : reference;
}

}  // namespace

Weight weight_in(const CoarseCell& cell, const std::array<double, 4>& at_corners, Vec2 reference) {
  const auto at = [&](int corner) { return Vec2{at_corners[corner], 0}; };
  const Mapped weight =
      bilinear(cell.kind == CellKind::triangle ? std::array{at(0), at(1), at(1) + at(2) - at(0), at(2)}
                                               : std::array{at(0), at(1), at(2), at(3)},
               reference);
  if (weight.d_xi.x == 0 && weight.d_eta.x == 0) return {weight.position.x, {}};
  const Mapped map = cell.shape.at(reference);
  return {weight.position.x,
          turned_left(weight.d_eta.x * map.d_xi - weight.d_xi.x * map.d_eta) / map.determinant()};
}

std::vector<Vec2> stretch_samples(const CoarseCell& cell) {
  const bool is_curved = cell.shape.degree() > 1;
  if (!is_curved && cell.kind == CellKind::triangle) return {reference_centre(cell.kind)};
  std::vector<Vec2> samples;
  const int steps = is_curved ? 2 : 1;
  for (int side = 0; side < cell.corners(); ++side) {
    for (int step = 0; step < steps; ++step)
      samples.push_back(lerp(reference_on_side(cell.kind, side, 1.0 * step / steps),
                             reference_centre(cell.kind), sample_inset));
  }
  return samples;
}

Movement::Movement(const CoarseMesh& mesh, std::vector<Freedom> freedoms, std::vector<Slide> slides)
    : freedoms_(std::move(freedoms)),
      slides_(std::move(slides)),
      is_on_slide_(mesh.edges.size(), false),
      stretching_(mesh.cells.size()) {
  for (const Slide& slide : slides_) {
    for (const int edge : slide.edges) is_on_slide_[edge] = true;
    for (const int edge : slide.partner_edges) is_on_slide_[edge] = true;
  }
  for (int index = 0; index < count_of(mesh.cells); ++index) {
    const CoarseCell& cell = mesh.cells[index];
    for (int k = 0; k < count_of(freedoms_); ++k) {
      const std::vector<double>& weights = freedoms_[k].weights;
      const auto differs = [&](int vertex) { return weights[vertex] != weights[cell.vertices[0]]; };
      if (std::any_of(cell.vertices.begin(), cell.vertices.begin() + cell.corners(), differs))
        stretching_[index].push_back(k);
    }
    if (stretching_[index].empty()) continue;
    for (const Vec2 reference : stretch_samples(cell)) {
      Corner& corner = corners_.emplace_back(Corner{index, {}});
      for (const int k : stretching_[index])
        corner.gradients.push_back(weight(mesh, k, {index, reference}).gradient);
    }
  }
}

Weight Movement::weight(const CoarseMesh& mesh, int freedom, const CoarsePoint& point) const {
  const CoarseCell& cell = mesh.cells[point.cell];
  std::array<double, 4> at_corners{};
  for (int corner = 0; corner < cell.corners(); ++corner)
    at_corners[corner] = freedoms_[freedom].weights[cell.vertices[corner]];
  return weight_in(cell, at_corners, point.reference);
}

Placed Movement::place(const CoarseMesh& mesh, const CoarsePoint& point, const Pose& pose) const {
  Placed placed;
  for (int k = 0; k < count_of(freedoms_); ++k) {
    const auto [value, gradient] = weight(mesh, k, point);
    const Vec2 shift = pose[k] * freedoms_[k].track.direction();
    if (freedoms_[k].track.turns()) placed.angle += value * pose[k];
    placed.shift += value * shift;
    add_stretch(shift, gradient, placed.stretch);
  }
  return placed;
}

Squeeze Movement::worst_squeeze(const Pose& pose) const {
  Squeeze worst;
  for (const auto& [cell, gradients] : corners_) {
    Mapped stretch = Placed().stretch;
    for (std::size_t i = 0; i < gradients.size(); ++i) {
      const int k = stretching_[cell][i];
      add_stretch(pose[k] * freedoms_[k].track.direction(), gradients[i], stretch);
    }
    if (stretch.determinant() < worst.share) worst = {stretch.determinant(), cell};
  }
  return worst;
}

Whereabouts Movement::find(const CoarseMesh& mesh, Vec2 position, const Pose& pose) const {
  for (int index = 0; index < count_of(mesh.cells); ++index) {
    const CoarseCell& cell = mesh.cells[index];
    const Vec2 centre = reference_centre(cell.kind);
    const auto map = [&](Vec2 reference) {
      const Mapped drawn = cell.shape.at(reference);
      const Placed placed = place(mesh, {index, reference}, pose);
      return Mapped{drawn.position + placed.shift, placed.stretch.push(drawn.d_xi),
                    placed.stretch.push(drawn.d_eta)};
    };
    Whereabouts found{{index, {}}, place(mesh, {index, centre}, pose).angle};
    const Vec2 middle = map(centre).position;
    Vec2 target = rotated(position, -found.angle);
    // Of a part that repeats, the image that is nearest.
    for (const Freedom& freedom : freedoms_) {
      if (freedom.repeat.length == 0 || freedom.weights[cell.vertices[0]] == 0) continue;
      const double repeats = std::round(freedom.track.advance(middle, target) / freedom.repeat.length);
      const double way = repeats * freedom.repeat.length;
      target = freedom.track.turns() ? rotated(target, -way) : target - way * freedom.track.direction();
      if (freedom.track.turns()) found.angle += way;
      found.sign = std::pow(freedom.repeat.sign, repeats);
    }
    double reach = 0;
    for (int corner = 0; corner < cell.corners(); ++corner)
      reach = std::max(reach, length(map(reference_corner(cell.kind, corner)).position - middle));
    if (length(target - middle) > 2 * reach) continue;
    found.point.reference = within(cell.kind, invert(map, target, centre));
    if (length(map(found.point.reference).position - target) <= place_tolerance * mesh.bounds.diagonal())
      return found;
  }
  return {};
}

}  // namespace eddy2d
