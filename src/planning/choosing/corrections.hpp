// The plans of a multilevel run's corrections, which are the differences between successive levels.
#pragma once

#include <optional>

#include "statistics/series.hpp"

namespace mobiq {

/// Whether the integral of some output lies in the tails, as that of a rare event does: its largest
/// term has a weight below 1/2 and a value above 10 times the mean of |f w|.
bool lies_in_the_tails(const Statistics& statistics);

/// The plan of `standard_design`, with the rotation and the order of variables of `coarsest`. Its
/// weights are even, so it serves a level that gets only a handful of points.
Plan even_plan(const Problem& problem, const Plan& coarsest);

/// Whether a trial's standard errors are under half of those of the plan in use at the same n, in
/// the root mean square over the outputs. A trial loses if it found under half of the other's mean
/// of |f w| in any output, since its error is then small because it missed the differences.
bool has_won(const Statistics& trial, const Statistics& in_use);

/// Chooses between two plans for each correction. The pilot sees only level 0, so the trials take
/// place during the run. A correction starts on `even_plan`. Level 0's plan is tried beside it at
/// an eighth of its points, and replaces it for good if it `has_won`. If level 0
/// `lies_in_the_tails`, even weights would miss the integral, and all corrections start on level
/// 0's plan. A trial that wins keeps its points; the run's later points soon outweigh that
/// selection.
///
/// In each step of the run, call `add_trial` for each correction, complete the task set, take in
/// the correction's own points, and call `judge_trial`. Levels count from 1.
class CorrectionPlanner {
 public:
  /// `coarsest` is level 0, with some n taken in. The problem and the executor must outlive it.
  CorrectionPlanner(const Problem& problem, const Series& coarsest, const Executor& executor);

  /// The series of the next finer correction, on its first plan.
  Series add_level();
  /// Adds the tasks of the level's trial, if an eighth of `points`, the next n of `in_use`, is more
  /// than the trial has had.
  void add_trial(std::size_t level, const Series& in_use, std::uint64_t points, TaskSet& task_set);
  /// If that trial has won, this replaces `in_use` by it and returns true.
  bool judge_trial(std::size_t level, Series& in_use);

  /// Adds to `cost` the points of the plans that are not in use.
  void add_cost(PilotCost& cost) const;

 private:
  struct LevelTrial {
    /// Whether the level is on level 0's plan, so that nothing is left to try.
    bool settled = false;
    /// The series that is not in use: the trial, or the one that it has replaced.
    std::optional<Series> series{};
    /// How many doublings of n the trial is to have made after this step; 0 if it is not held.
    std::size_t steps = 0;
  };

  Series correction(std::size_t level, Plan plan) const;

  const Problem& problem_;
  const Executor& executor_;
  Plan coarsest_;
  bool in_the_tails_;
  /// By level.
  std::vector<LevelTrial> trials_;
};

}  // namespace mobiq
