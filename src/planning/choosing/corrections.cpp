#include "planning/choosing/corrections.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "planning/design/design.hpp"

namespace mobiq {

bool lies_in_the_tails(const Statistics& statistics) {
  // These are heuristics. A light node is one that the map makes at least twice as often as the
  // weight would, and an integrand of ordinary size is nowhere so far above its mean.
  constexpr double light_weight = 0.5;
  constexpr long double tall_value = 10;
  return std::ranges::any_of(statistics.outputs, [&](const OutputStatistics& output) {
    const TermSums& sums = output.sums;
    const long double value = sums.largest / static_cast<long double>(sums.weight_of_largest);
    return sums.weight_of_largest < light_weight && value > tall_value * output.magnitude;
  });
}

Plan even_plan(const Problem& problem, const Plan& coarsest) {
  Basis basis{coarsest.reflections, std::vector<double>(problem.dim, 1), {}, natural_axes(problem)};
  for (const CoordinateMap& map : coarsest.maps) basis.order.push_back(map.variable);
  Plan plan = trial_plan(problem, standard_design(problem, basis));
  // The first points of the finest level are a large share of a run, so they are half of the
  // model's least batch, and fewer than a run without levels starts with.
  constexpr std::size_t fewest_first = 4, most_first = first_history_points / 2;
  plan.first_points = std::bit_ceil(std::clamp(problem.min_batch / 2, fewest_first, most_first));
  return plan;
}

bool has_won(const Statistics& trial, const Statistics& in_use) {
  // The winner starts with an eighth of the points, so a smaller gain would not repay the change.
  constexpr long double winning_ratio = 0.5L;
  // Both plans estimate the same mean of |f w|, and noise seldom halves it.
  constexpr long double least_share_found = 0.5L;
  long double squares = 0, count = 0;
  for (std::size_t k = 0; k < in_use.outputs.size(); ++k) {
    const OutputStatistics &held = in_use.outputs[k], &tried = trial.outputs[k];
    if (held.sampling_error == 0) continue;
    if (tried.magnitude < least_share_found * held.magnitude) return false;
    squares += std::pow(tried.std_error() / held.std_error(), 2);
    ++count;
  }
  return squares < count * winning_ratio * winning_ratio;
}

CorrectionPlanner::CorrectionPlanner(const Problem& problem, const Series& coarsest,
                                     const Executor& executor)
    : problem_(problem),
      executor_(executor),
      coarsest_(coarsest.scheme().plan),
      in_the_tails_(lies_in_the_tails(coarsest.history().back())),
      trials_{LevelTrial{true}} {}

Series CorrectionPlanner::correction(std::size_t level, Plan plan) const {
  // The pilot counts its branches of the seed up from 1, and never gets this far.
  constexpr std::uint64_t branch_of_levels = std::uint64_t{1} << 32;
  SamplingScheme scheme{std::move(plan)};
  // What the pilot measured is true of level 0, and not of a difference between levels.
  scheme.plan.control_variate = {};
  scheme.plan.large_terms.clear();
  scheme.plan.jumps.clear();
  scheme.plan.transect_points = 0;
  scheme.plan.pole_orders.clear();
  scheme.plan.end_errors.clear();
  scheme.level = level;
  scheme.branch = branch_of_levels + level;
  const std::uint64_t stream = executor_.stream_of(scheme);
  return {problem_, std::move(scheme), stream};
}

Series CorrectionPlanner::add_level() {
  trials_.push_back({in_the_tails_});
  return correction(trials_.size() - 1, in_the_tails_ ? coarsest_ : even_plan(problem_, coarsest_));
}

void CorrectionPlanner::add_trial(std::size_t level, const Series& in_use, std::uint64_t points,
                                  TaskSet& task_set) {
  // A trial that never wins adds one part in so many to the level's cost.
  constexpr std::uint64_t points_per_trial_point = 8;
  LevelTrial& trial = trials_[level];
  trial.steps = 0;
  // Finer levels are rougher, so a plan that has not won on one is not tried on the next.
  if (trial.settled || !trials_[level - 1].settled) return;
  const Plan& own = in_use.scheme().plan;
  if (coarsest_.rule == own.rule && coarsest_.maps == own.maps) return;
  trial.steps = std::bit_width(points / points_per_trial_point / coarsest_.first_points);
  if (trial.steps == 0) return;
  if (!trial.series) trial.series = correction(level, coarsest_);
  trial.series->add_tasks(trial.steps, task_set);
}

bool CorrectionPlanner::judge_trial(std::size_t level, Series& in_use) {
  LevelTrial& trial = trials_[level];
  if (!trial.series || trial.steps == 0) return false;
  Series& tried = *trial.series;
  tried.take_in(trial.steps, executor_.ledger());
  const auto same_n = std::ranges::find(in_use.history(), tried.points(), &Statistics::points);
  if (!has_won(tried.history().back(), *same_n)) return false;
  std::swap(tried, in_use);
  trial.settled = true;
  return true;
}

void CorrectionPlanner::add_cost(PilotCost& cost) const {
  for (const LevelTrial& trial : trials_) {
    if (!trial.series) continue;
    cost.evaluations += trial.series->points() * problem_.replicates;
    cost.model_calls += trial.series->model_calls();
  }
}

}  // namespace mobiq
