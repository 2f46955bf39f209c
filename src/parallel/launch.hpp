// Starts MPI for the program only when a launcher such as mpirun or srun calls for it.
#pragma once

#include <string>

#include "parallel/team.hpp"

namespace mobiq {

/// What the environment says of how this process was started.
struct Launcher {
  /// Whether a launcher is there to connect the tasks. Without one, starting MPI is a waste of
  /// time.
  bool offers_mpi = false;
  /// The number of processes that were started, and this one's index among them.
  int tasks = 1;
  int task = 0;
};

/// Reads the launchers' environment variables. MOBIQ_MPI=always or never overrides them.
Launcher detect_launcher();

/// Owns the program's team: all MPI ranks if a launcher offers MPI, or else this process alone. It
/// finalises MPI when it is destroyed.
class World {
 public:
  /// Throws InputError if the launcher started several tasks that MPI does not connect.
  explicit World(const Launcher& launcher);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  const std::shared_ptr<Team>& team() const { return team_; }

 private:
  std::shared_ptr<Team> team_;
};

// These are defined in mpi.cpp, with all other MPI calls.
std::shared_ptr<Team> start_mpi();
void stop_mpi();
/// Asks the launcher to end every rank, also those that are stopped.
void abort_mpi(int code);
std::string mpi_version();

}  // namespace mobiq
