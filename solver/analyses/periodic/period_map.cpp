// Newton's step of the shooting method (Aprille and Trick, Proc. IEEE 60, 1972) solves (1 - sign P) x =
// defect, where P carries a change of the storage through the span. GMRES needs only products with P
// (Telichevesky, Kundert and White, DAC 1995), which here are coarse. A mode that decays by exp(-d) has 1 /
// (1 - P) within a third of 1 + 1 / d, and 1 / d is one static solve. With that as the preconditioner, slow
// modes cost no more than fast ones.

#include "analyses/periodic/period_map.h"

#include "linear/iterative/gmres.h"
#include "system/ranks.h"

#include <utility>

namespace eddy2d {
namespace {

/// The steps of one span: many if one factorisation serves them all, and few if every mode is turned over,
/// since 1 + P then lies between 1 and 2. Each break gets a step of its own while there is room. All are
/// empirical.
constexpr int constant_steps = 64;
constexpr int steps_in_period = 12;
constexpr int steps_in_half = 3;
constexpr int most_steps = 64;
/// The kept factorisations together have about this many unknowns at most, which is some 1 GB.
constexpr int most_kept_unknowns = 1'000'000;
/// The least decay in a period that is told from none, and that which stands in for none.
constexpr double least_decay = 1e-9;
constexpr double decay_of_lasting = 1e-2;
constexpr double lasting_gain = 0.01 / least_decay;
/// Beyond this, the coarse steps' own error would hide any gain.
constexpr double krylov_accuracy = 1e-4;
constexpr int most_krylov_steps = 40;
/// A lumped value that never holds more than this share of the greatest energy is rounding noise.
constexpr double faint_energy = 1e-8;

}  // namespace

PeriodMap::PeriodMap(const Formulation& formulation, ImplicitSolver& solver, double span, double sign)
    : solver_(solver),
      layout_(solver.layout()),
      span_(span),
      sign_(sign),
      is_constant_(formulation.has_constant_matrices()),
      greatest_(Eigen::VectorXd::Zero(solver.size())),
      energies_(greatest_) {}

void PeriodMap::keep_last() {
  if (last_.state.u.size() > 0) nodes_.push_back(std::exchange(last_, {}));
}

void PeriodMap::observe(const Passage& passage) {
  if (is_constant_) return;
  if (passage.is_jump) return keep_last();
  // The memory from before tells which way the material is going.
  last_ = {{passage.end.u, {}, passage.end.time, true, passage.start.memory}, last_.length + passage.length};
  if (last_.length * (sign_ < 0 ? steps_in_half : steps_in_period) >= span_) keep_last();
}

void PeriodMap::linearise(const Moment& end) {
  keep_last();
  const std::vector<Node> nodes = std::exchange(nodes_, {});
  update_weights();
  if (is_constant_ && is_ready()) return;
  steps_.clear();
  if (is_constant_) steps_.assign(constant_steps, solver_.tangent_step(end.solution, constant_steps / span_));
  const int room = std::clamp(most_kept_unknowns / static_cast<int>(team::total(long{solver_.size()})),
                              steps_in_half, most_steps);
  const int count = std::min(count_of(nodes), room);
  for (int step = 0; step < count; ++step) {
    const auto first = nodes.begin() + step * count_of(nodes) / count;
    const std::span<const Node> merged(first, nodes.begin() + (step + 1) * count_of(nodes) / count);
    double length = 0;
    for (const Node& node : merged) length += node.length;
    steps_.push_back(
        solver_.tangent_step(std::ranges::max_element(merged, {}, &Node::length)->state, 1 / length));
  }
  if (sign_ < 0 || has_lasting_mode_) return;
  static_step_ = solver_.tangent_step(end.solution, least_decay / span_);
  const Vector probe = greatest_.cast<Complex>();
  const auto is_vast = [&](const Vector& response) {
    return !(dot(response, response) <= square(lasting_gain) * dot(probe, probe));
  };
  has_lasting_mode_ = is_vast(precondition(probe)) && is_vast(solve(probe));
}

void PeriodMap::weigh(const Vector& u, const Vector& storage) {
  greatest_ = greatest_.cwiseMax(storage.real().cwiseAbs());
  energies_ = energies_.cwiseMax(storage.real().cwiseProduct(u.real()).cwiseAbs());
}

void PeriodMap::update_weights() {
  Eigen::VectorXd of_field = greatest_.cwiseProduct(layout_.counted);
  of_field.segment(layout_.first_lumped, layout_.end_of_lumped - layout_.first_lumped).setZero();
  const double field = team::total(of_field.squaredNorm());
  weights_ = Eigen::VectorXd::Constant(solver_.size(), field > 0 ? 1 / field : 0);
  const double energy = team::total(energies_.dot(layout_.counted));
  for (int entry = layout_.first_lumped; entry < layout_.end_of_lumped; ++entry)
    weights_[entry] = energies_[entry] > faint_energy * energy ? 1 / square(greatest_[entry]) : 0;
}

double PeriodMap::dot(const Vector& a, const Vector& b) const {
  return team::total(
      (a.real().array() * b.real().array() * weights_.array() * layout_.counted.array()).sum());
}

double PeriodMap::lumped_share(const Vector& storage) const {
  double share = 0;
  for (int entry = layout_.first_lumped; entry < layout_.end_of_lumped; ++entry)
    share = std::max(share, std::abs(storage[entry]) * std::sqrt(weights_[entry]));
  return share;
}

Change PeriodMap::advance(const Vector& storage) const {
  Change change{{}, storage};
  for (const TangentStep& step : steps_) change = step(change.storage);
  return change;
}

Vector PeriodMap::precondition(const Vector& defect) const {
  return sign_ < 0 || has_lasting_mode_ ? defect
                                        : Vector(defect + static_step_(defect).storage / least_decay);
}

Vector PeriodMap::solve(const Vector& defect) const {
  const double unity = 1 + (has_lasting_mode_ ? decay_of_lasting : least_decay);
  const auto apply = [&](const Vector& x) { return precondition(unity * x - sign_ * advance(x).storage); };
  const Vector start = precondition(defect);
  const auto product = [&](const Vector& a, const Vector& b) { return dot(a, b); };
  // The preconditioner may overrate a mode that a switch or saturation cuts short.
  const double goal =
      krylov_accuracy * std::sqrt(std::min(dot(start, start), dot(defect, defect) / krylov_accuracy));
  const auto cycle = gmres_cycle<Complex>(start, apply, product, most_krylov_steps, goal);
  Vector x = Vector::Zero(defect.size());
  for (int i = 0; i < cycle.weights.size(); ++i) x += cycle.weights[i] * cycle.basis[i];
  return x;
}

Change PeriodMap::response_to(const Vector& defect) const { return advance(solve(defect)); }

}  // namespace eddy2d
