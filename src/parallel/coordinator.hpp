// Dynamic load balancing. Rank 0 hands ranges to whichever thread, on any rank, is free. A range is
// sized to take one time slice at that thread's measured speed. Ranges shrink as the work runs out,
// so that all threads end together. The ranges of a rank that falls silent go to the others.
#pragma once

#include <atomic>
#include <deque>
#include <utility>

#include "core/stopwatch.hpp"
#include "parallel/roll_call.hpp"
#include "parallel/thread_pool.hpp"

namespace mobiq {

/// The computing time of all threads, and the messages that rank 0 has sent and received.
struct Traffic {
  double busy_seconds = 0;
  std::uint64_t messages = 0;
  std::uint64_t bytes = 0;
};

/// Shares a task set among all threads of all ranks. It lives on rank 0, while every other rank is
/// in `follow`. For each task set, call `start` and then `poll` until `finished`. Call `dismiss`
/// once at the end, also after a failure.
class Coordinator {
 public:
  using OnDone = std::function<void(const Report::Done&)>;

  /// No thread keeps its results to itself for much longer than `longest_slice` seconds.
  Coordinator(Team& team, const WorkerSetup& setup, double longest_slice);

  /// Queues `pieces` of the task set that `description` gives to the workers.
  void start(std::string description, const std::vector<Piece>& pieces);
  /// Passes finished pieces to `on_done` and hands out more. It waits 20 ms at most.
  void poll(const OnDone& on_done);
  /// Hands out nothing more, and asks all threads to report.
  void halt();
  /// Whether all that was to be handed out has been reported on.
  bool finished() const { return queue_.empty() && busy_ == 0; }
  /// Ends `follow` on the other ranks, which return `outcome`. If one is silent, or does not answer
  /// within `patience` seconds of the others, the team is abandoned.
  void dismiss(const std::string& outcome, double patience);

  /// The first failure that any thread reported. No work is handed out after it.
  const std::optional<Failure>& failure() const { return failure_; }
  /// Whether another rank was interrupted.
  bool signalled() const { return signalled_; }
  bool may_have_lost_a_rank() const { return roll_call_.has_doubts(); }
  /// Lines about ranks that have fallen silent or come back since the last call.
  std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }
  const Traffic& traffic() const { return traffic_; }

 private:
  struct Slot {
    /// The size and speed of the thread's last assignment; 0 before the first.
    double work = 0;
    double work_per_second = 0;
    /// What it has in hand.
    std::vector<Piece> pieces{};
    /// Those have gone to others, so its report on them counts for nothing.
    bool is_written_off = false;
  };
  /// What the coordinator knows of one rank: its threads, and whether it has the current task set.
  struct Rank {
    std::vector<Slot> slots;
    bool knows_task_set = false;
  };

  void add_rank(int rank, unsigned threads);
  void send(int rank, const Message& message);
  std::optional<Message> receive();
  void accept(int rank, const Report& report, const OnDone& on_done);
  void requeue(const std::vector<Piece>& pieces);
  void write_off(const std::vector<int>& silent);
  void welcome_back(int rank);
  void hand_out();
  /// Takes about this much work, and at least one piece, from the front of the queue.
  std::vector<Piece> take_pieces(double work);
  double slice_seconds() const;
  double least_slice_seconds(double threads) const;

  Team& team_;
  ThreadPool pool_;
  BatchLimits batch_;
  double longest_slice_;
  std::vector<Rank> ranks_;
  RollCall roll_call_;
  std::vector<std::string> notices_;
  /// The rank and thread of each thread that waits for work.
  std::deque<std::pair<int, std::uint64_t>> idle_;
  std::size_t busy_ = 0;

  std::string task_set_;
  std::deque<Piece> queue_;
  double task_set_work_ = 0, queued_work_ = 0;
  /// Sums over the reports, in which the older ones fade.
  double recent_work_ = 0, recent_seconds_ = 1e-9;
  bool has_backlog_ = false;
  bool halted_ = false;
  bool signalled_ = false;
  std::optional<Failure> failure_;
  /// The time since a message last came or an assignment was sent.
  Stopwatch quiet_;
  Stopwatch since_heartbeat_;
  Traffic traffic_;
};

/// The main loop of every rank but 0. It computes what rank 0 assigns, and returns the outcome
/// given to `Coordinator::dismiss`. It tells rank 0 once `interrupt`, which may be null, is set.
std::string follow(Team& team, const WorkerSetup& setup, const std::atomic<bool>* interrupt);

}  // namespace mobiq
