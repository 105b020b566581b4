// The stages of a time step for the projected system K y + M dy/dt = 0 of projection.h, each by one dense
// solve. The integrator and its step control are those of a march on the grid.

#include "analyses/transient/reduced_transient.h"

#include <map>

#include "base/invariant.h"
#include "linear/dense/balanced_lu.h"

extern "C" void dsyev_(const char* job, const char* half, const int* size, double* matrix, const int* stride,
                       double* values, double* work, const int* work_size, int* status, std::size_t,
                       std::size_t);

namespace eddy2d {
namespace {

/// One for each step length. This only bounds the memory where many lengths occur.
constexpr std::size_t most_kept_factorisations = 256;
/// LAPACK's blocked method wants a block of work space for each row; this is ample.
constexpr int work_per_row = 64;

Eigen::MatrixXd eigenvectors_of(Eigen::MatrixXd symmetric) {
  const int size = static_cast<int>(symmetric.rows());
  const int work_size = work_per_row * size;
  std::vector<double> values(size);
  std::vector<double> work(work_size);
  int status = 0;
  if (size > 0)
    dsyev_("V", "L", &size, symmetric.data(), &size, values.data(), work.data(), &work_size, &status, 1, 1);
  if (status != 0) throw std::runtime_error("a small eigenproblem did not converge");
  return symmetric;
}

}  // namespace

class ReducedTransient::Solver final : public ImplicitSolver {
 public:
  // A field that lies in the air alone has no mass. In a very short step the rounding errors of the others'
  // would swamp its equation, so the fields are turned to those in which the mass is diagonal.
  Solver(ReducedTransient& owner, int size)
      : owner_(owner),
        sources_(owner.projection_.sources),
        fields_(size - owner.projection_.first_field),
        turn_(Eigen::MatrixXd::Identity(owner.projection_.mass.rows(), size)) {
    const Projection& projection = owner.projection_;
    const int first = projection.first_field;
    EDDY2D_ASSERT(sources_ <= first && first <= size && size <= projection.mass.rows(),
                  "a solver keeps all sources and lumped unknowns, and some of the fields");
    turn_.block(first, first, fields_, fields_) =
        eigenvectors_of(projection.mass.block(first, first, fields_, fields_));
    stiffness_ = turn_.transpose() * projection.stiffness * turn_;
    mass_ = turn_.transpose() * projection.mass * turn_;
    const int nodes = owner.discretisation_.space().node_count();
    value_weights_ = Eigen::VectorXd::Constant(size, 1.0 / nodes);
    value_weights_.head(sources_).setZero();
    for (int i = sources_; i < first; ++i) value_weights_[i] *= projection.basis.row(i).head(nodes).sum();
    mass_weights_ = mass_.diagonal().cwiseAbs().cwiseProduct(value_weights_.cwiseSign());
  }

  [[nodiscard]] int size() const override { return static_cast<int>(mass_.rows()); }

  bool solve(const ImplicitProblem& problem, Vector& u, Vector& storage) override {
    EDDY2D_ASSERT(problem.s.imag() == 0 && u.size() == size(),
                  "a stage is real, and in the solver's own coordinates");
    const double s = problem.s.real();
    const int unknowns = size() - sources_;
    if (kept_.size() == most_kept_factorisations) kept_.clear();
    last_ = &kept_[s];
    if (last_->size() == 0) {
      *last_ = BalancedLu<double>((stiffness_ + s * mass_).bottomRightCorner(unknowns, unknowns));
      if (unknowns == 0 || !last_->is_regular()) throw IrreducibleTransient();
    }
    Eigen::VectorXd y = u.real();
    y.head(sources_) = owner_.sources_.weights_at(problem.time);
    const Eigen::VectorXd stored = mass_ * y;
    const Eigen::VectorXd residual = stiffness_ * y + s * (stored - problem.past.real());
    y.tail(unknowns) -= last_->solve(residual.tail(unknowns));
    u = y;
    storage = Eigen::VectorXd(mass_ * y);
    return true;
  }

