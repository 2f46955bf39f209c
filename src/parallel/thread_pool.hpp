#pragma once

#include <thread>

#include "parallel/work.hpp"

namespace mobiq {

/// The threads that compute on one rank. The thread that owns them stays free for messages,
/// signals and checkpoints, however long a call of the model takes.
class ThreadPool {
 public:
  explicit ThreadPool(const WorkerSetup& setup);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Sets the task set that the following assignments refer to.
  void set_task_set(std::string description);
  /// Gives work to the thread that it names, which must have reported on its last assignment.
  void assign(Assignment assignment);
  /// Makes every thread report after its current batch. The pool computes nothing afterwards.
  void halt();
  /// The reports that have come in, waiting up to `seconds` for the first.
  std::vector<Report> collect(double seconds);
  /// How many assignments have no collected report.
  unsigned outstanding() const { return outstanding_; }

 private:
  struct Shared;
  class PoolThread;

  std::shared_ptr<Shared> shared_;
  /// A thread is started when it gets its first assignment.
  std::vector<std::thread> threads_;
  unsigned outstanding_ = 0;
};

}  // namespace mobiq
