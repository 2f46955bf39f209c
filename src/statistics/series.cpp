#include "statistics/series.hpp"

#include <algorithm>

#include "sampling/randomised.hpp"
#include "statistics/error_bar/chance.hpp"
#include "statistics/fitted_control.hpp"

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
    const bool keeps = is_worth_fitting(*problem_, scheme_, sizes_[step]);
    if (problem_->randomised) {
      task_set.schemes.push_back(randomised_scheme(scheme_, sizes_[step]));
    } else if (step == history_.size() || keeps != task_set.schemes.back().keep_values) {
      task_set.schemes.emplace_back(scheme_).keep_values = keeps;
    }
    for (unsigned r = 0; r < problem_->replicates; ++r)
      task_set.tasks.push_back({task_set.schemes.size() - 1, segment(step, r)});
  }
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
  unfitted_.push_back(statistics_of(*problem_, scheme_.plan, sizes_[step], nodes, tallies_));
  allow_for_chance(*problem_, scheme_.plan, unfitted_);
  history_.push_back(unfitted_.back());
  if (has_values_to_fit()) apply_fitted_control(*problem_, scheme_, values(), history_.back());
  return true;
}

/// A checkpoint may lack them, if it was written with another stated cost or by an earlier release.
bool Series::has_values_to_fit() const {
  const std::size_t numbers = points() * (1 + problem_->outputs.size());
  return is_worth_fitting(*problem_, scheme_, points()) &&
         std::ranges::all_of(tallies_,
                             [&](const Tally& tally) { return tally.values.size() == numbers; });
}

OutputValues Series::values() const {
  OutputValues values(problem_->outputs.size());
  for (const Tally& tally : tallies_)
    append_values(kept_values(tally, {stream_, 0, 0, points()}, values.size()), values);
  return values;
}

void Series::take_in(std::size_t steps, const Ledger& ledger) {
  while (history_.size() < steps) take_next(ledger);
}

}  // namespace mobiq
