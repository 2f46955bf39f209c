#include "mpi_calls.hpp"

#include "mobiq/parallel/mpi.hpp"

extern "C" [[gnu::visibility("default")]] const mobiq::python::MpiCalls* mobiq_mpi_calls() {
  using namespace mobiq;
#ifdef OPEN_MPI
  constexpr bool is_open_mpi = true;
#else
  constexpr bool is_open_mpi = false;
#endif
  const auto team_of = [](std::int64_t handle) {
    int is_started = 0;
    MPI_Initialized(&is_started);
    return mpi_team(is_started != 0 ? MPI_Comm_f2c(static_cast<MPI_Fint>(handle)) : MPI_COMM_NULL);
  };
  static const python::MpiCalls calls{is_open_mpi, team_of,   start_mpi,
                                      stop_mpi,    abort_mpi, mpi_version};
  return &calls;
}
