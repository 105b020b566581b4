// A block Gauss-Seidel iteration with Anderson's mixing. Each round corrects the field once, with a matrix
// that is kept while it serves, and then the temperature likewise, under that field's loss. The mixing stands
// in for what the matrices lack: the coupling of the two, and that part of a saturating phasor's derivative
// which is not complex-linear. Where the field's guess is far off, or a peak of the heat capacity stalls the
// temperature, each round solves for that one in full.

#include "analyses/heating/coupled_solver.h"

#include <utility>

#include "analyses/heating/anderson_mixer.h"
#include "fem/spaces/transfer.h"

namespace eddy2d {
namespace {

/// A time step is cheaper to cut than to iterate on for longer.
constexpr int most_rounds = 40;
/// After so many new matrices in one problem, the field is solved in full.
constexpr int most_renewals = 4;
/// The field's matrix is renewed where a round has not cut its correction by this factor.
constexpr double slow_linear = 0.5;
constexpr double slow_saturating = 1;
constexpr double slow_beside_lines = 2;
/// A first correction above this share of a saturating field comes from a matrix that has gone stale.
constexpr double first_saturating_change = 0.01;
/// The field's last correction may be this many times the temperature's, each as a share of its size: one
/// stage's loss makes only a small part of the rise.
constexpr double field_allowance = 5;
/// Split curves leave their error at the fronts, where it changes its sign and adds little to the loss.
constexpr double split_field_allowance = 25;
/// Likewise for their misfit. The lines are laid anew where some rounds have not cut that by the second
/// factor, and for a new problem once they have served the last number of rounds.
constexpr double misfit_allowance = 100;
constexpr double slow_split = 0.5;
constexpr int rounds_per_lines = 2;
constexpr int life_of_lines = 10;
/// The heat's matrix serves for an s that differs by this share.
constexpr double stale_heat_rate = 0.2;
/// It is renewed where a round has not cut its correction by this factor, and at most so often.
constexpr double slow_heat = 0.7;
constexpr int most_heat_renewals = 2;
/// Of the tolerance, where the temperature is solved for in full. What that leaves is energy gone astray.
constexpr double full_heat_share = 0.1;
/// A slow correction of the temperature counts against its matrix only above this share of the field's.
constexpr double least_own_share = 0.5;

}  // namespace

class CoupledSolver::Iteration {
 public:
  Iteration(CoupledSolver& owner, const ImplicitProblem& problem, const Vector& guess)
      : owner_(owner),
        field_(owner.field_),
        curves_(owner.curves_),
        problem_(problem),
        past_(owner.rise_of(problem.past)),
        u_(owner.field_of(guess)),
        rise_(owner.rise_of(guess)),
        is_nested_(!problem.may_be_cut),
        solves_heat_(is_nested_ || !owner.parts().acts_on_field()) {
    field_.discretisation()->impose(u_, problem.time);
    owner.heat_->impose(rise_, problem.time);
  }

  bool run(Vector& all, Vector& storage) {
    const bool is_coupled = owner_.parts().acts_on_field();
    if (splits()) curves_.foresee(problem_.time);
    for (int round = 0; round < most_rounds; ++round) {
      if (is_coupled) field_.warm(rise_);
      Vector u = u_;
      Vector rise = rise_;
      if (!improve_field(u, round)) return false;
      deposit(u);
      if (round == 0)
        rise_size_ = std::max({owner_.heat_->nodal_size(rise), problem_.least_size.values, least_rise});
      if (!improve_heat(rise)) return false;
      if (round == 0) rise_size_ = std::max(rise_size_, owner_.heat_->nodal_size(rise));
      const double change = owner_.heat_->nodal_size(rise - rise_) / rise_size_;
      if (!std::isfinite(change)) return false;
      if ((!is_coupled || change <= problem_.tolerance) && has_field_settled()) {
        // With the last, linear correction the heat's equation holds exactly, so no energy goes astray.
        if (!solves_heat_)
          heat_storage_ +=
              owner_.heat_->multiply(owner_.heat_solver_->blocks(), 0, mass_share(), rise - rise_);
        all.head(u.size() + rise.size()) << u, rise;
        storage.setZero(all.size());
        storage.segment(u.size(), rise.size()) = heat_storage_;
        return true;
      }
      mix(u, rise);
    }
    return false;
  }

