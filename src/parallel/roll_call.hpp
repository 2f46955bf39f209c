// Which ranks still answer. A rank's main thread sends heartbeats while its other threads compute,
// so a solve may take any time.
#pragma once

#include <string>
#include <vector>

#include "core/stopwatch.hpp"

namespace mobiq {

class RollCall {
 public:
  RollCall(int ranks, double timeout) : members_(ranks), timeout_(timeout) {}

  void set_host(int rank, std::string host) { members_[rank].host = std::move(host); }
  /// Counts the reports that a rank owes.
  void expect(int rank, int reports) { members_[rank].owed += reports; }
  /// Returns whether it had been taken for silent.
  bool hear(int rank);
  /// The ranks that have become overdue since the last call. They owe nothing any more.
  std::vector<int> newly_silent();
  bool is_silent(int rank) const { return members_[rank].is_silent; }
  /// Whether any rank is silent, or has missed some heartbeats.
  bool has_doubts() const { return has_doubts_; }
  double timeout() const { return timeout_; }

  /// Such as "ranks 4, 5 on node7".
  std::string names_of(const std::vector<int>& ranks) const;

 private:
  struct Member {
    /// It is empty until the rank has greeted.
    std::string host;
    int owed = 0;
    double quiet_seconds = 0;
    bool is_silent = false;
  };

  std::vector<Member> members_;
  double timeout_;
  Stopwatch since_look_;
  bool has_doubts_ = false;
};

}  // namespace mobiq
