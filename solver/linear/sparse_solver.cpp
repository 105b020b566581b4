#include "linear/sparse_solver.h"

#include <dmumps_c.h>
#include <fmt/core.h>
#include <zmumps_c.h>

#include "base/numbers.h"
#include "linear/runtime.h"

namespace eddy2d {
namespace {

void call(DMUMPS_STRUC_C& data) { dmumps_c(&data); }
void call(ZMUMPS_STRUC_C& data) { zmumps_c(&data); }
double* native(double* values) { return values; }
ZMUMPS_COMPLEX* native(Complex* values) { return reinterpret_cast<ZMUMPS_COMPLEX*>(values); }

enum class Job { start = -1, end = -2, analyse = 1, factorise = 2, solve = 3 };

}  // namespace

template <class Scalar>
struct SparseSolver<Scalar>::Instance {
  std::conditional_t<std::is_same_v<Scalar, double>, DMUMPS_STRUC_C, ZMUMPS_STRUC_C> data{};

  explicit Instance(bool symmetric) {
    data.comm_fortran = own_fortran_communicator();
    data.par = 1;
    data.sym = symmetric ? 2 : 0;
    run(Job::start);
    for (const int stream : {1, 2, 3, 4}) control(stream) = 0;
  }
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() { run(Job::end); }

  /// By its number in the MUMPS manual.
  int& control(int number) { return data.icntl[number - 1]; }

  int run(Job job) {
    data.job = static_cast<int>(job);
    call(data);
    return data.infog[0];
  }

  static void check(int status) {
    if (status == -6 || status == -10) throw SingularMatrix();
    if (status == -5 || status == -7 || status == -13) throw std::bad_alloc();
    if (status < 0) throw std::runtime_error(fmt::format("MUMPS failed with status {}", status));
  }
};

template <class Scalar>
SparseSolver<Scalar>::SparseSolver(Triplets<Scalar> matrix) {
  if (matrix.size == 0) return;
  instance_ = std::make_unique<Instance>(matrix.symmetric);
  Instance& mumps = *instance_;
  mumps.data.n = matrix.size;
  mumps.data.nnz = static_cast<MUMPS_INT8>(matrix.values.size());
  mumps.data.irn = matrix.rows.data();
  mumps.data.jcn = matrix.columns.data();
  mumps.data.a = native(matrix.values.data());
  mumps.control(6) = 0;   // no matching: the diagonal is strong but for a few lumped rows
  mumps.control(7) = 6;   // minimum degree that sets the dense rows of lumped unknowns aside
  mumps.control(8) = 7;   // scale rows and columns, whose units differ
  mumps.control(12) = 1;  // plain ordering for symmetric matrices too
  Instance::check(mumps.run(Job::analyse));
  int status = mumps.run(Job::factorise);
  // Pivoting can outgrow the workspace that the analysis foresaw.
  while ((status == -8 || status == -9) && mumps.control(14) < 10'000) {
    mumps.control(14) *= 4;
    status = mumps.run(Job::factorise);
  }
  Instance::check(status);
}

template <class Scalar>
SparseSolver<Scalar>::~SparseSolver() = default;

template <class Scalar>
void SparseSolver<Scalar>::solve(Scalar* vectors, int count, Transpose transpose) const {
  if (!instance_) return;
  Instance& mumps = *instance_;
  mumps.data.rhs = native(vectors);
  mumps.data.nrhs = count;
  mumps.data.lrhs = mumps.data.n;
  mumps.control(9) = transpose == Transpose::yes ? 0 : 1;
  Instance::check(mumps.run(Job::solve));
}

template class SparseSolver<double>;
template class SparseSolver<Complex>;

}  // namespace eddy2d