 private:
  [[nodiscard]] Vector in_heated(const Vector& u) const { return u(owner_.heated_->whole_nodes()); }
  [[nodiscard]] double size_in_heated(const Vector& u) const {
    return owner_.heat_->nodal_size(in_heated(u));
  }
  /// Of the heat's M in its factorisation, which may be for another s.
  [[nodiscard]] double mass_share() const {
    return problem_.s == 0.0 ? 1 : owner_.heat_rate_ / problem_.s.real();
  }
  [[nodiscard]] bool splits() const { return !is_nested_ && !curves_.empty(); }
  [[nodiscard]] double allowance_of_field() const {
    return splits() ? split_field_allowance : field_allowance;
  }
  [[nodiscard]] bool has_field_settled() const {
    if (is_nested_) return true;
    return field_change_ <= allowance_of_field() * problem_.tolerance &&
           misfit_size_ <= misfit_allowance * problem_.tolerance;
  }

  void deposit(const Vector& u) {
    field_.deposit(u, problem_.time, splits() ? curves_.other_cells() : owner_.all_cells_, *owner_.loss_);
    if (!splits()) return curves_.adopt(u);
    curves_.relax(u, *owner_.loss_);
    misfits_.push_back(misfit_size_ = curves_.misfit().norm());
    needs_lines_ = count_of(misfits_) > rounds_per_lines &&
                   misfit_size_ > slow_split * misfits_[misfits_.size() - 1 - rounds_per_lines] &&
                   misfit_size_ > misfit_allowance * problem_.tolerance;
  }

  void mix(const Vector& u, const Vector& rise) {
    const auto offsets = curves_.next_offsets().head(splits() ? curves_.next_offsets().size() : 0);
    Vector image(u.size() + rise.size() + offsets.size());
    image << u, rise, offsets;
    // Each part is a share of its size, as a root mean square.
    const double per_node = 1 / std::sqrt(count_of(rise));
    Vector residual(2 * rise.size() + offsets.size());
    residual << (is_nested_ ? 0 : per_node / field_size_ / allowance_of_field()) * in_heated(u - u_),
        (per_node / rise_size_) * (rise - rise_),
        (1 / misfit_allowance) * curves_.misfit().head(offsets.size());
    const Vector mixed = mixer_.next(std::move(image), std::move(residual));
    u_ = is_nested_ ? u : owner_.field_of(mixed);
    rise_ = owner_.rise_of(mixed);
    if (splits()) curves_.set_offsets(mixed.tail(offsets.size()));
  }

  [[nodiscard]] bool may_keep_lines() const {
    return curves_.has_lines() && owner_.rounds_with_lines_ < life_of_lines;
  }

  void lay_lines(const Vector& u) {
    curves_.lay_lines(u, problem_.time);
    owner_.rounds_with_lines_ = 0;
    mixer_.clear();
    misfits_.clear();
  }

  Vector solve_for_field(const Vector& u) {
    if (splits()) return curves_.factorisation().solve(curves_.residual(u, problem_.time), Transpose::no);
    return field_.factorisation().solve(field_.residual(u, problem_.time), Transpose::no);
  }

  /// Returns the correction that the last matrix gives, or a new one if that has gone stale.
  Vector field_correction(const Vector& u, int round) {
    const bool has_new_lines = splits() && (needs_lines_ || (round == 0 && !may_keep_lines()));
    if (has_new_lines) lay_lines(u);
    if (splits() && round == 0 && !has_new_lines) curves_.shift_lines();
    ++owner_.rounds_with_lines_;
    Vector step = solve_for_field(u);
    if (round == 0) {
      field_size_ = std::max(owner_.greatest_field_, size_in_heated(u));
      if (field_size_ == 0) field_size_ = std::max(size_in_heated(step), std::numeric_limits<double>::min());
    }
    const double change = size_in_heated(step) / field_size_;
    const double slow = splits() ? slow_beside_lines : field_.saturates() ? slow_saturating : slow_linear;
    if (has_new_lines || change <= slow * field_change_ ||
        change <= allowance_of_field() * problem_.tolerance)
      return step;
    mixer_.clear();
    is_nested_ = ++renewals_ > most_renewals;
    if (is_nested_) return step;
    if (splits()) {
      lay_lines(u);
    } else {
      field_.factorise(u, problem_.time);
    }
    return solve_for_field(u);
  }

