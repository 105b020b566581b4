// A loss angle and round wire are linear, so their losses are sums over the harmonics, each as in a harmonic
// analysis. The march has given the wire its low-frequency loss; the sum adds what the true one differs by,
// in the same H.

#include "analyses/periodic/waveform_losses.h"

#include "constitutive/steinmetz.h"
#include "system/ranks.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// The harmonics are doubled from the first count until they add less than that share of the tolerance.
constexpr int first_harmonics = 32;
constexpr int most_harmonics = 1 << 14;
constexpr double harmonic_share = 0.01;
/// The rest over the last doubling, if the terms fall as n^-1.5, as a square current's skin loss does.
constexpr double tail_ratio = 2.5;
/// A cell with all its samples is much work.
constexpr int cells_per_thread = 4;

/// The fields of some waveforms in one cell.
class CellFields {
 public:
  CellFields(const Formulation& formulation, const Discretisation& discretisation, const Waveforms& waveforms,
             int cell)
      : formulation_(formulation) {
    Patch scratch;
    const Patch& patch = discretisation.space().cell_patch(cell, scratch);
    sites_ = patch.sites;
    const CellNodes& nodes = discretisation.space().nodes(cell);
    const int lumped = discretisation.lumped_entry(patch);
    values_.setZero(3 * count_of(sites_) + 1, waveforms.fields.cols());
    values_.topRows(3 * count_of(sites_)) =
        nodes.columns_to_nodes(*patch.basis) * Eigen::MatrixXd(waveforms.fields(nodes.nodes, Eigen::all));
    if (lumped != none) values_.bottomRows(1) = waveforms.fields.row(lumped);
  }

  /// From fields to the samples in time.
  void combine(const Eigen::MatrixXd& weights) { values_ = values_ * weights; }

  [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }

  FluxSample at(int q, int column) {
    const int count = count_of(sites_);
    const Vec2 gradient =
        values_(count + q, column) * sites_[q].grad_xi + values_(2 * count + q, column) * sites_[q].grad_eta;
    state_.u.value = values_(q, column);
    state_.gradient.x.value = gradient.x;
    state_.gradient.y.value = gradient.y;
    state_.lumped.value = values_(3 * count, column);
    return formulation_.flux_at(sites_[q], state_);
  }

 private:
  const Formulation& formulation_;
  std::vector<Site> sites_;
  Eigen::MatrixXd values_;
  State state_;
};

double steinmetz_loss(CellFields fields, const Waveforms& waveforms, const WaveformSteinmetz& law) {
  fields.combine(waveforms.weights);
  std::vector<Vec2> samples(waveforms.weights.cols());
  double loss = 0;
  for (int q = 0; q < count_of(fields.sites()); ++q) {
    for (int i = 0; i < count_of(samples); ++i) samples[i] = fields.at(q, i).b;
    loss += fields.sites()[q].weight * fields.at(q, 0).volume * law.loss_density(waveforms.lengths, samples);
  }
  return loss;
}

/// The integrals of the products of two fields' flux densities, and below them those of their current
/// densities.
void add_products(CellFields fields, Eigen::MatrixXd& products) {
  const auto count = static_cast<int>(products.cols());
  Eigen::MatrixXd b(count, 2 * fields.sites().size());
  Eigen::MatrixXd j(count, fields.sites().size());
  for (int q = 0; q < j.cols(); ++q) {
    const double root = std::sqrt(fields.sites()[q].weight * fields.at(q, 0).volume);
    for (int i = 0; i < count; ++i) {
      const FluxSample sample = fields.at(q, i);
      b(i, 2 * q) = root * sample.b.x;
      b(i, 2 * q + 1) = root * sample.b.y;
      j(i, q) = root * sample.j;
    }
  }
  products.topRows(count) += b * b.transpose();
  if (!j.isZero(0)) products.bottomRows(count) += j * j.transpose();
}

void add_harmonics(const Region& region, const Model& model, const Waveforms& waveforms,
                   const Eigen::MatrixXd& products, WaveformLosses& losses) {
  const Eigen::Index count = products.cols();
  double gross = 0;
  int number = 1;
  for (int end = first_harmonics; end <= most_harmonics; end *= 2) {
    const double before = losses.of_loss_angle + losses.in_wire;
    for (; number <= end; ++number) {
      const Vector phasors = waveforms.harmonic(number);
      const Eigen::VectorXd real = products * Eigen::VectorXd(phasors.real());
      const Eigen::VectorXd imaginary = products * Eigen::VectorXd(phasors.imag());
      const double b_squared =
          (phasors.real().dot(real.head(count)) + phasors.imag().dot(imaginary.head(count))) / 2;
      const double j_squared =
          (phasors.real().dot(real.tail(count)) + phasors.imag().dot(imaginary.tail(count))) / 2;
      const double omega = number * model.problem().omega();
      losses.of_loss_angle +=
          omega * std::sin(region.material.loss_angle) / region.material.permeability() * b_squared;
      if (!region.wire) continue;
      const RoundWire& wire = *region.wire;
      const double proximity = -omega * mu0 * wire.relative_permeability(omega).imag() *
                               std::norm(Complex(1 / mu0, omega * wire.eddy_drag())) * b_squared;
      const double direct = j_squared / (wire.conductivity * wire.fill_factor);
      losses.in_wire +=
          proximity - square(omega) * wire.eddy_drag() * b_squared + (wire.skin_factor(omega) - 1) * direct;
      gross += proximity + direct;
    }
    losses.tail = tail_ratio * std::abs(losses.of_loss_angle + losses.in_wire - before);
    if (losses.tail <=
        harmonic_share * model.description().accuracy.tolerance * (gross + losses.of_loss_angle))
      return;
  }
}

}  // namespace

bool has_waveform_losses(const Region& region) {
  return region.material.waveform_loss || region.material.loss_angle > 0 || region.wire;
}

WaveformLosses waveform_losses(const Formulation& formulation, const Discretisation& discretisation,
                               const Waveforms& waveforms, int region) {
  const Model& model = formulation.model();
  const Region& own = model.description().regions[region];
  const std::vector<int> cells =
      discretisation.space().cells_where([&](int cell) { return model.region_index(cell) == region; });
  const auto fields_in = [&](int index) {
    return CellFields(formulation, discretisation, waveforms, cells[index]);
  };
  WaveformLosses losses;
  if (const std::optional<PowerLawLoss>& given = own.material.waveform_loss) {
    const WaveformSteinmetz law(given->coefficient, given->frequency_exponent, given->exponent);
    losses.hysteresis =
        team::total(threads::sum_items(count_of(cells), cells_per_thread, 0.0, [&](int index, double& sum) {
          sum += steinmetz_loss(fields_in(index), waveforms, law);
        }));
  }
  if (own.material.loss_angle == 0 && !own.wire) return losses;
  const Eigen::Index count = waveforms.fields.cols();
  Eigen::MatrixXd products = threads::sum_items(
      count_of(cells), cells_per_thread, Eigen::MatrixXd(Eigen::MatrixXd::Zero(2 * count, count)),
      [&](int index, Eigen::MatrixXd& sum) { add_products(fields_in(index), sum); });
  if (team::size() > 1) {
    std::vector<Complex> parts(products.data(), products.data() + products.size());
    team::sum(parts);
    std::ranges::transform(parts, products.data(), [](Complex part) { return part.real(); });
  }
  add_harmonics(own, model, waveforms, products, losses);
  return losses;
}

}  // namespace eddy2d
