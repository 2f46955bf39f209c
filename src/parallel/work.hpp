// Work as the parallel layer sees it. A *task set* is a list of numbered tasks, which this layer
// passes on as opaque text. A task is a range of indices, and the result of any part of it is an
// opaque list of words.
#pragma once

#include <algorithm>
#include "core/failure.hpp"
#include "parallel/team.hpp"

namespace mobiq {

/// The indices from `begin` up to `end` of one task.
struct Piece {
  std::uint64_t task = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// The cost of one index, relative to those of other tasks.
  double cost = 1;

  double work() const { return cost * static_cast<double>(end - begin); }
};

/// The bounds on how many indices go to one call of `Worker::add`. Both are powers of two.
struct BatchLimits {
  std::size_t smallest = 1;
  std::size_t largest = 1;
};

/// Computes ranges of indices and adds up their results. Each thread has its own.
class Worker {
 public:
  virtual ~Worker() = default;

  /// Switches to the task set that the following calls of `add` refer to.
  virtual void begin_task_set(const std::string& description) = 0;
  /// Computes `count` indices of `task` from `first` on. If it throws, it has added nothing.
  virtual void add(std::uint64_t task, std::uint64_t first, std::size_t count) = 0;
  /// Returns and clears what was added since the last call, which must all be of one task.
  virtual std::vector<std::uint64_t> take() = 0;
};

/// How a rank makes and runs its workers.
struct WorkerSetup {
  /// Each thread calls this when it first gets work.
  std::function<std::unique_ptr<Worker>()> make_worker;
  unsigned threads = 1;
  BatchLimits batch;
  /// Whether the pool, at its end, detaches a thread that is still inside the model rather than
  /// wait.
  bool abandon_threads = false;
  /// A rank that has work and says nothing for so many seconds is silent.
  double rank_timeout = 15;
};

/// The pieces that the coordinator gives to one thread at a time.
struct Assignment {
  std::uint64_t thread = 0;
  /// After this long the thread reports, finished or not.
  double seconds = 0;
  std::vector<Piece> pieces;
};

/// A thread's answer to an assignment: what it finished, what is left, and how long it took.
struct Report {
  /// A finished piece, with what `Worker::take` returned for it.
  struct Done {
    Piece piece;
    std::vector<std::uint64_t> result;
  };
  std::uint64_t thread = 0;
  double seconds = 0;
  std::vector<Done> done;
  std::vector<Piece> undone;
  std::optional<Failure> failure;
};

/// The protocol. Each rank greets rank 0 with its number of threads and its host. It then gets
/// task sets and assignments, and reports on each assignment. During a long one it sends
/// heartbeats, and rank 0 always sends them to rank 1. A signal tells rank 0 of an interrupt, and a
/// halt asks for early reports. The dismissal carries the run's outcome, and a farewell answers it.
enum MessageKind : std::uint64_t {
  // From rank 0.
  task_set_message,
  assignment_message,
  halt_message,
  dismissal_message,
  // To rank 0.
  greeting_message,
  report_message,
  heartbeat_message,
  signal_message,
  farewell_message
};

/// A few heartbeats may be late, and their rank is still not taken for silent.
inline constexpr double heartbeats_per_timeout = 5;

/// These four pack assignments and reports into messages, and unpack them.
Message to_message(const Assignment& assignment);
Message to_message(const Report& report);
Assignment to_assignment(const Message& message);
Report to_report(const Message& message);

/// How long to sleep before looking for messages again, having had none for `quiet_seconds`.
/// Blocking in MPI would spin, and take a core from the threads that compute.
inline double nap_seconds(double quiet_seconds) {
  return std::clamp(quiet_seconds / 8, 30e-6, 2e-3);
}

}  // namespace mobiq
