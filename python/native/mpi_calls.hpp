// The package must start where there is no MPI. So the calls of MPI are in a library of their own,
// which is loaded for a communicator or under a launcher.
#pragma once

#include <cstdint>

#include "parallel/launch.hpp"

namespace mobiq::python {

struct MpiCalls {
  /// The other implementations share MPICH's binary interface.
  bool is_open_mpi;
  std::shared_ptr<Team> (*team_of)(std::int64_t fortran_communicator);
  decltype(start_mpi)* start;
  decltype(stop_mpi)* stop;
  decltype(abort_mpi)* abort;
  decltype(mpi_version)* version;
};

/// Throws InputError if the package has no such library, or the machine not its MPI.
const MpiCalls& load_mpi();

}  // namespace mobiq::python
