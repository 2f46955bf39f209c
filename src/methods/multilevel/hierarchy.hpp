#pragma once

#include <optional>

#include "methods/doubling/doubling.hpp"

namespace mobiq {

/// The levels in use and their points. Level 0 has the pilot's plan. Each further one sums its
/// difference from the one before, at points of its own. It starts on scrambled Sobol' points with
/// even weights, since it may get only a handful, and moves to level 0's plan if that proves
/// better.
class LevelHierarchy {
 public:
  /// Computes level 0 up to the first n that the run may stop at.
  LevelHierarchy(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor);

  std::span<const Series> levels() const { return levels_; }
  std::size_t size() const { return levels_.size(); }
  bool can_grow() const { return size() < problem_.levels.size(); }
  std::size_t doublings_left(std::size_t level) const;
  double cost_of_doubling(std::size_t level) const;
  double cost_of_growing() const;
  /// The pilot's and that of plans that lost.
  PilotCost other_work() const;

  // These take effect in `compute`, and return false if they can do nothing.
  bool grow();
  bool double_points(std::size_t level, std::size_t times = 1);

  void compute();

 private:
  /// Level 0's plan, tried on another level at an eighth of that level's points.
  struct Trial {
    std::optional<Series> series;
    bool over = false;
  };

  Series correction(std::size_t level, Plan plan) const;
  /// How many of its sizes the level's trial is to have; 0 if it is not held now.
  std::size_t trial_steps(std::size_t level);
  void take_in(Series& series, std::size_t steps);

  const Problem& problem_;
  PilotCost pilot_;
  Executor& executor_;
  std::vector<Series> levels_;
  /// How many of its sizes each level is to have.
  std::vector<std::size_t> steps_;
  std::vector<Trial> trials_;
  bool in_the_tails_ = false;
  std::size_t task_sets_ = 0;
};

}  // namespace mobiq
