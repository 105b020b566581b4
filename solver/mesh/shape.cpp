// A cell's map is the tensor-product polynomial through its values at Chebyshev-Lobatto points. It is
// evaluated by Horner's rule, and inverted by a damped Newton's method (all textbook). Its determinant is
// only sampled, which is no proof that the cell is not folded.

#include "mesh/shape.h"

#include "base/invariant.h"
#include "base/lanes.h"
#include "mesh/polynomial_curve.h"

namespace eddy2d {
namespace {

/// Newton's method needs a few steps for a point in the cell. The cap ends the search for one far outside.
constexpr int most_newton_steps = 40;
/// In reference coordinates. Short steps keep the iteration where a curved map is still one to one.
/// Empirical.
constexpr double longest_newton_step = 0.3;
/// Some hundred roundings of a reference coordinate.
constexpr double last_newton_step = 1e-13;
/// A coefficient below this share of the cell's position and size is rounding noise of the interpolation.
constexpr double coefficient_noise = 1e-14;

/// Horner's rule for a few points at once.
EDDY2D_WITH_LANES void evaluate_lanes(const Vec2* coefficients, int degree, std::span<const Vec2> references,
                                      Mapped* images) {
  Lanes xi{};
  Lanes eta{};
  for (std::size_t k = 0; k < references.size(); ++k) {
    xi[k] = 2 * references[k].x - 1;
    eta[k] = 2 * references[k].y - 1;
  }
  // The two coordinates go together, so that neither waits for its last product.
  struct Pair {
    Lanes x;
    Lanes y;
  };
  Pair position{};
  Pair d_xi{};
  Pair d_eta{};
  for (int j = degree; j >= 0; --j) {
    Pair row{};
    Pair slope{};
    for (int i = degree; i >= 0; --i) {
      const Vec2 coefficient = coefficients[j * (degree + 1) + i];
      slope = {xi * slope.x + row.x, xi * slope.y + row.y};
      row = {xi * row.x + coefficient.x, xi * row.y + coefficient.y};
    }
    d_eta = {eta * d_eta.x + position.x, eta * d_eta.y + position.y};
    position = {eta * position.x + row.x, eta * position.y + row.y};
    d_xi = {eta * d_xi.x + slope.x, eta * d_xi.y + slope.y};
  }
  for (std::size_t k = 0; k < references.size(); ++k) {
    images[k].position = {position.x[k], position.y[k]};
    images[k].d_xi = {2 * d_xi.x[k], 2 * d_xi.y[k]};
    images[k].d_eta = {2 * d_eta.x[k], 2 * d_eta.y[k]};
  }
}

}  // namespace

Vec2 invert(const std::function<Mapped(Vec2)>& map, Vec2 position, Vec2 start) {
  Vec2 reference = start;
  for (int iteration = 0; iteration < most_newton_steps; ++iteration) {
    const Mapped mapped = map(reference);
    const Vec2 step = mapped.pull(position - mapped.position);
    reference += std::min(1.0, longest_newton_step / length(step)) * step;
    if (!(length(step) > last_newton_step)) break;
  }
  return reference;
}

std::vector<Vec2> Shape::nodes(int degree) {
  const std::vector<double> points = chebyshev_points(degree);
  std::vector<Vec2> nodes;
  for (const double eta : points) {
    for (const double xi : points) nodes.push_back({xi, eta});
  }
  return nodes;
}

Shape::Shape(int degree, std::vector<Vec2> values) : degree_(degree), coefficients_(std::move(values)) {
  EDDY2D_ASSERT(count_of(coefficients_) == (degree + 1) * (degree + 1), "each node of a shape has one value");
  const std::vector<double> points = chebyshev_points(degree);
  const Vec2 origin = coefficients_[0];
  for (Vec2& value : coefficients_) value = value - origin;
  for (int direction = 0; direction < 2; ++direction) {
    for (auto row = coefficients_.begin(); row != coefficients_.end(); row += degree + 1) {
      const std::vector<Vec2> powers = interpolate(points, {row, row + degree + 1});
      std::copy(powers.begin(), powers.end(), row);
    }
    transpose();
  }
  coefficients_[0] += origin;
  drop_needless_degrees();
}

// Straight cells of a high-order mesh are then as cheap as those of a first-order one.
void Shape::drop_needless_degrees() {
  const int width = degree_ + 1;
  const double noise = coefficient_noise *
                       (length(coefficients_[0]) + length(coefficients_[1]) + length(coefficients_[width]));
  int needed = 1;
  for (int i = 0; i < count_of(coefficients_); ++i) {
    if (length(coefficients_[i]) > noise) needed = std::max({needed, i % width, i / width});
  }
  std::vector<Vec2> kept;
  kept.reserve((needed + 1) * (needed + 1));
  for (int j = 0; j <= needed; ++j) {
    for (int i = 0; i <= needed; ++i) kept.push_back(coefficients_[j * width + i]);
  }
  coefficients_ = std::move(kept);
  degree_ = needed;
}

Mapped Shape::at(Vec2 reference) const {
  const std::size_t width = degree_ + 1;
  const double z = 2 * reference.y - 1;
  Mapped mapped;
  for (int j = degree_; j >= 0; --j) {
    const CurvePoint row = evaluate_polynomial({&coefficients_[j * width], width}, reference.x);
    mapped.d_eta = z * mapped.d_eta + mapped.position;
    mapped.position = z * mapped.position + row.position;
    mapped.d_xi = z * mapped.d_xi + row.derivative;
  }
  mapped.d_eta = 2 * mapped.d_eta;
  return mapped;
}

void Shape::at(std::span<const Vec2> references, Mapped* images) const {
  for (std::size_t first = 0; first < references.size(); first += lane_count) {
    const auto some = references.subspan(first, std::min<std::size_t>(lane_count, references.size() - first));
    evaluate_lanes(coefficients_.data(), degree_, some, images + first);
  }
}

void Shape::transpose() {
  const int width = degree_ + 1;
  for (int j = 0; j < width; ++j) {
    for (int i = 0; i < j; ++i) std::swap(coefficients_[j * width + i], coefficients_[i * width + j]);
  }
}

double Shape::evenness(CellKind kind) const {
  // Samples stay just inside, because the determinant rightly vanishes in a cusp.
  constexpr double inset = 2e-3;
  constexpr int most_steps = 8;  // empirical: bounds the cost for cells of high degree
  const int steps = std::min(2 * degree_ - 1, most_steps);
  std::array<Vec2, (most_steps + 1) * (most_steps + 1)> references;
  std::size_t count = 0;
  for (int j = 0; j <= steps; ++j) {
    for (int i = 0; i <= (kind == CellKind::triangle ? steps - j : steps); ++i)
      references[count++] =
          lerp(Vec2{static_cast<double>(i), static_cast<double>(j)} / steps, reference_centre(kind), inset);
  }
  std::array<Mapped, references.size()> images;
  at(std::span(references).first(count), images.data());
  double least = infinity;
  double greatest = 0;
  for (const Mapped& image : std::span(images).first(count)) {
    least = std::min(least, image.determinant());
    greatest = std::max(greatest, std::abs(image.determinant()));
  }
  return greatest > 0 ? least / greatest : 0;
}

}  // namespace eddy2d
