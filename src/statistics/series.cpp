#include "statistics/series.hpp"

#include <algorithm>

#include "sampling/randomised.hpp"
#include "statistics/error_bar/chance.hpp"

namespace mobiq {

Series::Series(const Problem& problem, SamplingScheme scheme, std::uint64_t stream)
    : problem_(&problem),
      scheme_(std::move(scheme)),
      stream_(stream),
      sizes_{std::min(scheme_.plan.first_points, problem.points)},
      tallies_(problem.replicates) {
  scheme_.with_fields = !problem.fields.empty();
  if (problem.randomised) sizes_ = randomised_sizes(sizes_[0], problem.points);
  while (sizes_.back() < problem.points) sizes_.push_back(2 * sizes_.back());
}

Segment Series::segment(std::size_t step, std::uint64_t replicate) const {
  if (problem_->randomised) return randomised_segment(problem_->seed, sizes_[step], replicate);
  return {stream_, replicate, step == 0 ? 0 : sizes_[step - 1], sizes_[step]};
}

void Series::add_tasks(std::size_t steps, TaskSet& task_set) const {
  if (steps <= history_.size()) return;
  for (std::size_t step = history_.size(); step < steps; ++step) {
    for (unsigned r = 0; r < problem_->replicates; ++r)
      task_set.tasks.push_back({task_set.schemes.size(), segment(step, r)});
    if (problem_->randomised) task_set.schemes.push_back(randomised_scheme(scheme_, sizes_[step]));
  }
  if (!problem_->randomised) task_set.schemes.push_back(scheme_);
}

bool Series::take_next(const Ledger& ledger) {
  const std::size_t step = history_.size();
  for (; complete_replicates_ < problem_->replicates; ++complete_replicates_) {
    if (!is_complete(ledger, segment(step, complete_replicates_))) return false;
  }
  complete_replicates_ = 0;
  std::vector<std::uint64_t> nodes;
  for (unsigned r = 0; r < problem_->replicates; ++r) {
    const Segment taken = segment(step, r);
    const Entry& entry = ledger.at(taken);
    if (taken.begin == 0) tallies_[r] = {};
    tallies_[r].add_all_but_fields(entry.tally);
    nodes.push_back(taken.end);
    evaluations_ += taken.end - taken.begin;
    model_calls_ += entry.tally.model_calls;
    busy_seconds_ += entry.tally.seconds;
    wall_seconds_ = std::max(wall_seconds_, entry.seconds);
  }
  history_.push_back(statistics_of(*problem_, scheme_.plan, sizes_[step], nodes, tallies_));
  allow_for_chance(*problem_, scheme_.plan, history_);
  return true;
}

void Series::take_in(std::size_t steps, const Ledger& ledger) {
  while (history_.size() < steps) take_next(ledger);
}

}  // namespace mobiq
