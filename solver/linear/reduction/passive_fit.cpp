// The impedance of windings with eddy currents has Foster's form R + s L + sum of R_k s / (s + p_k), with
// real poles and matrices that are positive semidefinite. Writing each matrix as a sum of terms v v^T keeps
// that so, and the Levenberg-Marquardt method then fits the v and the poles freely. Real and imaginary parts
// are each weighed against themselves, so that a small resistance or a leakage is fitted as well as the rest.
// The numbers are empirical.

#include "linear/reduction/passive_fit.h"

#include <Eigen/Cholesky>

namespace eddy2d {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;
using Term = PassiveFit::Term;

constexpr std::array poles_per_decade{0.5, 1.0, 1.5, 2.0, 3.0};
/// A pole further than this factor from the samples acts as a resistor or an inductor.
constexpr double farthest_pole = 1e3;
/// The fit takes so many samples for each pole at most. All of them judge it.
constexpr int samples_per_pole = 4;
constexpr int most_fit_steps = 150;
constexpr double greatest_damping = 1e8;
/// A resistance below this share of the reactance is no longer fitted to its own size.
constexpr double least_loss_share = 1e-7;
/// No term starts with less than this share of the resistance, as one that is zero would stay so.
constexpr double seed_share = 1e-3;

MatrixXd symmetric(const MatrixXd& matrix) { return (matrix + matrix.transpose()) / 2; }

/// The Cholesky factor of the matrix plus the least multiple of `floor`, or of 1, that has one.
MatrixXd root_of(const MatrixXd& matrix, const MatrixXd& floor) {
  const MatrixXd unit = std::numeric_limits<double>::epsilon() * (matrix.norm() + floor.norm() + 1e-300) *
                        MatrixXd::Identity(matrix.rows(), matrix.rows());
  for (double share = 1;; share *= 4) {
    const Eigen::LLT<MatrixXd> factors(symmetric(matrix) + share * (symmetric(floor) + unit));
    if (factors.info() == Eigen::Success || !std::isfinite(share)) return factors.matrixL();
  }
}

MatrixXd inverse_of(const MatrixXd& lower) {
  return lower.triangularView<Eigen::Lower>().solve(MatrixXd::Identity(lower.rows(), lower.rows()));
}

/// The real or the imaginary part of one sample, in coordinates in which it is about the unit matrix.
struct Target {
  double omega = 0;
  bool is_real = true;
  MatrixXd weight;
  MatrixXd value;

  [[nodiscard]] double part(Complex factor) const { return is_real ? factor.real() : factor.imag(); }
  [[nodiscard]] MatrixXd miss(const std::vector<Term>& terms) const {
    MatrixXd sum = -value;
    for (const Term& term : terms) {
      const VectorXd v = weight * term.v;
      sum += part(term.factor(omega)) * v * v.transpose();
    }
    return sum;
  }
};

class Fitter {
 public:
  /// The ports are mixed so that the inductance in the middle of the range is the unit matrix.
  explicit Fitter(std::span<const ImpedanceSample> samples)
      : ports_(static_cast<int>(samples[0].impedance.rows())),
        to_ports_(root_of(samples[samples.size() / 2].impedance.imag(), MatrixXd::Zero(ports_, ports_))) {
    const MatrixXd mixing = inverse_of(to_ports_);
    for (const auto& [omega, impedance] : samples) {
      const MatrixXd resistance = mixing * MatrixXd(impedance.real()) * mixing.transpose();
      const MatrixXd reactance = mixing * MatrixXd(impedance.imag()) * mixing.transpose();
      samples_.push_back({omega, resistance, reactance});
      for (const bool is_real : {true, false}) {
        const MatrixXd& part = is_real ? resistance : reactance;
        const MatrixXd weight = inverse_of(root_of(part, (is_real ? least_loss_share : 0) * reactance));
        targets_.push_back({omega, is_real, weight, weight * part * weight.transpose()});
      }
    }
  }

  [[nodiscard]] PassiveFit fit(double density, double goal) const {
    const int poles =
        1 + static_cast<int>(std::ceil(density * std::log10(samples_.back().omega / samples_.front().omega)));
    PassiveFit found{first_terms(poles)};
    std::vector<Target> some;
    const int count = std::min(count_of(samples_), samples_per_pole * (poles + 1));
    some.reserve(2 * static_cast<std::size_t>(count));
    for (int i = 0; i < 2 * count; ++i)
      some.push_back(targets_[2 * (i / 2 * (count_of(samples_) - 1) / (count - 1)) + i % 2]);
    improve(found.terms, some, goal / 2);
    found.misfit = 0;
    for (const Target& target : targets_)
      found.misfit = std::max(found.misfit, target.miss(found.terms).norm());
    for (Term& term : found.terms) term.v = to_ports_ * term.v;
    return found;
  }

 private:
  struct Sample {
    double omega = 0;
    MatrixXd resistance;
    MatrixXd reactance;
  };