  bool improve_field(Vector& u, int round) {
    if (!is_nested_) {
      const Vector step = field_correction(u, round);
      field_change_ = size_in_heated(step) / field_size_;
      if (!is_nested_) {
        u -= step;
        return true;
      }
      u = owner_.last_field_;
    }
    if (u.isZero(0) && owner_.strong_field_.size() > 0) u = owner_.strong_field_;
    return field_.solve(u, problem_.time, problem_.tolerance);
  }

  bool improve_heat(Vector& rise) {
    const double s = problem_.s.real();
    if (!solves_heat_) {
      Loads terms = owner_.heat_terms_.values(rise, problem_.time);
      const Vector residual = terms.flow + s * (terms.storage - past_);
      if (!(std::abs(s - owner_.heat_rate_) <= stale_heat_rate * s))
        owner_.factorise_heat(rise, problem_.time, s);
      Vector step = owner_.heat_solver_->last_factorisation().solve(residual, Transpose::no);
      const double change = owner_.heat_->nodal_size(step) / rise_size_;
      // What a restless field does to the temperature is no fault of the heat's matrix.
      const bool is_own_fault = change > least_own_share * std::max(field_change_, misfit_size_);
      if (!(change <= slow_heat * heat_change_) && !(change <= problem_.tolerance) && is_own_fault) {
        solves_heat_ = ++heat_renewals_ > most_heat_renewals;
        mixer_.clear();
        if (!solves_heat_)
          step = owner_.factorise_heat(rise, problem_.time, s).solve(residual, Transpose::no);
      }
      heat_change_ = owner_.heat_->nodal_size(step) / rise_size_;
      heat_storage_ = std::move(terms.storage);
      if (!solves_heat_) rise -= step;
    }
    if (!solves_heat_) return true;
    owner_.heat_rate_ = infinity;
    return owner_.heat_solver_->solve({s,
                                       past_,
                                       problem_.time,
                                       full_heat_share * problem_.tolerance,
                                       {rise_size_, infinity},
                                       problem_.may_be_cut},
                                      rise, heat_storage_);
  }

