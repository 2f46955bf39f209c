#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mobiq {

/// What one rank sends another. `kind` is a `MessageKind`, which says what the words and text mean.
struct Message {
  std::uint64_t kind = 0;
  std::vector<std::uint64_t> words{};
  std::string text{};
  /// The sender, once received.
  int rank = 0;

  std::size_t bytes() const { return 8 * (2 + words.size()) + text.size(); }
};

/// The ranks that share a run. This base is a team of one, which needs no MPI.
class Team {
 public:
  virtual ~Team() = default;

  virtual int rank() const { return 0; }
  virtual int size() const { return 1; }

  /// Starts to send, without waiting. Messages between two ranks keep their order.
  virtual void send(int /*to*/, const Message& /*message*/) {}
  /// Returns a message from any rank if one has arrived, without waiting.
  virtual std::optional<Message> receive() { return std::nullopt; }
  /// Waits until everything sent has left.
  virtual void flush() {}
  /// Records that some rank no longer answers. Steps that need all ranks then throw SystemError.
  virtual void abandon() {}
  virtual bool is_abandoned() const { return false; }

  // All ranks must call these two together.
  virtual std::string broadcast(const std::string& text, int /*root*/) { return text; }
  virtual int minimum(int value) { return value; }

  /// On rank 1 during a run, the seconds since it last heard from rank 0. Any thread may read it.
  std::atomic<double> silence_of_first_rank = 0;
};

/// Runs `step` on every rank. If it throws on any, all throw the error of the lowest such rank.
void together(Team& team, const std::function<void()>& step);

/// Runs `step` on rank 0, and gives every rank its result or its error.
std::string from_first_rank(Team& team, const std::function<std::string()>& step);

}  // namespace mobiq
