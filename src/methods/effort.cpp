#include "methods/effort.hpp"

#include <algorithm>

namespace mobiq {

std::size_t first_stop(const Problem& problem, const Series& series, PilotCost pilot) {
  // The pilot is to be at most a quarter of all the work.
  constexpr std::uint64_t nodes_per_pilot_node = 3;
  const auto& sizes = series.sizes();
  for (std::size_t step = 1; problem.has_tolerance() && step < sizes.size(); ++step) {
    if (sizes[step] * problem.replicates >= nodes_per_pilot_node * pilot.evaluations) return step;
  }
  return sizes.size() - 1;
}

void count_work(std::span<const Series> levels, PilotCost pilot, Snapshot& snapshot) {
  snapshot.points = levels[0].points();
  snapshot.weight_sum = static_cast<double>(levels[0].history().back().mean_weight.mean);
  snapshot.evaluations = pilot.evaluations;
  snapshot.model_calls = pilot.model_calls;
  snapshot.seconds = 0;
  for (const Series& level : levels) {
    snapshot.evaluations += level.evaluations();
    snapshot.model_calls += level.model_calls();
    snapshot.seconds = std::max(snapshot.seconds, level.wall_seconds());
  }
}

}  // namespace mobiq
