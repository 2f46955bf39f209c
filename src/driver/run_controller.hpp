#pragma once

#include "driver/audit/audit.hpp"
#include "driver/audit/probes.hpp"
#include "driver/workers/rank_helpers.hpp"
#include "methods/analysis/analysis.hpp"
#include "methods/methods.hpp"
#include "mobiq/driver/options.hpp"
#include "parallel/coordinator.hpp"
#include "store/run_file.hpp"

namespace mobiq {

/// Directs a run on rank 0. It takes the job from plan to result, and keeps the file up to date.
class RunController final : private Executor {
 public:
  /// `clock` started with the run.
  RunController(const Problem& problem, const Options& options, Coordinator& coordinator,
                const Stopwatch& clock);

  /// On an error the work so far is saved before it is thrown. `kept` may be null.
  Result run(const StoredJob& job, RunRecord* kept);

 private:
  struct Interruption {};

  void complete(const TaskSet& task_set, const std::function<bool()>& on_segment) override;
  void mark_progress() override { unsaved_progress_ = true; }
  const Ledger& ledger() const override { return record_.ledger; }
  std::uint64_t stream_of(const SamplingScheme& scheme) const override;

  void open(const StoredJob& job);
  void clear_estimates();
  void compute();
  /// The ordinary run. `problem` is the run's own, or has the limits of a run that is analysed.
  void compute_means(const Problem& problem);
  void analyse(AnalysisRecord& analysis);
  FollowedRun run_to_follow(AnalysisRecord& analysis);
  /// `used` are the points of the ledger that the run has asked for.
  void note_unused_calls(std::uint64_t used);
  void start_again(const OtherArithmetic& finding);
  /// Returns false if the planner is to go on. Either way `spent` counts the calls.
  bool finishes_with_few_solves(const Problem& problem, PilotCost& spent);
  /// The calls `spent` before it count as the pilot's.
  void make_and_save_plan(const Problem& problem, PilotCost spent);
  void compute_for_audit(const TaskSet& task_set, const std::vector<Piece>& pieces,
                         const Audit::OnTally& on_tally);
  /// Makes `task_set` the one in hand, and returns what the ledger lacks of it.
  std::vector<Piece> missing_pieces(const TaskSet& task_set);
  struct Arrivals {
    std::uint64_t points = 0;
    double work = 0;
  };
  Arrivals poll();
  void note_silent_ranks();
  void keep_samples(std::size_t task, std::span<const std::uint64_t> words);
  bool is_signalled() const;
  bool must_stop() const;
  /// A fit is not stopped by the time limit, or a short job might never get past it.
  void attend_during_fit();
  void wind_down(Status status);
  void save();
  /// Tells the plan's summary, and puts the variables' lines before it.
  void announce_plan();
  void tell(const std::string& message) const;
  /// Tells it now, and makes it a warning of the result.
  void note(const std::string& message);

  SideWork side_work_;
  RankHelpers helpers_;
  Problem problem_;
  const Options& options_;
  Coordinator& coordinator_;
  const Stopwatch& clock_;
  std::optional<RunFile> file_;
  RunRecord record_;
  std::vector<std::string> notes_, variable_lines_;
  std::set<std::string> announced_;
  PilotCost pilot_;
  /// This is false if a finished run is resumed only for further statistics.
  bool may_call_ = true;
  /// The schemes of the streams of a run that is to be analysed.
  std::map<std::uint64_t, SamplingScheme> schemes_;
  /// This is set while the ledger has sums from before this run.
  std::optional<Audit> audit_;
  /// This stays true if the audit ends by an exception.
  bool auditing_ = false;

  /// The segments of the task set in hand, and the roles of their samples, by task.
  std::vector<Segment> segments_;
  std::vector<SampleRole> roles_;
  bool is_planning_ = false;
  bool keeps_record_ = false;
  bool samples_are_full_ = false;
  bool unsaved_costly_calls_ = false;
  ProbePicker probe_picker_;
  bool segment_completed_ = false;
  bool unsaved_progress_ = false;
  double earlier_seconds_ = 0;
  Stopwatch since_save_;
  double last_save_seconds_ = 0, call_seconds_ = 0;
};

}  // namespace mobiq
