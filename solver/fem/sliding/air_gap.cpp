// The air-gap element (Abdel-Razek, Coulomb, Feliachi and Sabonnadiere, IEEE Trans. Magn. 18, 1982). Between
// two circles, or two lines, each harmonic of the field is known from its amplitudes a and b on them. With
// the wavenumber k and the width d of the gap, which for circles is the logarithm of their ratio, its energy
// goes as
//
//   k ((|a|^2 + |b|^2) coth(k d) - 2 a . b / sinh(k d)).
//
// Moving one side only turns the phase of b. The series ends where the grid no longer shows it.

#include "fem/sliding/slide_terms.h"
#include "fem/sliding/trace.h"
#include "linear/dense/real_times_complex.h"
#include "mesh/line_rules.h"

namespace eddy2d {
namespace {

/// In radians between two nodes of the finest side: beyond Nyquist's pi, so that no nodal pattern is left
/// without stiffness. The cap on the waves bounds the cost where a corner of iron lies on the gap.
constexpr double highest_phase = 4;
constexpr int most_waves = 4000;
/// A harmonic that falls by e to this power does not reach the other side.
constexpr double deepest_decay = 36;
/// A segment is integrated in panels with this many Gauss points, and at most so many radians of the last
/// wave.
constexpr int panel_points = 16;
constexpr double panel_phase = 10;

class AirGap final : public SlideTerms {
 public:
  AirGap(const Space& space, const Slide& slide, double stiffness) {
    const std::array traces{Trace(space, slide.track, slide.edges),
                            Trace(space, slide.track, slide.partner_edges)};
    freedoms_ = freedoms_between(traces[0], traces[1]);
    for (const int k : freedoms_)
      paces_.push_back(traces[1].segments[0].weights[0][k] - traces[0].segments[0].weights[0][k]);
    start_ = traces[0].segments[0].ends[0];
    choose_waves(traces, slide, stiffness);
    for (const int side : {0, 1}) {
      entries_.insert(entries_.end(), traces[side].nodes.begin(), traces[side].nodes.end());
      moments_[side] = moments_of(traces[side]);
      Eigen::MatrixXd weighted = moments_[side];
      for (int row = 0; row < weighted.rows(); ++row) weighted.row(row) *= waves_[row / 2].own;
      own_parts_[side] = moments_[side].transpose() * weighted;
      moments_[side].conservativeResize(2 * crossing_, Eigen::NoChange);
    }
  }

  void move_to(const Pose& pose) override {
    shift_ = 0;
    for (std::size_t i = 0; i < freedoms_.size(); ++i) shift_ += paces_[i] * pose[freedoms_[i]];
  }

  [[nodiscard]] Vector product(const Vector& u) const override {
    Vector result = across(u, 0);
    Vector own;
    for (const int side : {0, 1}) {
      multiply_into(own_parts_[side], Transpose::no, u.segment(first(side), size(side)), own);
      result.segment(first(side), size(side)) += own;
    }
    return result;
  }

  void write_matrix(Eigen::MatrixXd& matrix) const override {
    for (const int side : {0, 1})
      matrix.block(first(side), first(side), size(side), size(side)) = own_parts_[side];
    Eigen::MatrixXd turned = moments_[1];
    for (int wave = 0; wave < crossing_; ++wave) {
      const Complex factor = coupling(wave, 0);
      turned.row(2 * wave) =
          factor.real() * moments_[1].row(2 * wave) - factor.imag() * moments_[1].row(2 * wave + 1);
      turned.row(2 * wave + 1) =
          factor.imag() * moments_[1].row(2 * wave) + factor.real() * moments_[1].row(2 * wave + 1);
    }
    const Eigen::MatrixXd cross = moments_[0].transpose() * turned;
    matrix.block(0, size(0), size(0), size(1)) = cross;
    matrix.block(size(0), 0, size(1), size(0)) = cross.transpose();
  }

  [[nodiscard]] Vector slope(const Vector& u, int which) const override {
    return paces_[which] * across(u, 1);
  }

  [[nodiscard]] double curvature(const Vector& u, int first, int second) const override {
    return paces_[first] * paces_[second] * u.dot(across(u, 2)).real() / 2;
  }

 private:
  /// The coefficients of the squares of a side's moments in the energy, and of their products with the
  /// other's.
  struct Wave {
    double number = 0;
    double own = 0;
    double cross = 0;
  };

