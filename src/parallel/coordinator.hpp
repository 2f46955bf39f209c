// Rank 0 hands ranges to whichever thread, on any rank, is free. A range is sized to take one time
// slice at that thread's measured speed, and less as the task set runs out, so that all end
// together.
#pragma once

#include <atomic>
#include <deque>

#include "core/stopwatch.hpp"
#include "parallel/thread_pool.hpp"

namespace mobiq {

struct Traffic {
  double busy_seconds = 0;
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
};

/// On rank 0, while every other rank is in `follow`.
class Coordinator {
 public:
  using OnDone = std::function<void(const Report::Done&)>;

  /// No thread keeps its results to itself for much longer than `longest_slice` seconds.
  Coordinator(Team& team, const WorkerSetup& setup, double longest_slice);

  void start(std::string description, const std::vector<Piece>& pieces);
  /// Takes in what has been done and hands out more; waits a few milliseconds at most.
  void poll(const OnDone& on_done);
  /// Hands out nothing more, and asks all threads to report.
  void halt();
  /// Whether all that was to be handed out has been reported on.
  bool finished() const { return queue_.empty() && busy_ == 0; }
  /// Ends `follow` on the other ranks, which return `outcome`.
  void dismiss(const std::string& outcome);

  /// The first on any rank.
  const std::optional<Failure>& failure() const { return failure_; }
  /// Whether another rank was interrupted.
  bool signalled() const { return signalled_; }
  const Traffic& traffic() const { return traffic_; }

 private:
  struct Slot {
    /// Of the last assignment; 0 before the first.
    double work = 0;
    double work_per_second = 0;
  };
  struct Rank {
    std::vector<Slot> slots;
    bool knows_stage = false;
  };

  void add_rank(int rank, unsigned threads);
  void send(int rank, const Message& message);
  std::optional<Message> receive();
  void accept(int rank, const Report& report, const OnDone& on_done);
  void hand_out();
  std::vector<Piece> take_pieces(double work);
  double slice_seconds() const;

  Team& team_;
  ThreadPool pool_;
  BatchLimits batch_;
  double longest_slice_;
  std::vector<Rank> ranks_;
  std::deque<std::pair<int, std::uint64_t>> idle_;
  std::size_t busy_ = 0;

  std::string task_set_;
  std::deque<Piece> queue_;
  double queued_work_ = 0;
  bool halted_ = false;
  bool signalled_ = false;
  std::optional<Failure> failure_;
  Stopwatch quiet_;
  Traffic traffic_;
};

/// On every rank but 0: computes what rank 0 asks for, and returns what it dismisses with. Passes
/// on an `interrupt`, which may be null.
std::string follow(Team& team, const WorkerSetup& setup, const std::atomic<bool>* interrupt);

}  // namespace mobiq
