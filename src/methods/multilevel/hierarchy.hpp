#pragma once

#include <span>

#include "planning/choosing/corrections.hpp"

namespace mobiq {

/// Keeps the levels that a run uses, and gets their points computed. Level 0 has the pilot's plan.
/// Each further level sums its difference from the one before, at points of its own, on a plan from
/// `CorrectionPlanner`. Ask for levels and points with `grow` and `double_points`, then `compute`.
class LevelHierarchy {
 public:
  /// Computes level 0 up to the first n that the run may stop at.
  LevelHierarchy(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor);

  std::span<const Series> levels() const { return levels_; }
  std::size_t size() const { return levels_.size(); }
  bool can_grow() const { return size() < problem_.levels.size(); }
  std::size_t doublings_left(std::size_t level) const;
  // Costs are for one replicate, in the units of `Model::cost`.
  double cost_of_doubling(std::size_t level) const;
  double cost_of_growing() const;
  /// The work that is in no estimate: the pilot's, and that of plans that lost their trials.
  PilotCost other_work() const;

  // These return false if the problem's limits leave nothing to add.
  bool grow();
  bool double_points(std::size_t level, std::size_t times = 1);

  void compute();

 private:
  TaskSet next_task_set();
  const Series& compute_coarsest();

  const Problem& problem_;
  PilotCost pilot_;
  Executor& executor_;
  std::vector<Series> levels_;
  /// How many of its sizes each level is to have.
  std::vector<std::size_t> steps_;
  std::size_t task_sets_ = 0;
  /// It comes last, because it is made from the computed level 0.
  CorrectionPlanner planner_;
};

}  // namespace mobiq
