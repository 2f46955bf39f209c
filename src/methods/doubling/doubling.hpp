#pragma once

#include <span>

#include "mobiq/estimation/result.hpp"
#include "statistics/series.hpp"

namespace mobiq {

/// The place in its sizes of the first n at which the series may stop for a tolerance, or else of
/// its last. The first n is too small to show the checks anything, and the pilot is to be at most a
/// quarter of the run.
std::size_t first_stop(const Problem& problem, const Series& series, PilotCost pilot);

/// Sets the counts, time and weight sum of `snapshot` from the last n of each level.
void count_work(std::span<const Series> levels, PilotCost pilot, Snapshot& snapshot);

/// Doubles n until the tolerance is met or the points are used. `result` is kept up to date at
/// each n, so it stands if the executor throws.
void run_doubling(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                  Result& result);

}  // namespace mobiq
