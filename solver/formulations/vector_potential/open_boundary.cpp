// A Dirichlet-to-Neumann condition on a circle or a sphere (as in Keller and Givoli, J. Comput. Phys. 82,
// 1989), for the magnetostatic field outside. That field is a series of harmonics that fall as powers of r,
// so the weak form gains a sum of products of their moments on the circle. The series ends where the grid no
// longer shows it.

#include "formulations/vector_potential/open_boundary.h"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "base/invariant.h"
#include "fem/equation.h"
#include "fem/spaces/side_curve.h"
#include "fem/spaces/side_moments.h"
#include "formulations/model/periodicity.h"

namespace eddy2d {
namespace {

/// The share of the radius by which a vertex may miss the circle. Empirical; seven typed digits are enough.
constexpr double slack = 1e-6;
/// In radians. Angles come from several such points.
constexpr double angle_slack = 10 * slack;
/// The share of the radius by which a side may leave the circle. A regular polygon of ten sides passes.
constexpr double greatest_sag = 0.05;
/// Places along an edge: a third point for the fit, and one for the sag. That is off the middle, where an
/// edge of second order has a node on the circle.
constexpr double fit_place = 0.4;
constexpr double sag_place = 0.3;

/// The series ends at the phase, in radians, that the finest side can show between two nodes: a little below
/// the pi of Nyquist. The bounds are empirical; the upper one limits the cost of the moments.
constexpr double phase_per_node = 2.5;
constexpr double least_waves_per_turn = 8;
constexpr double most_waves_per_turn = 1500;
/// A side gets further Gauss points for the harmonics, in batches: two, and one more for each so many radians
/// of the highest. Empirical.
constexpr int points_per_batch = 4;
constexpr int least_batches = 2;
constexpr double phase_per_batch = 10;

}  // namespace

std::optional<OpenBoundary> OpenBoundary::find(const Model& model, Log& log) {
  std::vector<int> edges;
  for (int edge = 0; edge < count_of(model.mesh().edges); ++edge) {
    if (model.is(edge, BoundaryType::open)) edges.push_back(edge);
  }
  if (edges.empty()) return std::nullopt;
  const Location& where = model.boundary(edges.front())->where;
  OpenBoundary open(model, edges);
  for (const int edge : edges) {
    for (const double time : model.problem().times_to_check()) {
      const std::array<Source, 2>& b = model.boundary(edge)->b;
      if (open.applied_flux_density(time) == std::array{b[0]({}, time), b[1]({}, time)}) continue;
      throw InputError(model.boundary(edge)->where,
                       "all open boundaries must have the same applied field 'b'");
    }
  }
  open.fit_circle(model, where, log);
  open.find_ends(model, where);
  open.check_applied_field(where);
  return open;
}

OpenBoundary::OpenBoundary(const Model& model, std::vector<int> edges)
    : kinematics_(model.problem()), edges_(std::move(edges)), b_(model.boundary(edges_.front())->b) {}

void OpenBoundary::fit_circle(const Model& model, const Location& where, Log& log) {
  const CoarseMesh& mesh = model.mesh();
  std::vector<Vec2> points;
  for (const int edge : edges_) {
    for (const int vertex : mesh.edges[edge].vertices) points.push_back(mesh.vertices[vertex]);
    if (model.has_exact_curves()) points.push_back(mesh.point_on(mesh.edges[edge], fit_place));
  }
  const auto greatest = [&](const auto& size) {
    return *std::max_element(points.begin(), points.end(), [&](Vec2 p, Vec2 q) {
      return size(p) < size(q);
    }) - points[0];
  };
  const Vec2 a = greatest([&](Vec2 p) { return length(p - points[0]); });
  const Vec2 b = greatest([&](Vec2 p) { return std::abs(cross(a, p - points[0])); });
  centre_ = points[0] + turned_left(dot(b, b) * a - dot(a, a) * b) / (2 * cross(a, b));
  radius_ = length(points[0] - centre_);
  const auto deviation = [&](Vec2 p) { return std::abs(length(p - centre_) / radius_ - 1); };
  bool is_circle = std::abs(cross(a, b)) > slack * dot(a, a) &&
                   std::all_of(points.begin(), points.end(), [&](Vec2 p) { return deviation(p) < slack; });
  double sag = 0;
  for (const int index : edges_) {
    const CoarseEdge& edge = mesh.edges[index];
    const double turn = angle_between(mesh.point_on(edge, 0) - centre_, mesh.point_on(edge, 1) - centre_);
    sag = std::max(sag, deviation(mesh.point_on(edge, sag_place)));
    is_circle = is_circle && turn > 0 && sag < greatest_sag;
    span_ += turn;
  }
  if (!is_circle)
    throw InputError(where, "an open boundary must be a circle around the model, or an arc of one");
  if (kinematics_.is_axisymmetric() && std::abs(centre_.x) > slack * radius_) {
    throw InputError(where, "in an axisymmetric model the open circle must have its centre on the axis");
  }
  if (sag > model.description().accuracy.tolerance) {
    log.warning(fmt::format(
        "the mesh leaves the open circle by {:.1g} of its radius; the errors do not cover that, so "
        "prefer a .geo or a second-order mesh",
        sag));
  }
}

void OpenBoundary::find_ends(const Model& model, const Location& where) {
  const CoarseMesh& mesh = model.mesh();
  const Joints joints(model);
  std::array<std::set<int>, 2> tips;
  for (const int edge : edges_) {
    for (const int i : {0, 1}) tips[i].insert(joints.end_of(edge, i));
  }
  for (const int edge : edges_) {
    for (const int i : {0, 1}) tips[1 - i].erase(joints.end_of(edge, i));
  }
  start_ = unit(mesh.vertices[tips[0].empty() ? mesh.edges[edges_.front()].vertices[0] : *tips[0].begin()] -
                centre_);
  if (tips[0].empty()) return;
  bool fits = tips[0].size() == 1;
  for (int index = 0; index < count_of(mesh.edges); ++index) {
    const CoarseEdge& edge = mesh.edges[index];
    for (const int i : {0, 1}) {
      if (!edge.is_outer() || joints.holds(index) || !tips[i].contains(joints.end_of(index, 1 - i))) continue;
      const Vec2 outward = unit(mesh.vertices[edge.vertices[1 - i]] - centre_);
      fits = fits && std::abs(cross(outward, unit(mesh.tangent_on(edge, 1 - i)))) < angle_slack;
      if (kinematics_.is_axisymmetric() && std::abs(outward.x) < angle_slack) {
        ends_[i] = End::axis;
      } else if (model.is_periodic(index)) {
        ends_[i] = model.is(index, BoundaryType::periodic) ? End::periodic : End::antiperiodic;
      } else {
        check_is_symmetry_line(model, index, mesh.vertices[edge.vertices[1 - i]], where);
        const bool is_iron =
            model.is(index, BoundaryType::flux_normal) || model.is(index, BoundaryType::surface_current);
        ends_[i] = is_iron ? End::flux_normal : End::flux_parallel;
      }
    }
  }
  const auto repeats = [](End end) { return end == End::periodic || end == End::antiperiodic; };
  if (repeats(ends_[0]) || repeats(ends_[1])) fits = fits && ends_[0] == ends_[1];
  if (kinematics_.is_axisymmetric()) {
    const auto on_axis = std::count(ends_.begin(), ends_.end(), End::axis);
    fits = fits && on_axis > 0 && std::abs(span_ - on_axis * pi / 2) < angle_slack;
  }
  if (!fits) {
    throw InputError(
        where,
        "an open boundary that is not a whole circle must be one arc that ends on radial symmetry "
        "lines; in an axisymmetric model, on the axis or the equator");
  }
}

// The edge on which the arc ends is continued to infinity, as a plain wall.
void OpenBoundary::check_is_symmetry_line(const Model& model, int edge, Vec2 tip,
                                          const Location& where) const {
  const Boundary* boundary = model.boundary(edge);
  if (model.is(edge, BoundaryType::impedance)) {
    throw InputError(
        where,
        fmt::format("the open arc ends on the impedance boundary '{}', but the field beyond the arc is known "
                    "only beside a symmetry line. Close the model with a distant flux_parallel edge instead, "
                    "or mesh a conductor of finite size inside a whole open circle",
                    boundary->name));
  }
  if (model.is(edge, BoundaryType::potential) || model.is(edge, BoundaryType::mixed))
    throw InputError(where,
                     fmt::format("the open arc ends on '{}', which is no symmetry line", boundary->name));
  if (!model.is(edge, BoundaryType::uniform_field)) return;
  for (const double time : model.problem().times_to_check()) {
    const Complex bx = boundary->b[0]({}, time);
    const Complex by = boundary->b[1]({}, time);
    for (const Vec2 point : {centre_, tip}) {
      const double potential =
          std::abs(kinematics_.potential_per_unknown(point) * kinematics_.uniform_unknown(bx, by, point));
      if (potential <= angle_slack * radius_ * (std::abs(bx) + std::abs(by))) continue;
      throw InputError(where,
                       fmt::format("the open arc ends on the uniform_field boundary '{}', on which A is not "
                                   "zero; make that a symmetry line, and give 'b' to the arc",
                                   boundary->name));
    }
  }
}

void OpenBoundary::check_applied_field(const Location& where) const {
  for (const int component : {0, 1}) {
    if (b_[component].is_zero()) continue;
    const Vec2 b = component == 0 ? Vec2{1, 0} : Vec2{0, 1};
    for (const int i : {0, 1}) {
      const Vec2 outward = rotated(start_, i * span_);
      const double misfit = ends_[i] == End::flux_parallel  ? cross(outward, b)
                            : ends_[i] == End::flux_normal  ? dot(outward, b)
                            : ends_[i] == End::periodic     ? span_ - 2 * pi
                            : ends_[i] == End::antiperiodic ? span_ - pi
                                                            : 0;
      if (std::abs(misfit) > angle_slack)
        throw InputError(
            where, "the applied field 'b' does not have the symmetry of the edges on which this arc ends");
    }
  }
}

bool OpenBoundary::leaves_constant_free() const {
  const auto is_free = [](End end) {
    return end == End::closed || end == End::flux_normal || end == End::periodic;
  };
  return is_free(ends_[0]) && is_free(ends_[1]);
}

Complex OpenBoundary::applied_potential(Vec2 position, double time) const {
  const auto [bx, by] = applied_flux_density(time);
  return kinematics_.potential_per_unknown(position) *
         kinematics_.uniform_unknown(bx, by, position - centre_);
}

// The applied field's own tangential part, plus that of the harmonic which the block wrongly lets decay.
Complex OpenBoundary::equivalent_sheet(Vec2 position, double time) const {
  return (kinematics_.is_axisymmetric() ? 3 : 2) / (mu0 * radius_) * applied_potential(position, time);
}

double OpenBoundary::angle_from_start(Vec2 position) const {
  const double angle = angle_between(start_, position - centre_);
  return angle < 0 ? angle + 2 * pi : angle;
}

// A harmonic of wavenumber k falls as r^-k.
void OpenBoundary::harmonics(Vec2 position, std::span<double> values) const {
  const bool has_walls = ends_[0] == End::flux_parallel || ends_[0] == End::flux_normal;
  const double offset = ends_[0] == End::antiperiodic || ends_[0] != ends_[1] ? 0.5 : 0;
  const double angle = angle_from_start(position);
  for (int i = 0; i < count_of(values); ++i) {
    const int wave = 1 + (has_walls ? i : i / 2);
    const double k = (wave - offset) * (has_walls ? 1 : 2) * pi / span_;
    const bool is_sine = has_walls ? ends_[0] == End::flux_parallel : i % 2 == 0;
    values[i] = std::sqrt(2 * k * kinematics_.path(position) / (mu0 * span_)) / radius_ *
                (is_sine ? std::sin(k * angle) : std::cos(k * angle));
  }
}

// The harmonic P_n^1(cos theta) falls as r^-(n + 1). An equator keeps every other n.
void OpenBoundary::spherical_harmonics(Vec2 position, std::span<double> values) const {
  const Vec2 direction = unit(position - centre_);
  const End equator = ends_[0] == End::axis ? ends_[1] : ends_[0];
  double before = 0;
  double legendre = direction.x;
  for (int n = 1; n <= count_of(values); ++n) {
    const bool is_kept = equator == End::axis || (n % 2 == 1) == (equator == End::flux_normal);
    const double norm = 4 * span_ * n * (n + 1) / (2 * n + 1);
    const double solid_angle_per_length = 2 * pi * direction.x / radius_;
    values[n - 1] =
        is_kept ? std::sqrt(n * radius_ / (mu0 * norm)) * legendre * solid_angle_per_length * position.x : 0;
    before = std::exchange(legendre, ((2 * n + 1) * direction.y * legendre - (n + 1) * before) / n);
  }
}

Block OpenBoundary::block(const Space& space) const {
  EDDY2D_ASSERT(radius_ > 0 && span_ > 0, "the open arc runs counter-clockwise around its centre");
  const SideCurve curve(space.grid(), edges_);
  // As many harmonics as the finest side can show.
  double highest = least_waves_per_turn;
  for (int i = 0; i < count_of(curve.sides()); ++i) {
    highest = std::max(
        highest, phase_per_node * space.grid().cells[curve.sides()[i].cell].order * radius_ / curve.chord(i));
  }
  highest = std::min(highest, most_waves_per_turn);
  const int count = 2 * static_cast<int>(std::ceil(highest * span_ / (2 * pi)));
  const auto weights = [&](const Site& site, std::span<double> values) {
    kinematics_.is_axisymmetric() ? spherical_harmonics(site.position, values)
                                  : harmonics(site.position, values);
  };
  const auto extra_points = [&](CellSide side) {
    const std::vector<PlacedNode> nodes = space.nodes_on_side(side.cell, side.side);
    const double phase = (kinematics_.is_axisymmetric() ? count : highest) *
                         length(nodes.back().position - nodes.front().position) / radius_;
    return points_per_batch * (least_batches + static_cast<int>(phase / phase_per_batch));
  };
  SideMoments found = side_moments(space, curve.sides(), count, weights, extra_points);
  return {std::move(found.nodes), found.moments.transpose() * found.moments, {}};
}

}  // namespace eddy2d