  CoupledSolver& owner_;
  HeatedField& field_;
  SplitCurves& curves_;
  const ImplicitProblem& problem_;
  Vector past_;
  Vector u_;
  Vector rise_;
  bool is_nested_;
  bool solves_heat_;  ///< in full, in each round
  Vector heat_storage_;
  AndersonMixer mixer_;
  int heat_renewals_ = 0;
  int renewals_ = 0;
  double field_size_ = 1;
  double rise_size_ = 1;
  // Of the last round:
  double field_change_ = field_.saturates() ? first_saturating_change : infinity;
  double heat_change_ = infinity;
  double misfit_size_ = 0;
  std::vector<double> misfits_;  ///< of all rounds with the present lines
  bool needs_lines_ = false;
};

CoupledSolver::CoupledSolver(const Formulation& formulation, const HeatConduction& heat,
                             const std::shared_ptr<const Space>& space)
    : formulation_(formulation),
      conduction_(heat),
      heated_(
          std::make_shared<const SubSpace>(space, std::bind_front(&HeatedParts::is_heated, &heat.parts()))),
      field_(formulation, space, *heated_),
      curves_(formulation, *heated_, field_),
      field_size_(field_.discretisation()->size()),
      loss_(blank_memory(*heated_, 1, Numbering::of_part)),
      heat_(std::make_shared<const Discretisation>(heated_, heat, loss_)),
      heat_terms_(heat, *heat_, *loss_),
      heat_solver_(make_newton_solver(*heat_, {})),
      held_nodes_(heat.parts().heating().surfaces.size()),
      energy_count_(1 + count_of(HeatAccounts(formulation).dissipated_energies) + count_of(held_nodes_)),
      all_cells_(heated_->cells_where([](int /*coarse_cell*/) { return true; })) {
  for (const LinkedNode& linked : heated_->linked_nodes(heat))
    held_nodes_[linked.link.index].push_back(linked.node);
}

Moment CoupledSolver::cold_start() const {
  const Vector zero = Vector::Zero(size());
  return {{zero, zero, 0}, zero, zero};
}

Vector CoupledSolver::guess_from(const SubSpace& other, const Vector& all) const {
  const Eigen::Index other_field_size = all.size() - energy_count_ - other.node_count();
  Vector guess = Vector::Zero(size());
  guess.head(field_size_) = field_.discretisation()->guess_from(other.whole(), all.head(other_field_size));
  guess.segment(field_size_, heat_->size()) =
      transfer(other, all.segment(other_field_size, other.node_count()), *heated_);
  return guess;
}

bool CoupledSolver::solve(const ImplicitProblem& problem, Vector& all, Vector& storage) {
  if (!problem.may_be_cut) curves_.forget_history();
  if (!Iteration(*this, problem, all).run(all, storage)) return false;
  curves_.remember(problem.time);
  const Vector u = field_of(all);
  last_field_ = u;
  greatest_field_ = std::max(greatest_field_, heat_->nodal_size(u(heated_->whole_nodes())));
  if (!problem.may_be_cut && !u.isZero(0)) strong_field_ = u;
  add_energies(problem, all, storage);
  return true;
}

// What leaves through a held edge is what the equations of its nodes lack: the reaction, which converges as
// fast as an energy does. Here it is still without what those nodes store.
std::vector<double> CoupledSolver::outflows(const Vector& rise, double time) const {
  const Solution solution{rise, {}, time};
  Meter meter(*heat_, solution, {});
  Vector flow;
  std::vector<double> flows;
  for (int surface = 0; surface < count_of(held_nodes_); ++surface) {
    const bool is_held = parts().heating().surfaces[surface].held.has_value();
    if (is_held && flow.size() == 0) flow = heat_->linearise(rise, time, Terms::values).flow;
    flows.push_back(
        (is_held ? -flow(held_nodes_[surface]).sum() : outflow_through(conduction_, surface, meter).value)
            .real());
  }
  return flows;
}

void CoupledSolver::add_energies(const ImplicitProblem& problem, Vector& all, Vector& storage) {
  const Solution solution = field_.solution(field_of(all), problem.time);
  Meter meter(*field_.discretisation(), solution, field_.meter_settings(false));
  const PowerFlows flows = formulation_.power_flows(meter);
  last_outflows_ = outflows(rise_of(all), problem.time);
  last_loss_ = 0;
  std::vector<double> powers{flows.input};
  for (const NamedLoss& part : flows.losses) last_loss_ += powers.emplace_back(part.power);
  powers.insert(powers.end(), last_outflows_.begin(), last_outflows_.end());
  if (problem.s == 0.0) return;
  for (int i = 0; i < energy_count_; ++i)
    all[first_energy() + i] = storage[first_energy() + i] =
        problem.past[first_energy() + i] + powers[i] / problem.s;
}

HeatAccounts CoupledSolver::accounts(const Moment& moment) const {
  const Model& model = formulation_.model();
  const Vector rise = rise_of(moment.solution.u);
  HeatAccounts accounts(formulation_);
  for (int region = 0; region < count_of(accounts.hot_spots); ++region)
    accounts.hot_spots[region] =
        find_hot_spots(*heated_, rise, [&](int cell) { return model.region_index(cell) == region; });
  accounts.loss = last_loss_;
  int entry = first_energy();
  accounts.input_energy = moment.storage[entry++].real();
  for (NamedLoss& part : accounts.dissipated_energies) part.power = moment.storage[entry++].real();
  for (int surface = 0; surface < count_of(held_nodes_); ++surface) {
    const std::vector<int>& nodes = held_nodes_[surface];
    accounts.lost_heat[surface] = (moment.storage[entry++] - rise_of(moment.storage)(nodes).sum()).real();
    if (moment.solution.time == 0 && !parts().is_steady()) continue;
    accounts.held_flows[surface] = last_outflows_[surface] - rise_of(moment.storage_rate)(nodes).sum().real();
  }
  return accounts;
}

}  // namespace eddy2d
