// Ranks that are only timers, with which the real coordinator can be tried at any scale. An index
// of cost 1 takes them a microsecond.
#pragma once

#include <map>
#include <thread>

#include "parallel/coordinator.hpp"

namespace mobiq::test {

inline constexpr double simulated_seconds_per_index = 1e-6;

class SimulatedRanks final : public Team {
 public:
  /// Rank 0 spends these times on each message and each byte.
  SimulatedRanks(int ranks, double per_message, double per_byte)
      : ranks_(ranks), per_message_(per_message), per_byte_(per_byte) {
    for (int rank = 1; rank < ranks; ++rank)
      due_.emplace(0, Message{greeting_message, {1}, "", rank});
  }

  int size() const override { return ranks_; }

  void send(int to, const Message& message) override {
    pay_for(message);
    if (message.kind != assignment_message) return;
    const Assignment assignment = to_assignment(message);
    Report report{assignment.thread, 0, {}, {}, {}};
    for (const Piece& piece : assignment.pieces) {
      report.seconds += piece.work() * simulated_seconds_per_index;
      report.done.push_back({piece, std::vector<std::uint64_t>(words_of_sums)});
    }
    due_.emplace(clock_.seconds() + report.seconds, to_message(report))->second.rank = to;
  }

  std::optional<Message> receive() override {
    if (due_.empty() || due_.begin()->first > clock_.seconds()) return std::nullopt;
    pay_for(due_.begin()->second);
    return std::move(due_.extract(due_.begin()).mapped());
  }

 private:
  static constexpr std::size_t words_of_sums = 50;

  void pay_for(const Message& message) const {
    const double seconds = per_message_ + per_byte_ * static_cast<double>(message.bytes());
    for (const Stopwatch spent; spent.seconds() < seconds;) continue;
  }

  int ranks_;
  double per_message_, per_byte_;
  Stopwatch clock_;
  std::multimap<double, Message> due_;
};

/// Rank 0's own share of the work.
class SleepingWorker final : public Worker {
  void begin_task_set(const std::string& /*description*/) override {}
  void add(std::uint64_t /*task*/, std::uint64_t /*first*/, std::size_t count) override {
    std::this_thread::sleep_for(
        std::chrono::duration<double>(static_cast<double>(count) * simulated_seconds_per_index));
  }
  std::vector<std::uint64_t> take() override { return {}; }
};

/// Doubles 16 replicates up to so many indices each. Every task set has a description as long as a
/// plan for 100 variables.
inline Traffic traffic_of_doubling(Team& team, std::uint64_t points) {
  constexpr std::size_t replicates = 16, description_bytes = 12'000, largest_batch = 1 << 14;
  Coordinator coordinator(
      team, {[] { return std::make_unique<SleepingWorker>(); }, 1, {8, largest_batch}}, 15);
  for (std::uint64_t begin = 0, end = 64; begin < points; begin = std::exchange(end, 2 * end)) {
    std::vector<Piece> pieces(replicates, {0, begin, end});
    for (std::size_t task = 0; task < replicates; ++task) pieces[task].task = task;
    coordinator.start(std::string(description_bytes, ' '), pieces);
    while (!coordinator.finished()) coordinator.poll([](const Report::Done&) {});
  }
  return coordinator.traffic();
}

}  // namespace mobiq::test
