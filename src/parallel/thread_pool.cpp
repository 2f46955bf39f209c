#include "parallel/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <condition_variable>
#include <mutex>
#include <utility>

#include "core/stopwatch.hpp"

namespace mobiq {

/// The state that the pool and its threads share. An abandoned thread keeps it alive.
struct ThreadPool::Shared {
  /// Where one thread waits for its next assignment.
  struct Mailbox {
    std::optional<Assignment> assignment;
    std::shared_ptr<const std::string> task_set;
    bool working = false;
    std::condition_variable changed;
  };

  explicit Shared(const WorkerSetup& from) : setup(from), mailboxes(from.threads) {}

  const WorkerSetup setup;
  std::atomic<bool> halted = false;

  std::mutex mutex;
  std::shared_ptr<const std::string> task_set;
  std::vector<Mailbox> mailboxes;
  std::vector<Report> reports;
  std::condition_variable reported;
  bool dismissed = false;
};

/// The loop of one thread: it waits for an assignment, carries it out and reports.
class ThreadPool::PoolThread {
 public:
  PoolThread(std::shared_ptr<Shared> shared, std::size_t index)
      : shared_(std::move(shared)), index_(index) {}

  void operator()() {
    Shared::Mailbox& mailbox = shared_->mailboxes[index_];
    std::unique_lock lock(shared_->mutex);
    for (;;) {
      mailbox.changed.wait(lock, [&] { return mailbox.assignment || shared_->dismissed; });
      if (shared_->dismissed) return;
      const Assignment assignment = *std::exchange(mailbox.assignment, std::nullopt);
      const auto task_set = mailbox.task_set;
      mailbox.working = true;
      lock.unlock();
      Report report = carry_out(assignment, task_set);
      lock.lock();
      mailbox.working = false;
      shared_->reports.push_back(std::move(report));
      shared_->reported.notify_one();
    }
  }

 private:
  Report carry_out(const Assignment& assignment,
                   const std::shared_ptr<const std::string>& task_set) {
    const Stopwatch clock;
    Report report{assignment.thread, 0, {}, {}, {}};
    bool stopped = false;
    for (const Piece& piece : assignment.pieces) {
      std::uint64_t next = piece.begin;
      try {
        while (next < piece.end && !stopped && !shared_->halted) {
          if (!worker_) worker_ = shared_->setup.make_worker();
          if (task_set_ != task_set) worker_->begin_task_set(*(task_set_ = task_set));
          next += add_batch(piece, next);
          stopped = clock.seconds() > assignment.seconds;
        }
      } catch (...) {
        report.failure = Failure::current(Failure::Kind::model);
        stopped = true;
      }
      if (next > piece.begin)
        report.done.push_back({{piece.task, piece.begin, next, piece.cost}, worker_->take()});
      if (next < piece.end) report.undone.push_back({piece.task, next, piece.end, piece.cost});
    }
    report.seconds = clock.seconds();
    return report;
  }

  /// Batches grow while they are quick and shrink when they are slow, so that a formula runs at
  /// full speed and a slow solver can still be stopped after any point.
  std::size_t add_batch(const Piece& piece, std::uint64_t first) {
    constexpr double target_seconds = 0.08;
    const auto [smallest, largest] = shared_->setup.batch;
    const auto size = std::bit_floor(static_cast<std::size_t>(std::clamp(
        batch_work_ / piece.cost, static_cast<double>(smallest), static_cast<double>(largest))));
    const std::size_t count = std::min<std::uint64_t>(size - first % size, piece.end - first);
    const Stopwatch clock;
    worker_->add(piece.task, first, count);
    const double work = piece.cost * static_cast<double>(count);
    const double fitting = work * target_seconds / std::max(clock.seconds(), 1e-9);
    batch_work_ = std::min(fitting, std::max(batch_work_, 4 * work));
    return count;
  }

  std::shared_ptr<Shared> shared_;
  std::size_t index_;
  std::unique_ptr<Worker> worker_;
  std::shared_ptr<const std::string> task_set_;
  double batch_work_ = 0;
};

ThreadPool::ThreadPool(const WorkerSetup& setup)
    : shared_(std::make_shared<Shared>(setup)), threads_(setup.threads) {}

ThreadPool::~ThreadPool() {
  halt();
  {
    const std::lock_guard lock(shared_->mutex);
    shared_->dismissed = true;
    for (std::size_t t = 0; t < threads_.size(); ++t) {
      shared_->mailboxes[t].changed.notify_one();
      if (shared_->mailboxes[t].working && shared_->setup.abandon_threads) threads_[t].detach();
    }
  }
  for (std::thread& thread : threads_) {
    if (thread.joinable()) thread.join();
  }
}

void ThreadPool::set_task_set(std::string description) {
  const std::lock_guard lock(shared_->mutex);
  shared_->task_set = std::make_shared<const std::string>(std::move(description));
}

void ThreadPool::assign(Assignment assignment) {
  const std::size_t index = assignment.thread;
  const std::lock_guard lock(shared_->mutex);
  ++outstanding_;
  try {
    if (!threads_[index].joinable()) threads_[index] = std::thread(PoolThread(shared_, index));
  } catch (const std::system_error&) {
    const Failure failure{Failure::Kind::system,
                          "cannot start another thread; use fewer --threads"};
    shared_->reports.push_back({index, 0, {}, assignment.pieces, failure});
    return;
  }
  shared_->mailboxes[index].assignment = std::move(assignment);
  shared_->mailboxes[index].task_set = shared_->task_set;
  shared_->mailboxes[index].changed.notify_one();
}

void ThreadPool::halt() { shared_->halted = true; }

std::vector<Report> ThreadPool::collect(double seconds) {
  std::unique_lock lock(shared_->mutex);
  if (seconds > 0) {
    shared_->reported.wait_for(lock, std::chrono::duration<double>(seconds),
                               [&] { return !shared_->reports.empty(); });
  }
  outstanding_ -= static_cast<unsigned>(shared_->reports.size());
  return std::exchange(shared_->reports, {});
}

}  // namespace mobiq
