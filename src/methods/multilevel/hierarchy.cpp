#include "methods/multilevel/hierarchy.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/text.hpp"
#include "planning/design/design.hpp"

namespace mobiq {
namespace {

/// Whether an output is far larger where its mass lies than on average, as a rare event is. Even
/// weights would then miss that mass.
bool lies_in_the_tails(const Series& coarsest) {
  const auto& outputs = coarsest.history().back().outputs;
  return std::any_of(outputs.begin(), outputs.end(), [](const OutputStatistics& output) {
    const TermSums& sums = output.sums;
    const long double value = sums.largest / static_cast<long double>(sums.weight_of_largest);
    return sums.weight_of_largest < 0.5 && value > 10 * output.magnitude;
  });
}

Plan even_plan(const Problem& problem, const Plan& coarsest) {
  Basis basis{coarsest.reflections, std::vector<double>(problem.dim, 1), {}, natural_axes(problem)};
  for (const CoordinateMap& map : coarsest.maps) basis.order.push_back(map.variable);
  Plan plan = trial_plan(problem, standard_design(problem, basis));
  // The first points of the finest level are a large share of a run, so half a batch will do.
  plan.first_points = std::bit_ceil(std::clamp<std::size_t>(problem.min_batch / 2, 4, 32));
  return plan;
}

/// Whether its errors are under half of those that `holder` had at the same n, in the mean square.
bool has_won(const Series& trial, const Series& holder) {
  const auto same_n =
      std::find_if(holder.history().begin(), holder.history().end(),
                   [&](const Statistics& at) { return at.points == trial.points(); });
  long double sum = 0, count = 0;
  for (std::size_t k = 0; k < same_n->outputs.size(); ++k) {
    const OutputStatistics &held = same_n->outputs[k], &tried = trial.history().back().outputs[k];
    if (held.sampling_error == 0) continue;
    // An error is small for a bad reason if the points missed most of the differences.
    if (tried.magnitude < held.magnitude / 2) return false;
    sum += std::pow(tried.std_error() / held.std_error(), 2);
    ++count;
  }
  return sum < count / 4;
}

}  // namespace

LevelHierarchy::LevelHierarchy(const Problem& problem, const Plan& plan, PilotCost pilot,
                               Executor& executor)
    : problem_(problem),
      pilot_(pilot),
      executor_(executor),
      levels_{Series(problem, SamplingScheme{plan}, 0)},
      steps_{first_stop(problem, levels_[0], pilot) + 1},
      trials_{{std::nullopt, true}} {
  compute();
  in_the_tails_ = lies_in_the_tails(levels_[0]);
}

Series LevelHierarchy::correction(std::size_t level, Plan plan) const {
  SamplingScheme scheme{std::move(plan)};
  // What the pilot measured is true of level 0, and not of a difference between levels.
  scheme.plan.control_variate = {};
  scheme.plan.large_terms.clear();
  scheme.plan.jumps.clear();
  scheme.plan.transect_points = 0;
  scheme.plan.pole_orders.clear();
  scheme.plan.end_errors.clear();
  scheme.level = level;
  // The pilot counts its branches up from 1.
  scheme.branch = (std::uint64_t{1} << 32) + level;
  const std::uint64_t stream = executor_.stream_of(scheme);
  return {problem_, std::move(scheme), stream};
}

bool LevelHierarchy::grow() {
  if (!can_grow()) return false;
  const Plan& coarsest = levels_[0].scheme().plan;
  levels_.push_back(correction(size(), in_the_tails_ ? coarsest : even_plan(problem_, coarsest)));
  steps_.push_back(1);
  trials_.push_back({std::nullopt, in_the_tails_});
  return true;
}

std::size_t LevelHierarchy::doublings_left(std::size_t level) const {
  return levels_[level].sizes().size() - steps_[level];
}

bool LevelHierarchy::double_points(std::size_t level, std::size_t times) {
  times = std::min(times, doublings_left(level));
  steps_[level] += times;
  return times > 0;
}

double LevelHierarchy::cost_of_doubling(std::size_t level) const {
  return node_cost(problem_, level) * static_cast<double>(levels_[level].points());
}

double LevelHierarchy::cost_of_growing() const {
  return node_cost(problem_, size()) * static_cast<double>(levels_.back().sizes()[0]);
}

PilotCost LevelHierarchy::other_work() const {
  PilotCost work = pilot_;
  for (const Trial& trial : trials_) {
    if (!trial.series) continue;
    work.evaluations += trial.series->points() * problem_.replicates;
    work.model_calls += trial.series->model_calls();
  }
  return work;
}

std::size_t LevelHierarchy::trial_steps(std::size_t level) {
  // Finer levels are rougher, so what does not pay on one is not tried on the next.
  if (trials_[level].over || !trials_[level - 1].over) return 0;
  const Plan &coarsest = levels_[0].scheme().plan, &own = levels_[level].scheme().plan;
  const std::uint64_t points = levels_[level].sizes()[steps_[level] - 1] / 8;
  if (points < coarsest.first_points || (coarsest.rule == own.rule && coarsest.maps == own.maps))
    return 0;
  if (!trials_[level].series) trials_[level].series = correction(level, coarsest);
  return std::bit_width(points / coarsest.first_points);
}

void LevelHierarchy::take_in(Series& series, std::size_t steps) {
  while (series.history().size() < steps) series.take_next(executor_.ledger());
}

void LevelHierarchy::compute() {
  TaskSet task_set{
      concat("step ", ++task_sets_, ", up to ", problem_.levels[size() - 1].name), {}, {}};
  std::vector<std::size_t> tried(size());
  // The costliest nodes go first, so that the cheap ones fill the gaps at the end.
  for (std::size_t l = size(); l-- > 0;) {
    levels_[l].add_tasks(steps_[l], task_set);
    tried[l] = trial_steps(l);
    if (auto& series = trials_[l].series) series->add_tasks(tried[l], task_set);
  }
  executor_.complete(task_set, [] { return false; });
  for (std::size_t l = 0; l < size(); ++l) {
    take_in(levels_[l], steps_[l]);
    auto& series = trials_[l].series;
    if (!series || tried[l] == 0) continue;
    take_in(*series, tried[l]);
    if (!has_won(*series, levels_[l])) continue;
    std::swap(*series, levels_[l]);
    steps_[l] = tried[l];
    trials_[l].over = true;
  }
}

}  // namespace mobiq
