#include "analyses/heating/split_curves.h"

#include "input/case/heating.h"
#include "linear/pencil.h"
#include "system/threads.h"

namespace eddy2d {
namespace {

/// A trend is followed for at most this many times the interval that showed it.
constexpr double longest_trend = 2;
/// A solution on the other side of a time counts as so much nearer, since it bounds the trend.
constexpr double nearness_across = 0.5;
/// Enough to reach back to the start of a step.
constexpr int most_remembered = 6;

}  // namespace

std::span<SteelFields> SplitCurves::Member::fields(const Vector& u, Complex s) const {
  thread_local std::vector<SteelFields> all;
  if (count_of(all) < cell.site_count()) all.resize(cell.site_count());
  const std::span<SteelFields> own = std::span(all).first(cell.site_count());
  cell.evaluate(u, s, own);
  return own;
}

SplitCurves::SplitCurves(const Formulation& formulation, const SubSpace& heated, const HeatedField& field)
    : heated_(heated),
      initial_temperature_(formulation.model().description().heating->initial_temperature),
      s_(field.rate()),
      mean_factor_(formulation.model().problem().mean_factor()) {
  std::vector<int> whole_cells;
  for (int cell = 0; cell < heated.cell_count(); ++cell) {
    const int coarse_cell = heated.grid().cells[cell].coarse_cell;
    if (!formulation.is_plain_steel(coarse_cell)) {
      other_cells_.push_back(cell);
      continue;
    }
    members_.push_back({SteelCell(formulation, *field.discretisation(), heated.whole_cell(cell)), cell,
                        count_of(points_), &formulation.model().region(coarse_cell).material,
                        &field.warmth_of(cell)});
    points_.resize(points_.size() + members_.back().cell.site_count());
    whole_cells.push_back(heated.whole_cell(cell));
  }
  h_ = offsets_ = next_offsets_ = misfit_ = Vector::Zero(2 * count_of(points_));
  if (!empty()) rest_ = field.discretisation()->without(whole_cells);
}

double SplitCurves::fading_between(const Vector& rise, const Vector& other) const {
  double greatest = 0;
  for (const Member& member : members_) {
    const std::optional<TemperatureCurve>& fading = member.material->thermal->fading;
    if (!fading) continue;
    for (const int node : heated_.nodes(member.heated_cell).nodes) {
      greatest = std::max(greatest, std::abs((*fading)(initial_temperature_ + rise[node].real()) -
                                             (*fading)(initial_temperature_ + other[node].real())));
    }
  }
  return greatest;
}

void SplitCurves::adopt(const Vector& u) {
  threads::for_items(count_of(members_), blocks_per_thread, [&](int index) {
    const Member& member = members_[index];
    const std::span<const SteelFields> fields = member.fields(u, s_);
    for (int q = 0; q < count_of(fields); ++q) {
      const Eigen::Vector2cd b(fields[q].x, fields[q].y);
      const double size = b.norm();
      const double h =
          faded_field_strength(*member.material->curve, member.warmth_at(q).magnetism, size).value;
      h_.segment<2>(2 * (member.first_point + q)) = (size > 0 ? h / size : 0) * b;
    }
  });
}

void SplitCurves::remember(double time) {
  if (count_of(history_) == most_remembered) history_.erase(history_.begin());
  history_.push_back({time, h_});
}

void SplitCurves::forget_history() {
  history_.clear();
  factorisation_.reset();
}

// The stages of a step are not in the order of time, and a step may be taken again.
void SplitCurves::foresee(double time) {
  const auto distance = [&](const Known& known) { return std::abs(known.time - time); };
  const Known& nearest = *std::ranges::min_element(history_, {}, distance);
  const auto reach = [&](const Known& known) {
    const double share = (time - nearest.time) / (known.time - nearest.time);
    return known.time == nearest.time || share < -longest_trend
               ? infinity
               : distance(known) * (share > 0 ? nearness_across : 1);
  };
  const Known& other = *std::ranges::min_element(history_, {}, reach);
  h_ = nearest.h;
  if (reach(other) < infinity)
    h_ += (time - nearest.time) / (other.time - nearest.time) * (other.h - nearest.h);
}

void SplitCurves::move_lines(Slopes slopes) {
  const double energy =
      threads::sum_items(count_of(members_), blocks_per_thread, 0.0, [&](int index, double& sum) {
        const Member& member = members_[index];
        thread_local std::vector<SteelSlopes> of_lines;
        of_lines.clear();
        for (int q = 0; q < member.cell.site_count(); ++q) {
          const int i = member.first_point + q;
          Point& point = points_[i];
          const Warmth warmth = member.warmth_at(q);
          const double h = h_.segment<2>(2 * i).norm();
          const auto [b, slope] = point.place.flux_density(*member.material->curve, warmth.magnetism, h);
          const double secant = h > 0 ? b / h : slope;
          if (slopes == Slopes::renewed) {
            point.reluctivity = 1 / std::sqrt(secant * slope);
            point.weight = std::sqrt(member.cell.volume(q) / point.reluctivity) / 2;
            of_lines.push_back({point.reluctivity, member.cell.conductivity() / warmth.resistivity});
          }
          offsets_.segment<2>(2 * i) = (1 - point.reluctivity * secant) * h_.segment<2>(2 * i);
          sum += member.cell.volume(q) * h * b;
        }
        if (slopes == Slopes::renewed) member.cell.linearise(of_lines, blocks_[index]);
      });
  per_root_of_energy_ = energy > 0 ? 1 / std::sqrt(energy) : 1;
}

void SplitCurves::lay_lines(const Vector& u, double time) {
  if (!rest_terms_) rest_terms_.emplace(*rest_, s_ != 0.0, Vector::Zero(u.size()), 0);
  rest_terms_->linearise(u, time, nullptr);
  const std::vector<Block>& of_rest = rest_terms_->blocks();
  const bool is_first = blocks_.empty();
  blocks_.resize(members_.size() + of_rest.size());
  for (std::size_t i = 0; i < of_rest.size(); ++i) {
    if (is_first || of_rest[i].varies) blocks_[members_.size() + i] = of_rest[i];
  }
  move_lines(Slopes::renewed);
  factorise_.renew(factorisation_, {blocks_, rest_->unknowns(), s_});
}

Vector SplitCurves::residual(const Vector& u, double time) {
  const Loads rest = rest_terms_->values(u, time, nullptr, Limiting::release);
  return threads::sum_items(
             count_of(members_), blocks_per_thread, Vector(Vector::Zero(u.size())),
             [&](int index, Vector& sum) {
               const Member& member = members_[index];
               const std::span<SteelFields> fields = member.fields(u, s_);
               for (int q = 0; q < count_of(fields); ++q) {
                 const int i = member.first_point + q;
                 fields[q] = {points_[i].reluctivity * fields[q].x + offsets_[2 * i],
                              points_[i].reluctivity * fields[q].y + offsets_[2 * i + 1],
                              member.cell.conductivity() / member.warmth_at(q).resistivity * fields[q].along};
               }
               member.cell.add_residual(fields, sum);
             }) +
         rest.flow + s_ * rest.storage;
}

void SplitCurves::relax(const Vector& u, Memory& loss) {
  threads::for_items(count_of(members_), blocks_per_thread, [&](int index) {
    const Member& member = members_[index];
    const std::optional<PowerLawLoss>& law = member.material->hysteresis_loss;
    const std::span<const SteelFields> fields = member.fields(u, s_);
    for (int q = 0; q < count_of(fields); ++q) {
      const int i = member.first_point + q;
      Point& point = points_[i];
      const Warmth warmth = member.warmth_at(q);
      const Eigen::Vector2cd b(fields[q].x, fields[q].y);
      loss[member.heated_cell](0, q) =
          mean_factor_ * member.cell.conductivity() / warmth.resistivity * std::norm(fields[q].along) +
          (law ? law->coefficient * std::pow(b.squaredNorm(), law->exponent / 2) : 0);
      // H + nu B stays as it is, and all three are parallel on the curve.
      const Eigen::Vector2cd sum = 2 * point.reluctivity * b + offsets_.segment<2>(2 * i);
      const double size = sum.norm();
      const double permeability = 1 / point.reluctivity;
      const double h = point.place.field_strength(*member.material->curve, warmth.magnetism,
                                                  permeability * size, permeability);
      const double share = size > 0 ? h / size : 0;
      h_.segment<2>(2 * i) = share * sum;
      next_offsets_.segment<2>(2 * i) = (2 * share - 1) * sum;
      misfit_.segment<2>(2 * i) =
          per_root_of_energy_ * point.weight * ((2 * share - 1) * sum - offsets_.segment<2>(2 * i));
    }
  });
}

}  // namespace eddy2d
