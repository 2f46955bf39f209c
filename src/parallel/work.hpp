// Work as the parallel layer sees it: ranges of indices in numbered tasks, with opaque results.
#pragma once

#include "core/failure.hpp"
#include "parallel/team.hpp"

namespace mobiq {

struct Piece {
  std::uint64_t task = 0;
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  /// Of one index, relative to other tasks'.
  double cost = 1;

  double work() const { return cost * static_cast<double>(end - begin); }
};

struct BatchLimits {
  /// Powers of two.
  std::size_t smallest = 1;
  std::size_t largest = 1;
};

/// What one thread computes with.
class Worker {
 public:
  virtual ~Worker() = default;

  virtual void begin_task_set(const std::string& description) = 0;
  /// If this throws, it has added nothing.
  virtual void add(std::uint64_t task, std::uint64_t first, std::size_t count) = 0;
  /// The result of what was added since the last call, all of it for one task.
  virtual std::vector<std::uint64_t> take() = 0;
};

/// What each rank needs to take part.
struct WorkerSetup {
  /// Called on each thread when it first gets work.
  std::function<std::unique_ptr<Worker>()> make_worker;
  unsigned threads = 1;
  BatchLimits batch;
  /// Whether, at the end, to leave behind a thread that is still inside the model.
  bool abandon_threads = false;
};

struct Assignment {
  std::uint64_t thread = 0;
  /// After this long the thread reports, finished or not.
  double seconds = 0;
  std::vector<Piece> pieces;
};

struct Report {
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

enum MessageKind : std::uint64_t {
  // From rank 0.
  task_set_message,
  assignment_message,
  halt_message,
  dismissal_message,
  // To rank 0.
  greeting_message,
  report_message,
  signal_message,
  farewell_message
};

Message to_message(const Assignment& assignment);
Message to_message(const Report& report);
Assignment to_assignment(const Message& message);
Report to_report(const Message& message);

/// How long to sleep before looking for messages again, having had none for `quiet_seconds`.
/// Blocking in MPI would spin, and take a core from the threads that compute.
double nap_seconds(double quiet_seconds);

}  // namespace mobiq
