#include "linear/runtime.h"

#include <mpi.h>

#include <cstdlib>

extern "C" void openblas_set_num_threads(int threads);

namespace eddy2d {
namespace {

[[maybe_unused]] const bool single_threaded_at_start = (set_thread_count(1), true);

void start_mpi() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr && std::getenv("PMIX_RANK") == nullptr) {
    // Without a launcher there is no other process to look for, and looking takes 0.4 s.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
  }
  MPI_Init(nullptr, nullptr);
  std::atexit([] { MPI_Finalize(); });
}

}  // namespace

int own_fortran_communicator() {
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) start_mpi();
  return MPI_Comm_c2f(MPI_COMM_SELF);
}

void set_thread_count(int threads) { openblas_set_num_threads(threads); }

}  // namespace eddy2d
