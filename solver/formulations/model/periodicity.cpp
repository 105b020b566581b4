// Finds the rigid motion x -> R x + s between the two curves of a periodic pair: R from their chords, and s
// from their centroids. It is then checked at points of every edge. The method is our own.

#include "formulations/model/periodicity.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/invariant.h"
#include "fem/spaces/side_curve.h"
#include "mesh/line_rules.h"
#include "mesh/movement.h"
#include "mesh/surface_fit.h"

namespace eddy2d {
namespace {

/// Enough for the length of a coarse edge, which turns little, to be far within `exact_match`.
constexpr int points_per_edge = 12;
/// Shares of a curve's length by which its image may miss its partner. Two polygons for one curve differ a
/// little. Both are empirical.
constexpr double exact_match = 1e-7;
constexpr double polygon_match = 5e-3;
/// In radians. A smaller rotation is the rounding of a translation.
constexpr double least_rotation = 1e-9;
/// Places along an edge at which its partners are looked up: near the ends, but clear of the vertices.
constexpr std::array facing_places{0.01, 0.5, 0.99};
/// Places at which a sliver is measured: a vertex, and a point off the middle, where the partner may have
/// one.
constexpr std::array sliver_places{0.0, 0.3};

struct Extent {
  Vec2 centroid;
  Vec2 span;  ///< from start to end, with the mesh on the left
  double length = 0;
};

Extent extent_of(const CoarseMesh& mesh, const std::vector<int>& edges) {
  Extent extent;
  for (const int index : edges) {
    const CoarseEdge& edge = mesh.edges[index];
    extent.span += mesh.vertices[edge.vertices[1]] - mesh.vertices[edge.vertices[0]];
    for (const auto& [along, weight] : gauss_rule(points_per_edge)) {
      const double step = weight * length(mesh.tangent_on(edge, along));
      extent.centroid += step * mesh.point_on(edge, along);
      extent.length += step;
    }
  }
  extent.centroid = extent.centroid / extent.length;
  return extent;
}

/// Whether the seam's translation and rotation put each of its edges on the partner's.
bool maps_onto_partner(const Seam& seam, const Grid& grid, double slack) {
  const CoarseMesh& mesh = *grid.coarse;
  const SideCurve curve(grid, seam.partner_edges);
  return std::all_of(seam.edges.begin(), seam.edges.end(), [&](int edge) {
    return std::ranges::all_of(std::array{0.0, 0.5, 1.0}, [&](double along) {
      return curve.nearest(seam.to_partner(mesh.point_on(mesh.edges[edge], along))).distance <= slack;
    });
  });
}

/// How far a polygon may be from the smooth curve that it stands for, as a share of a side. On a circle that
/// is an eighth of the angle at a vertex.
double bend_of(const CoarseMesh& mesh, const std::vector<int>& edges) {
  constexpr double sharpest_smooth_turn = 1.02 * pi / 3;  // a hexagon's, with a margin for rounding
  constexpr double safety = 2;                            // for curves that are no circles
  std::map<int, Vec2> arriving;
  for (const int edge : edges) arriving[mesh.edges[edge].vertices[1]] = mesh.tangent_on(mesh.edges[edge], 1);
  double turn = 0;
  for (const int index : edges) {
    const CoarseEdge& edge = mesh.edges[index];
    const Vec2 leaving = mesh.tangent_on(edge, 0);
    const auto before = arriving.find(edge.vertices[0]);
    for (const Vec2 other : {mesh.tangent_on(edge, 1), before == arriving.end() ? leaving : before->second}) {
      const double angle = std::abs(angle_between(leaving, other));
      if (angle < sharpest_smooth_turn) turn = std::max(turn, angle);
    }
  }
  return safety * turn / 8;
}

/// Whether the two curves are copies of one, in the same place, with the mesh on opposite sides. Polygons
/// with other nodes on that curve differ by a small part of their sides, but only where they bend.
bool are_copies(const Model& model, const Seam& seam, const Grid& grid, double rounding) {
  const CoarseMesh& mesh = model.mesh();
  const auto lies_on = [&](const std::vector<int>& edges, const std::vector<int>& others) {
    const SideCurve own(grid, edges);
    const SideCurve other(grid, others);
    const auto direction = [&](const SideCurve& curve, int index) {
      return unit(curve.position(index, 1) - curve.position(index, 0));
    };
    const double bend = model.has_exact_curves() ? 0 : std::max(bend_of(mesh, edges), bend_of(mesh, others));
    for (int index = 0; index < count_of(own.sides()); ++index) {
      for (const double along : {0.0, 0.5, 1.0}) {
        const SideCurve::Place place = other.nearest(own.position(index, along));
        if (place.distance > rounding + bend * std::max(own.chord(index), other.chord(place.index)))
          return false;
        if (along == 0.5 && dot(direction(own, index), direction(other, place.index)) >= 0) return false;
      }
    }
    return true;
  };
  return lies_on(seam.edges, seam.partner_edges) && lies_on(seam.partner_edges, seam.edges);
}

/// The edges of one side of a pair, less those that the two sides share.
std::vector<int> edges_of(const Model& model, const Boundary& boundary, const std::string& name) {
  std::vector<int> edges = model.edges_named(name, boundary.where);
  std::erase_if(edges, [&](int edge) { return model.boundary(edge) != &boundary; });
  return edges;
}

/// How far apart the case lets two places be that stand for one.
double drawing_slack(const Model& model) {
  const MeshSettings& settings = model.description().mesh;
  return model.mesh().healing_tolerance +
         (settings.drawing ? 0 : settings.tolerance.value_or(0) * settings.metres_per_unit);
}

/// Kelvin's inversion has the mesh inside both arcs, so it takes one to the other as a mirror does.
Seam kelvin_seam(const Model& model, const Boundary& boundary, Seam seam, const Grid& grid, double rounding) {
  const CoarseMesh& mesh = model.mesh();
  for (const std::vector<int>* edges : {&seam.edges, &seam.partner_edges}) {
    for (const int edge : *edges) {
      if (model.region(mesh.edges[edge].left.cell).motion.moves())
        throw InputError(boundary.where, "a region that moves cannot reach the rim of a Kelvin image");
    }
  }
  const Extent own = extent_of(mesh, seam.edges);
  const Extent partner = extent_of(mesh, seam.partner_edges);
  seam.image_scale = partner.length / own.length;
  if (length(own.span) > rounding) seam.angle = angle_between({own.span.x, -own.span.y}, -1 * partner.span);
  seam.shift = partner.centroid - seam.to_partner(own.centroid);
  const double slack = seam.image_scale * (model.has_exact_curves() ? rounding : polygon_match * own.length);
  bool matches = std::isnormal(seam.image_scale) && maps_onto_partner(seam, grid, slack);
  if (model.problem().formulation == FormulationKind::axisymmetric) {
    matches = matches && std::abs(seam.angle) * partner.length <= slack && std::abs(seam.shift.x) <= slack;
    // The two sides have the same A, and the unknown is A / r.
    seam.ratio = seam.image_scale;
  }
  if (!matches) {
    throw InputError(boundary.where,
                     fmt::format("'{}' is no Kelvin image of '{}': they must be arcs of one angle with "
                                 "the mesh inside both, and alike about any axis",
                                 boundary.partner, boundary.name));
  }
  return seam;
}

Seam seam_of(const Model& model, const Boundary& boundary, const Grid& grid) {
  const CoarseMesh& mesh = model.mesh();
  Seam seam{edges_of(model, boundary, boundary.name),
            edges_of(model, boundary, boundary.partner),
            boundary.type == BoundaryType::periodic ? 1.0 : -1.0,
            0,
            {}};
  const Extent own = extent_of(mesh, seam.edges);
  const Extent partner = extent_of(mesh, seam.partner_edges);
  const double rounding = std::max(exact_match * own.length, drawing_slack(model));
  if (boundary.is_kelvin) return kelvin_seam(model, boundary, std::move(seam), grid, rounding);
  if (!seam.edges.empty() && !seam.partner_edges.empty() && are_copies(model, seam, grid, rounding))
    return seam;
  check_surfaces_fit_together(mesh, [&](int edge) { return model.boundary(edge) == &boundary; });
  // The mesh lies on the other side of the partner, so that runs the other way.
  seam.angle = angle_between(own.span, -1 * partner.span);
  if (std::abs(seam.angle) < least_rotation) seam.angle = 0;
  seam.shift = partner.centroid - rotated(own.centroid, seam.angle);

  const double slack = model.has_exact_curves() ? rounding : polygon_match * own.length;
  const bool matches = std::abs(own.length - partner.length) <= slack && maps_onto_partner(seam, grid, slack);
  if (!matches) {
    throw InputError(boundary.where,
                     fmt::format("no translation or rotation takes '{}' ({:g} m long) to '{}' ({:g} m long) "
                                 "with the mesh on opposite sides",
                                 boundary.name, own.length, boundary.partner, partner.length));
  }
  if (model.problem().formulation == FormulationKind::axisymmetric &&
      (seam.angle != 0 || std::abs(seam.shift.x) > slack)) {
    throw InputError(boundary.where, "an axisymmetric model can repeat only along its axis");
  }
  return seam;
}

/// The vertices at which chains of outer edges start (0) or end (1).
std::set<int> tips_of(const CoarseMesh& mesh, const std::vector<int>& edges, int end) {
  std::set<int> tips;
  for (const int edge : edges) tips.insert(mesh.edges[edge].vertices[end]);
  for (const int edge : edges) tips.erase(mesh.edges[edge].vertices[1 - end]);
  return tips;
}

}  // namespace

bool stays_in_place(const Seam& seam) {
  return seam.angle == 0 && length(seam.shift) == 0 && seam.image_scale == 0;
}

std::vector<Seam> find_seams(const Model& model) {
  std::vector<Seam> seams;
  for (const Boundary& boundary : model.description().boundaries) {
    if (!boundary.is_periodic()) continue;
    // A pair that is given from both sides counts once, and one whose sides share their edges is joined
    // already.
    if (edges_of(model, boundary, boundary.name).empty() &&
        edges_of(model, boundary, boundary.partner).empty())
      continue;
    seams.push_back(seam_of(model, boundary, grid_as_given(model.mesh(), 1)));
  }
  return seams;
}

std::vector<FacingEdges> facing_edges(const CoarseMesh& mesh, const std::vector<Seam>& seams) {
  std::vector<FacingEdges> pairs;
  for (const Seam& seam : seams) {
    const Grid grid = grid_as_given(mesh, 1);
    const SideCurve curve(grid, seam.partner_edges);
    for (const int edge : seam.edges) {
      for (const double along : facing_places) {
        const CellSide side =
            curve.sides()[curve.nearest(seam.to_partner(mesh.point_on(mesh.edges[edge], along))).index];
        pairs.push_back({edge, mesh.cells[side.cell].edges[side.side], seam.sign});
        EDDY2D_ASSERT(mesh.edges[edge].is_outer() && mesh.edges[pairs.back().partner].is_outer(),
                      "a seam joins outer edges, whose one cell is on their left");
      }
    }
  }
  return pairs;
}

std::vector<FacingEdges> joined_edges(const CoarseMesh& mesh, const std::vector<Seam>& seams) {
  std::vector<FacingEdges> pairs = facing_edges(mesh, seams);
  if (!mesh.movement) return pairs;
  for (const Slide& slide : mesh.movement->slides())
    pairs.push_back({slide.edges.front(), slide.partner_edges.front()});
  return pairs;
}

void warn_of_slivers(const Model& model, const std::vector<Seam>& seams, Log& log) {
  for (const Seam& seam : seams) {
    if (model.has_exact_curves() || !stays_in_place(seam)) continue;
    const Grid grid = grid_as_given(model.mesh(), 1);
    const SideCurve own(grid, seam.edges);
    const SideCurve partner(grid, seam.partner_edges);
    double widest = 0;
    bool matters = false;
    for (int index = 0; index < count_of(own.sides()); ++index) {
      for (const double along : sliver_places) {
        const double width = partner.nearest(own.position(index, along)).distance;
        widest = std::max(widest, width);
        matters = matters || width > model.description().accuracy.tolerance * own.chord(index);
      }
    }
    if (!matters) continue;
    const Boundary& boundary = *model.boundary(seam.edges.front());
    log.warning(
        fmt::format("'{}' and '{}' are joined across slivers up to {:.1g} m wide; the errors do not cover "
                    "that, so prefer a .geo or a second-order mesh",
                    boundary.name, boundary.partner, widest));
  }
}

Joints::Joints(const Model& model)
    : mesh_(&model.mesh()), cell_behind_(mesh_->edges.size(), none), vertex_(mesh_->vertices.size()) {
  DisjointSets places(count_of(vertex_));
  for (const Seam& seam : find_seams(model)) {
    if (!stays_in_place(seam)) continue;
    const Seam back{seam.partner_edges, seam.edges, seam.sign, 0, {}};
    for (const auto& [edge, partner, sign] : facing_edges(*mesh_, {seam, back}))
      cell_behind_[edge] = mesh_->edges[partner].left.cell;
    for (const int end : {0, 1}) {
      const std::set<int> others = tips_of(*mesh_, seam.partner_edges, 1 - end);
      for (const int tip : tips_of(*mesh_, seam.edges, end)) {
        const auto distance = [&](int other) {
          return length(mesh_->vertices[other] - mesh_->vertices[tip]);
        };
        if (!others.empty()) places.join(tip, *std::ranges::min_element(others, {}, distance));
      }
    }
  }
  for (int vertex = 0; vertex < count_of(vertex_); ++vertex) vertex_[vertex] = places.find(vertex);
}

void Joints::keep(const MeshPart& part) {
  mesh_ = part.mesh().get();
  part.keep_by_edge(cell_behind_);
  for (int& cell : cell_behind_) cell = part.cell(cell);
  part.keep_by_vertex(vertex_);
  for (int& vertex : vertex_) vertex = part.vertex(vertex);
}

}  // namespace eddy2d