  [[nodiscard]] Eigen::Index size(int side) const { return own_parts_[side].rows(); }
  [[nodiscard]] Eigen::Index first(int side) const { return side == 0 ? 0 : size(0); }

  void choose_waves(const std::array<Trace, 2>& traces, const Slide& slide, double stiffness) {
    double highest = 0;
    for (const Trace& trace : traces) {
      for (const Trace::Segment& segment : trace.segments)
        highest = std::max(highest, highest_phase * segment.order() / (segment.ends[1] - segment.ends[0]));
    }
    const double period = slide.repeat.length;
    const double width = std::abs(slide.track.turns() ? std::log(slide.level / slide.partner_level)
                                                      : slide.level - slide.partner_level);
    for (int n = 0; n < most_waves && (n < 2 || waves_.back().number < highest); ++n) {
      const double k = 2 * pi / period * (n + (slide.repeat.sign < 0 ? 0.5 : 0));
      const double scale = stiffness / period * (k == 0 ? 1 / width : 2 * k);
      waves_.push_back({k, k == 0 ? scale : scale / std::tanh(k * width),
                        k == 0 ? -scale : -scale / std::sinh(k * width)});
      if (k * width < deepest_decay) crossing_ = n + 1;
    }
  }

  /// A row for the cosine and one for the sine of each wave.
  [[nodiscard]] Eigen::MatrixXd moments_of(const Trace& trace) const {
    Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(2 * count_of(waves_), count_of(trace.nodes));
    Eigen::VectorXd values(moments.rows());
    for (const Trace::Segment& segment : trace.segments) {
      const double span = segment.ends[1] - segment.ends[0];
      const int panels = 1 + static_cast<int>(waves_.back().number * span / panel_phase);
      for (int panel = 0; panel < panels; ++panel) {
        for (const auto& [in_panel, weight] : gauss_rule(panel_points)) {
          const double along = (panel + in_panel) / panels;
          const double place = segment.ends[0] + along * span;
          const Complex step = std::polar(1.0, (waves_[1].number - waves_[0].number) * place);
          Complex phase = std::polar(weight * span / panels, waves_[0].number * place);
          for (int row = 0; row < values.size(); row += 2, phase = times(phase, step)) {
            values[row] = phase.real();
            values[row + 1] = phase.imag();
          }
          const LineValues shapes = element(CellKind::quadrilateral, segment.order()).along_side(along);
          for (int i = 0; i <= segment.order(); ++i) moments.col(segment.columns[i]) += shapes[i] * values;
        }
      }
    }
    return moments;
  }

  /// Or its derivative by the shift.
  [[nodiscard]] Complex coupling(int wave, int derivative) const {
    Complex factor = waves_[wave].cross * std::polar(1.0, waves_[wave].number * shift_);
    for (int i = 0; i < derivative; ++i) factor *= Complex(0, waves_[wave].number);
    return factor;
  }

  /// The part of H u, or of a derivative, that joins the two sides.
  [[nodiscard]] Vector across(const Vector& u, int derivative) const {
    Vector result(u.size());
    Vector amplitudes;
    Vector tested;
    for (const int side : {0, 1}) {
      multiply_into(moments_[1 - side], Transpose::no, u.segment(first(1 - side), size(1 - side)),
                    amplitudes);
      for (int wave = 0; wave < crossing_; ++wave) {
        const Complex factor = side == 0 ? coupling(wave, derivative) : std::conj(coupling(wave, derivative));
        const Complex of_cosine = amplitudes[2 * wave];
        amplitudes[2 * wave] = factor.real() * of_cosine - factor.imag() * amplitudes[2 * wave + 1];
        amplitudes[2 * wave + 1] = factor.imag() * of_cosine + factor.real() * amplitudes[2 * wave + 1];
      }
      multiply_into(moments_[side], Transpose::yes, amplitudes, tested);
      result.segment(first(side), size(side)) = tested;
    }
    return result;
  }

  std::vector<double> paces_;
  std::vector<Wave> waves_;
  int crossing_ = 1;                        ///< so many of the waves reach the other side
  std::array<Eigen::MatrixXd, 2> moments_;  ///< of those
  std::array<Eigen::MatrixXd, 2> own_parts_;
  double shift_ = 0;  ///< of the partner along the track
};

}  // namespace

std::unique_ptr<SlideTerms> make_air_gap(const Space& space, const Slide& slide, double stiffness) {
  return std::make_unique<AirGap>(space, slide, stiffness);
}

}  // namespace eddy2d
