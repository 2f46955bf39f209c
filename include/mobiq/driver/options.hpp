#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>

#include "mobiq/estimation/job.hpp"

namespace mobiq {

/// The MPI ranks that share a run. It is opaque; `mpi_team` in mobiq/parallel/mpi.hpp makes one.
class Team;

/// The limit on `Options::threads`.
inline constexpr unsigned max_threads = 1024;

/// What to do if the output file exists: throw InputError, replace it, or go on from its
/// checkpoint. `resume` starts a new run if there is no file, and throws InputError if the file is
/// for another problem.
enum class IfExists { refuse, overwrite, resume };

/// How far the current step of a run has come. A run has many steps, and each counts from its own
/// start.
struct Progress {
  /// The name of the step, such as "pilot" or "n = 2^16".
  std::string label;
  /// The nodes of this step that are finished, and all of its nodes.
  std::uint64_t done = 0;
  std::uint64_t total = 0;
  /// The wall time since `integrate` was called.
  double seconds = 0;
  /// A forecast for the rest of this step; empty until a speed has been measured.
  std::optional<double> seconds_left;
};

/// A `Job`, which says what to compute, and the settings for carrying it out. The members added
/// here change no bit of a finished run's estimates.
struct Options : Job {
  /// The ranks that share the run, from `mpi_team`. If it is null, this process works alone and
  /// never calls MPI.
  std::shared_ptr<Team> team;
  /// The number of threads that call the model on this rank, from 1 to `max_threads`.
  unsigned threads = 1;

  /// The path of the HDF5 file for the result, history and checkpoints, which rank 0 writes. If it
  /// is empty, nothing is written.
  std::string output;
  IfExists if_exists = IfExists::refuse;
  /// The seconds between checkpoints; it must be positive.
  double checkpoint_every = 60;
  /// The wall time in seconds that this call may take, or 0 for no limit. The run stops a little
  /// earlier, with `Status::interrupted`, to leave time for a checkpoint.
  double time_limit = 0;
  /// An optional flag that stops the run with `Status::interrupted` once it is true on any rank. A
  /// signal handler may set it.
  const std::atomic<bool>* interrupt = nullptr;
  /// How many seconds a stopping run waits for calls of the model to return. If it is empty, the
  /// run waits as long as they take. Otherwise `integrate` may return with a thread still inside
  /// the model, so set it only in a program that then ends with std::quick_exit.
  std::optional<double> stop_grace;

  /// Receives the progress many times a second. Both callbacks are optional, and are called only on
  /// rank 0, on the thread that called `integrate`.
  std::function<void(const Progress&)> on_progress;
  /// Receives each line of the plan's summary, and notes such as a fallback to an earlier
  /// checkpoint.
  std::function<void(const std::string&)> on_message;

  /// If a rank that has work sends no heartbeat for so many seconds, the others take over. A long
  /// call of the model does not stop its heartbeats. If it is still silent at the end, a warning
  /// of rank 0's result names it, and MPI_Finalize may hang; call MPI_Abort instead.
  double rank_timeout = 15;
};

}  // namespace mobiq
