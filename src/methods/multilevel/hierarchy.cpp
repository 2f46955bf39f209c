#include "methods/multilevel/hierarchy.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "methods/effort.hpp"

namespace mobiq {

LevelHierarchy::LevelHierarchy(const Problem& problem, const Plan& plan, PilotCost pilot,
                               Executor& executor)
    : problem_(problem),
      pilot_(pilot),
      executor_(executor),
      levels_{Series(problem, SamplingScheme{plan}, 0)},
      steps_{first_stop(problem, levels_[0], pilot) + 1},
      planner_(problem, compute_coarsest(), executor) {}

bool LevelHierarchy::grow() {
  if (!can_grow()) return false;
  levels_.push_back(planner_.add_level());
  steps_.push_back(1);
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
  planner_.add_cost(work);
  return work;
}

TaskSet LevelHierarchy::next_task_set() {
  return {concat("step ", ++task_sets_, ", up to ", problem_.levels[size() - 1].name), {}, {}};
}

const Series& LevelHierarchy::compute_coarsest() {
  TaskSet task_set = next_task_set();
  levels_[0].add_tasks(steps_[0], task_set);
  executor_.complete(task_set, [] { return false; });
  levels_[0].take_in(steps_[0], executor_.ledger());
  return levels_[0];
}

void LevelHierarchy::compute() {
  TaskSet task_set = next_task_set();
  // The costliest nodes go first, so that the cheap ones fill the gaps at the end.
  for (std::size_t l = size(); l-- > 0;) {
    levels_[l].add_tasks(steps_[l], task_set);
    if (l > 0) planner_.add_trial(l, levels_[l], levels_[l].sizes()[steps_[l] - 1], task_set);
  }
  executor_.complete(task_set, [] { return false; });
  for (std::size_t l = 0; l < size(); ++l) {
    levels_[l].take_in(steps_[l], executor_.ledger());
    if (l > 0 && planner_.judge_trial(l, levels_[l])) steps_[l] = levels_[l].history().size();
  }
}

}  // namespace mobiq
