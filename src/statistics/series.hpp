#pragma once

#include "sampling/tasks.hpp"
#include "statistics/replicates.hpp"

namespace mobiq {

/// Turns the ledger's sums of one scheme into `Statistics` at each n, as n doubles from the plan's
/// first to the problem's limit. Each n adds to the nodes of the one before, except in the
/// randomised rule, which starts afresh. Call `add_tasks`, have an executor complete them, and then
/// take them in.
class Series {
 public:
  /// The problem must outlive it.
  Series(const Problem& problem, SamplingScheme scheme, std::uint64_t stream);

  const SamplingScheme& scheme() const { return scheme_; }
  std::uint64_t stream() const { return stream_; }
  /// Every n that it may reach.
  const std::vector<std::uint64_t>& sizes() const { return sizes_; }
  /// For each n that it has taken in.
  const std::vector<Statistics>& history() const { return history_; }

  /// Adds to `task_set` what it takes to have `steps` entries in the history.
  void add_tasks(std::size_t steps, TaskSet& task_set) const;
  /// Takes in the next n, if the ledger has all of it.
  bool take_next(const Ledger& ledger);
  /// Takes in sizes until the history has `steps` entries. The ledger must have them.
  void take_in(std::size_t steps, const Ledger& ledger);

  // These are for the last n taken in.
  std::uint64_t points() const { return history_.back().points; }
  std::uint64_t evaluations() const { return evaluations_; }
  std::uint64_t model_calls() const { return model_calls_; }
  double busy_seconds() const { return busy_seconds_; }
  /// The run's wall time when it was complete.
  double wall_seconds() const { return wall_seconds_; }

 private:
  Segment segment(std::size_t step, std::uint64_t replicate) const;
  bool has_values_to_fit() const;
  OutputValues values() const;

  const Problem* problem_;
  SamplingScheme scheme_;
  std::uint64_t stream_;
  std::vector<std::uint64_t> sizes_;
  /// The allowances for chance follow the trend of `unfitted_`, in which a fit makes no steps.
  std::vector<Statistics> history_, unfitted_;
  std::vector<Tally> tallies_;
  /// How many replicates of the next n are known to be complete.
  unsigned complete_replicates_ = 0;
  std::uint64_t evaluations_ = 0;
  std::uint64_t model_calls_ = 0;
  double busy_seconds_ = 0;
  double wall_seconds_ = 0;
};

}  // namespace mobiq
