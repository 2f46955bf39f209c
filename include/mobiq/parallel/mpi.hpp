#pragma once

#include <mpi.h>

#include <memory>

namespace mobiq {

class Team;

/// Makes the ranks of `communicator` a team for `Options::team`. All of them must call this, and
/// should release the team before MPI_Finalize. mobiq works on a duplicate of the communicator, and
/// calls MPI only on the thread that calls `integrate`, so MPI_THREAD_FUNNELED is enough.
///
/// Throws InputError if MPI is not running or the communicator is MPI_COMM_NULL.
std::shared_ptr<Team> mpi_team(MPI_Comm communicator);

}  // namespace mobiq
