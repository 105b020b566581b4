// Around a vertex the field is r^e f(angle), with f a sinusoid in each cell. The exponent is the least e for
// which f and its flux match from cell to cell and meet the conditions at both ends of the fan.
//
// This is the eigenproblem of div(a grad u) = 0 where interfaces meet (Kellogg, Applicable Analysis 4, 1974),
// here by transfer matrices and a scan for the first change of sign. Each cell counts as isotropic and
// linear. The exponents steer the grading and scale the remainders; the space holds no singular functions.

#include "accuracy/corners.h"

#include <map>

#include "base/invariant.h"
#include "mesh/movement.h"

namespace eddy2d {
namespace {

/// The scan starts above zero, which is a root itself unless just one end of the fan is fixed.
constexpr double first_exponent = 1e-4;
/// It steps by this share of the exponent, up to the longest step. Grading needs no more digits than that.
constexpr double scan_share = 0.2;
constexpr double longest_scan_step = 0.01;

struct Sector {
  double angle = 0;
  double stiffness = 1;
};

struct Fan {
  std::vector<Sector> sectors;
  bool is_closed = false;
  bool starts_fixed = false;
  bool ends_fixed = false;
};

struct Ray {
  double value = 0;
  double flux = 0;
};

Ray carry(const Fan& fan, double exponent, Ray ray) {
  for (const auto& [angle, stiffness] : fan.sectors) {
    const double c = std::cos(exponent * angle);
    const double s = std::sin(exponent * angle);
    ray = {c * ray.value + s * ray.flux / stiffness, c * ray.flux - s * ray.value * stiffness};
  }
  return ray;
}

/// Keeps its sign from zero up to the least exponent.
double mismatch(const Fan& fan, double exponent) {
  if (fan.is_closed) return carry(fan, exponent, {1, 0}).value + carry(fan, exponent, {0, 1}).flux - 2;
  const Ray end = carry(fan, exponent, fan.starts_fixed ? Ray{0, 1} : Ray{1, 0});
  return fan.ends_fixed ? end.value : end.flux;
}

double least_exponent(const Fan& fan) {
  EDDY2D_ASSERT(!fan.sectors.empty(), "a fan has a cell");
  const auto is_like_first = [&](const Sector& sector) {
    return sector.stiffness == fan.sectors.front().stiffness;
  };
  if (fan.is_closed && std::all_of(fan.sectors.begin(), fan.sectors.end(), is_like_first)) return 1;
  double exponent = first_exponent;
  const double at_start = mismatch(fan, exponent);
  while (exponent < 1) {
    const double next = exponent + std::min(scan_share * exponent, longest_scan_step);
    if (mismatch(fan, next) * at_start <= 0) return exponent;
    exponent = next;
  }
  return 1;
}

class FanWalker {
 public:
  explicit FanWalker(const Formulation& formulation)
      : formulation_(formulation),
        mesh_(formulation.model().mesh()),
        visited_(4 * mesh_.cells.size(), false) {}

  /// The fan that starts with a cell's corner and turns counter-clockwise, unless it was walked before.
  /// With `only_open`, only a fan that starts at a barrier.
  std::optional<Fan> walk(CellSide corner, bool only_open) {
    const int first_edge = mesh_.cells[corner.cell].edges[corner.side];
    if (visited_[4 * corner.cell + corner.side] || is_uniform(corner.cell)) return std::nullopt;
    if (only_open && !is_barrier(first_edge, corner.cell)) return std::nullopt;
    Fan fan{{}, !only_open, is_fixed(first_edge, corner.cell), false};
    while (!visited_[4 * corner.cell + corner.side]) {
      visited_[4 * corner.cell + corner.side] = true;
      const CoarseCell& cell = mesh_.cells[corner.cell];
      fan.sectors.push_back({cell.angle(corner.side), formulation_.medium(corner.cell).stiffness});
      const int edge = cell.edges[(corner.side + cell.corners() - 1) % cell.corners()];
      fan.ends_fixed = is_fixed(edge, corner.cell);
      if (is_barrier(edge, corner.cell)) break;
      corner = mesh_.edges[edge].left.cell == corner.cell ? mesh_.edges[edge].right : mesh_.edges[edge].left;
    }
    return fan;
  }

