#pragma once

namespace eddy2d {

/// The communicator of this process alone, as MUMPS wants it. Starts MPI if nothing has.
int own_fortran_communicator();

/// How many threads dense linear algebra may use. The default is one: most of its matrices are small.
void set_thread_count(int threads);

}  // namespace eddy2d
