// New sums may join stored ones only if both come from the same nodes, weights and model. So before
// a resumed run uses a stream, it computes a little of what is stored again, and compares.
#pragma once

#include <set>

#include "driver/audit/discrepancy.hpp"
#include "driver/audit/excerpts.hpp"
#include "driver/stored_job.hpp"
#include "parallel/work.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// Thrown if mobiq itself no longer computes what the file holds. The run can start again.
struct OtherArithmetic {
  std::string cause;
};

/// Checks a resumed run's stored sums, stream by stream, just before the run first uses them.
class Audit {
 public:
  using OnTally = std::function<void(const Piece&, const Tally&)>;
  /// Computes pieces of a task set, and keeps their sums out of the ledger.
  using Compute = std::function<void(const TaskSet&, const std::vector<Piece>&, const OnTally&)>;

  /// Every stream now in `record`, which was read from `path`, is unchecked. `problem` and `record`
  /// must outlive this. Unless it `may_call` the model, it checks only the nodes.
  Audit(const Problem& problem, RunRecord& record, std::string path, bool may_call,
        Compute compute);

  /// Checks the stored streams of `task_set`, once each, and gives probes to those that have none.
  /// Throws OtherArithmetic, or InputError if a user's own model has changed.
  void check(const TaskSet& task_set);
  /// Returns a warning if a difference that passed for rounding is larger than an error of
  /// `result`.
  std::optional<std::string> caveat(const Result& result) const;

 private:
  void check_stream(const SamplingScheme& scheme, std::uint64_t stream);
  void check_nodes(const SamplingScheme& scheme, std::uint64_t stream) const;
  std::vector<Tally> recompute(const SamplingScheme& scheme, std::span<const Excerpt> excerpts,
                               std::vector<StoredProbe>& new_probes) const;
  Discrepancy compare(const SamplingScheme& scheme, std::span<const Tally> before,
                      std::span<const Tally> now) const;
  void judge_own_model(const SamplingScheme& scheme, const std::vector<Excerpt>& excerpts,
                       const std::vector<Tally>& now, const Discrepancy& found);
  [[noreturn]] void refuse(const SamplingScheme& scheme, std::size_t column,
                           double difference) const;

  const Problem& problem_;
  RunRecord& record_;
  std::string path_;
  bool may_call_;
  Compute compute_;
  ModelOrigin origin_;
  std::set<std::uint64_t> doubted_streams_;
  std::set<std::size_t> checked_levels_;
  /// The largest lasting difference that has passed for rounding.
  double drift_ = 0;
};

}  // namespace mobiq