  /// Each pole starts with the rise of the resistance around it.
  [[nodiscard]] std::vector<Term> first_terms(int poles) const {
    std::vector<Term> terms;
    const auto add = [&](Term::Kind kind, const MatrixXd& matrix, const MatrixXd& floor, double pole) {
      const MatrixXd root = root_of(matrix, floor);
      for (int i = 0; i < ports_; ++i) terms.push_back({kind, root.col(i), pole * (1 + 0.1 * i / ports_)});
    };
    const Sample& low = samples_.front();
    const Sample& high = samples_.back();
    add(Term::Kind::resistor, low.resistance, least_loss_share * low.reactance, 0);
    add(Term::Kind::inductor, high.reactance / high.omega, MatrixXd::Zero(ports_, ports_), 0);
    const auto omega_at = [&](double pole) {
      return low.omega * std::pow(high.omega / low.omega, pole / (poles - 1));
    };
    const auto sample_at = [&](double pole) -> const Sample& {
      return *std::ranges::min_element(samples_, {}, [&](const Sample& sample) {
        return std::abs(std::log(sample.omega / omega_at(pole)));
      });
    };
    for (int pole = 0; pole <= poles; ++pole) {
      const Sample& above = sample_at(pole + 0.5);
      add(Term::Kind::both_in_parallel, above.resistance - sample_at(pole - 0.5).resistance,
          seed_share * (above.resistance + least_loss_share * above.reactance), omega_at(pole));
    }
    return terms;
  }

  /// The entries of all the misses. `slopes` gets a row for each, and a column for each entry of v and each
  /// pole.
  VectorXd residual(const std::vector<Term>& terms, const std::vector<Target>& targets,
                    MatrixXd* slopes) const {
    const int each = ports_ * (ports_ + 1) / 2;
    VectorXd entries(each * count_of(targets));
    if (slopes != nullptr) slopes->setZero(entries.size(), (ports_ + 1) * count_of(terms));
    for (int t = 0; t < count_of(targets); ++t) {
      const Target& target = targets[t];
      const MatrixXd miss = symmetric(target.miss(terms));
      const auto visit_entries = [&](const auto& visit) {
        for (int i = 0, row = each * t; i < ports_; ++i) {
          for (int j = 0; j <= i; ++j) visit(row++, i, j);
        }
      };
      visit_entries([&](int row, int i, int j) { entries[row] = miss(i, j); });
      for (int k = 0; k < count_of(terms) && slopes != nullptr; ++k) {
        const VectorXd v = target.weight * terms[k].v;
        const Complex factor = terms[k].factor(target.omega);
        const double by_pole =
            terms[k].kind == Term::Kind::both_in_parallel ? target.part(factor * (factor - 1.0)) : 0;
        visit_entries([&](int row, int i, int j) {
          slopes->row(row).segment(k * (ports_ + 1), ports_) =
              target.part(factor) * (v[j] * target.weight.row(i) + v[i] * target.weight.row(j));
          (*slopes)(row, k * (ports_ + 1) + ports_) = by_pole * v[i] * v[j];
        });
      }
    }
    return entries;
  }

  [[nodiscard]] std::vector<Term> moved(std::vector<Term> terms, const VectorXd& step) const {
    for (int k = 0; k < count_of(terms); ++k) {
      terms[k].v -= step.segment(k * (ports_ + 1), ports_);
      terms[k].pole =
          std::clamp(terms[k].pole * std::exp(-std::clamp(step[k * (ports_ + 1) + ports_], -1.0, 1.0)),
                     samples_.front().omega / farthest_pole, samples_.back().omega * farthest_pole);
    }
    return terms;
  }

  void improve(std::vector<Term>& terms, const std::vector<Target>& targets, double goal) const {
    double damping = 1e-2;
    MatrixXd slopes;
    VectorXd scales;
    for (int iteration = 0; iteration < most_fit_steps && damping < greatest_damping; ++iteration) {
      const VectorXd miss = residual(terms, targets, &slopes);
      if (ports_ * miss.cwiseAbs().maxCoeff() <= goal) return;
      const MatrixXd normal = slopes.transpose() * slopes;
      const VectorXd gradient = slopes.transpose() * miss;
      if (iteration == 0) scales = VectorXd::Constant(normal.rows(), square(least_loss_share));
      scales = scales.cwiseMax(normal.diagonal());
      for (; damping < greatest_damping; damping *= 4) {
        std::vector<Term> next =
            moved(terms, (normal + MatrixXd(damping * scales.asDiagonal())).llt().solve(gradient));
        if (!(residual(next, targets, nullptr).squaredNorm() < miss.squaredNorm())) continue;
        terms = std::move(next);
        damping /= 5;
        break;
      }
    }
  }

  int ports_;
  MatrixXd to_ports_;
  std::vector<Sample> samples_;
  std::vector<Target> targets_;
};

}  // namespace

Complex PassiveFit::Term::factor(double omega) const {
  const Complex s(0, omega);
  return kind == Kind::resistor ? 1 : kind == Kind::inductor ? s : s / (s + pole);
}

PassiveFit fit_passively(std::span<const ImpedanceSample> samples, double goal) {
  const Fitter fitter(samples);
  PassiveFit best;
  for (const double density : poles_per_decade) {
    PassiveFit next = fitter.fit(density, goal);
    if (next.misfit < best.misfit) best = std::move(next);
    if (best.misfit <= goal) break;
  }
  return best;
}

}  // namespace eddy2d