  [[nodiscard]] Size size_of(const Vector& u, const Vector& /*storage*/) const override {
    const Eigen::VectorXd squares = u.cwiseAbs2();
    return {std::sqrt(value_weights_.dot(squares)), std::sqrt(mass_weights_.dot(squares))};
  }

  [[nodiscard]] Size effect_of(const Vector& residual) const override {
    EDDY2D_ASSERT(last_ != nullptr, "a residual follows a solve");
    Vector change = Vector::Zero(size());
    change.tail(size() - sources_) = last_->solve(residual.real().tail(size() - sources_));
    return size_of(change, {});
  }

  void remember(Solution& /*solution*/) const override {}

  void clear_circuits(Vector& values) const override {
    const std::vector<UnknownKind>& kinds = owner_.discretisation_.unknowns().kinds;
    for (int i = sources_; i < size() - fields_; ++i) {
      if (kinds[i - sources_] == UnknownKind::circuit) values[i] = 0;
    }
  }

  [[nodiscard]] std::unique_ptr<Meter> meter(const Solution& solution, Reading reading) const override {
    return std::make_unique<ReducedMeter>(
        owner_.forms_.at(static_cast<int>(reading)),
        Solution{unturned(solution.u), unturned(solution.rate), solution.time, solution.sources_are_on});
  }

  [[nodiscard]] Vector on_grid(const Vector& values) const override {
    return Eigen::VectorXd(owner_.projection_.basis.transpose() * unturned(values));
  }

  [[nodiscard]] Layout layout() const override {
    return {sources_, size() - fields_, Eigen::VectorXd::Ones(size())};
  }

  [[nodiscard]] TangentStep tangent_step(const Solution& /*at*/, double s) override {
    const int unknowns = size() - sources_;
    return [this, s, unknowns,
            lu = BalancedLu<double>((stiffness_ + s * mass_).bottomRightCorner(unknowns, unknowns))](
               const Vector& storage) {
      Eigen::VectorXd y = Eigen::VectorXd::Zero(size());
      y.tail(unknowns) = lu.solve(s * storage.real().tail(unknowns));
      return Change{y, Eigen::VectorXd(mass_ * y)};
    };
  }

 private:
  [[nodiscard]] Eigen::VectorXd unturned(const Vector& values) const {
    return turn_ * Eigen::VectorXd(values.real());
  }

  ReducedTransient& owner_;
  int sources_;
  int fields_;
  Eigen::MatrixXd turn_;  ///< from its own coordinates to those of the projection
  Eigen::MatrixXd stiffness_;
  Eigen::MatrixXd mass_;
  Eigen::VectorXd value_weights_;
  Eigen::VectorXd mass_weights_;
  std::map<double, BalancedLu<double>> kept_;
  BalancedLu<double>* last_ = nullptr;
};

std::unique_ptr<ReducedTransient> ReducedTransient::make(const Discretisation& discretisation,
                                                         std::span<const Block> blocks,
                                                         const Case& description, ProjectionGoal goal) try {
  SourceBasis sources(discretisation, description);
  std::optional<Projection> projection = project(discretisation, blocks, sources, description.problem, goal);
  if (!projection) return nullptr;
  return std::make_unique<ReducedTransient>(discretisation, std::move(sources), std::move(*projection));
} catch (const IrreducibleTransient&) {
  return nullptr;
}

ReducedTransient::ReducedTransient(const Discretisation& discretisation, SourceBasis sources,
                                   Projection projection)
    : discretisation_(discretisation),
      sources_(std::move(sources)),
      projection_(std::move(projection)),
      forms_{{{discretisation, projection_.basis},
              {discretisation, projection_.basis},
              {discretisation, projection_.basis},
              {discretisation, projection_.basis}}} {}

std::unique_ptr<ImplicitSolver> ReducedTransient::solver(Extent extent) {
  return std::make_unique<Solver>(
      *this, extent == Extent::needed ? projection_.needed : static_cast<int>(projection_.mass.rows()));
}

}  // namespace eddy2d
