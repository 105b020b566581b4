// The fields come from the Gram-Schmidt process on the solutions, and the harmonics from the exact Fourier
// integrals of the parabolas, which is Filon's method.

#include "analyses/periodic/waveforms.h"

#include "system/ranks.h"

namespace eddy2d {
namespace {

/// A solver with no more coordinates than this is its own basis.
constexpr int few_coordinates = 400;
/// Below this half angle the closed forms lose more digits than the series do.
constexpr double small_angle = 0.05;

}  // namespace

Vector Waveforms::harmonic(int number) const {
  double period = 0;
  for (const double length : lengths) period += std::abs(length);
  const double omega = 2 * pi * number / period;
  Eigen::MatrixX2d factors = Eigen::MatrixX2d::Zero(weights.cols(), 2);
  double time = 0;
  for (int i = 0; i < count_of(lengths); ++i) {
    const double length = std::abs(lengths[i]);
    const double a = omega * length / 2;
    // The means of cos(a x), x sin(a x) and x^2 cos(a x) for x from -1 to 1.
    const bool is_small = a < small_angle;
    const double plain = is_small ? 1 - a * a / 6 * (1 - a * a / 20) : std::sin(a) / a;
    const double odd = is_small ? a / 3 * (1 - a * a / 10 * (1 - a * a / 28)) : (plain - std::cos(a)) / a;
    const double even = plain - 2 * (is_small ? (1 - a * a / 10 * (1 - a * a / 28)) / 3 : odd / a);
    const Complex phase = std::polar(2 * length / period, -omega * (time + length / 2));
    const std::array<Complex, 3> parts{Complex(even, odd) / 2.0, plain - even, Complex(even, -odd) / 2.0};
    for (const int k : {0, 1, 2}) {
      const Complex factor = phase * parts[k];
      factors.row(2 * i + k) += Eigen::RowVector2d(factor.real(), factor.imag());
    }
    time += length;
  }
  Vector phasors(weights.rows());
  phasors.real() = weights * factors.col(0);
  phasors.imag() = weights * factors.col(1);
  return phasors;
}

bool WaveformRecorder::is_small() const { return solver_.size() <= few_coordinates && team::size() == 1; }

void WaveformRecorder::add_sample(const Vector& u) {
  if (is_small()) {
    samples_.emplace_back(u.real());
    return;
  }
  if (first_.size() == 0) first_ = u.real();
  const int lumped = layout_.end_of_lumped - layout_.first_lumped;
  Eigen::VectorXd rest = u.real() - first_;
  Eigen::VectorXd sample = Eigen::VectorXd::Unit(1 + lumped + count_of(fields_), 0);
  sample.segment(1, lumped) = rest.segment(layout_.first_lumped, lumped);
  rest.tail(rest.size() - layout_.first_lumped).setZero();
  const auto product = [&](const Eigen::VectorXd& field) {
    return team::total(field.dot(rest.cwiseProduct(layout_.counted)));
  };
  swing_ = std::max(swing_, std::sqrt(product(rest)));
  for (int i = 0; i < count_of(fields_); ++i) {
    sample[1 + lumped + i] = product(fields_[i]);
    rest -= sample[1 + lumped + i] * fields_[i];
  }
  if (const double left = std::sqrt(product(rest)); left > accuracy_ * swing_) {
    fields_.emplace_back(rest / left);
    sample.conservativeResizeLike(Eigen::VectorXd::Constant(sample.size() + 1, left));
  }
  samples_.push_back(std::move(sample));
}

void WaveformRecorder::add(const Passage& passage) {
  if (samples_.empty()) add_sample(passage.start.u);
  add_sample(passage.is_jump ? Vector((passage.start.u + passage.end.u) / 2) : passage.middle.u);
  add_sample(passage.end.u);
  lengths_.push_back(passage.is_jump ? -passage.length : passage.length);
}

Waveforms WaveformRecorder::finish() const {
  const auto count = static_cast<int>(samples_.back().size());
  const int lumped = layout_.end_of_lumped - layout_.first_lumped;
  Waveforms made{{}, Eigen::MatrixXd::Zero(count, count_of(samples_)), lengths_};
  for (int i = 0; i < count; ++i) {
    Eigen::VectorXd field = Eigen::VectorXd::Unit(
        solver_.size(), is_small() ? i : std::min(layout_.first_lumped + i - 1, solver_.size() - 1));
    if (!is_small() && (i == 0 || i > lumped)) field = i == 0 ? first_ : fields_[i - 1 - lumped];
    field = solver_.on_grid(field).real();
    if (i == 0) made.fields.resize(field.size(), count);
    made.fields.col(i) = field;
  }
  for (int i = 0; i < count_of(samples_); ++i) made.weights.col(i).head(samples_[i].size()) = samples_[i];
  // What the end misses of the start is spread over the period, so that it does not look like a leap.
  const Eigen::VectorXd miss = made.weights.rightCols(1) - made.weights.col(0);
  double period = 0;
  for (const double length : lengths_) period += std::abs(length);
  double time = 0;
  for (int i = 1; i < count_of(samples_); ++i) {
    time += std::abs(lengths_[(i - 1) / 2]) / 2;
    made.weights.col(i) -= time / period * miss;
  }
  return made;
}

}  // namespace eddy2d
