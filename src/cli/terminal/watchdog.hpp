// A thread that ends `run` and `resume` when a signal or the time limit finds them in a step that
// cannot stop: reading a pipe, a lattice search, or waiting for a rank that is gone.
#pragma once

#include <string>

#include "parallel/team.hpp"

namespace mobiq::cli {

enum class Phase {
  /// Reading the input and building the model leave nothing to save.
  preparing,
  /// The work in hand looks at the interrupt flag itself.
  starting_model,
  running,
  /// The reader of the result may take as long as it likes.
  printing
};

/// Starts in the phase `preparing`.
void start_watchdog(int task, bool has_other_ranks);
void enter(Phase phase);

struct Watch {
  /// The time limit, or 0 for none, and how much of it has gone.
  double limit = 0, elapsed = 0;
  double stop_grace = 0;
  bool as_json = false;
  std::string output{};
  double rank_timeout = 0;
  std::string first_host{};
  std::shared_ptr<const Team> team{};
};

void set_watch(const Watch& watch);
/// The result is out, so the process ends with this code within seconds, whatever MPI does.
void leave_soon(int code);
/// Sees to it that the launcher ends too, though a host may be out of its reach.
void end_launcher_soon();

}  // namespace mobiq::cli