 private:
  [[nodiscard]] bool is_uniform(int cell) const {
    return formulation_.cell_link(cell).kind != Link::Kind::free;
  }
  [[nodiscard]] bool is_fixed(int edge, int cell) const {
    const int across = mesh_.edges[edge].across_from(cell);
    return formulation_.edge_link(edge).kind != Link::Kind::free || (across != none && is_uniform(across));
  }
  [[nodiscard]] bool is_barrier(int edge, int cell) const {
    return mesh_.edges[edge].is_outer() || is_fixed(edge, cell);
  }

  const Formulation& formulation_;
  const CoarseMesh& mesh_;
  std::vector<bool> visited_;
};

/// At a magnet's corner the field goes as r log r, which polynomials follow no better than this power of r.
constexpr double logarithmic_exponent = 0.85;
/// A magnet's outline that turns by less than this, in radians, is taken for a smooth one. Empirical.
constexpr double nearly_straight = 0.3;
/// A vertex within this share of the model's size lies on the axis, but for rounding.
constexpr double axis_slack = 1e-9;

void add_corners_of_magnets(const Model& model, std::vector<double>& exponents) {
  std::map<std::pair<int, int>, double> angles;  // by vertex and region
  for (int index = 0; index < count_of(model.mesh().cells); ++index) {
    const CoarseCell& cell = model.mesh().cells[index];
    for (int corner = 0; corner < cell.corners() && model.region(index).material.remanence != 0; ++corner)
      angles[{cell.vertices[corner], model.region_index(index)}] += cell.angle(corner);
  }
  const bool has_axis = model.problem().formulation == FormulationKind::axisymmetric;
  for (const auto& [place, angle] : angles) {
    const bool is_on_axis =
        has_axis && model.mesh().vertices[place.first].x < axis_slack * model.mesh().bounds.diagonal();
    if (std::abs(std::remainder(angle, pi)) > nearly_straight && !is_on_axis)
      exponents[place.first] = std::min(exponents[place.first], logarithmic_exponent);
  }
}

}  // namespace

std::vector<double> corner_exponents(const Formulation& formulation) {
  const CoarseMesh& mesh = formulation.model().mesh();
  std::vector<double> exponents(mesh.vertices.size(), 1);
  FanWalker walker(formulation);
  for (const bool only_open : {true, false}) {
    for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
      for (int corner = 0; corner < mesh.cells[cell].corners(); ++corner) {
        double& exponent = exponents[mesh.cells[cell].vertices[corner]];
        if (const auto fan = walker.walk({cell, corner}, only_open))
          exponent = std::min(exponent, least_exponent(*fan));
      }
    }
  }
  // The field runs on smoothly where a mesh is only cut to slide.
  for (const Slide& slide : mesh.movement ? mesh.movement->slides() : std::vector<Slide>()) {
    for (const int edge : slide.has_gap() ? std::vector<int>() : slide.edges) {
      for (const int vertex : mesh.edges[edge].vertices) exponents[vertex] = 1;
    }
  }
  add_corners_of_magnets(formulation.model(), exponents);
  EDDY2D_ASSERT(std::all_of(exponents.begin(), exponents.end(), [](double e) { return e > 0 && e <= 1; }),
                "exponents lie in (0, 1]");
  return exponents;
}

double exponent_of(const Cell& cell, const std::vector<double>& exponents) {
  double least = 1;
  for (int i = 0; i < cell.corners(); ++i) {
    if (cell.vertices[i] < count_of(exponents)) least = std::min(least, exponents[cell.vertices[i]]);
  }
  return least;
}

}  // namespace eddy2d
