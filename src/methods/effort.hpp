// What the methods share: the least work that a run does, and the count of what it has done.
#pragma once

#include <span>

#include "mobiq/estimation/result.hpp"
#include "statistics/series.hpp"

namespace mobiq {

/// The index in `series.sizes()` of the first n at which a run may stop. With a tolerance, that is
/// the least n past the first with n × replicates ≥ 3 × the pilot's evaluations; the first n is too
/// small for the checks. If there is no such n, or no tolerance, it is the last n.
std::size_t first_stop(const Problem& problem, const Series& series, PilotCost pilot);

/// Sets the counts, time and weight sum of `snapshot` from the last n of each level.
void count_work(std::span<const Series> levels, PilotCost pilot, Snapshot& snapshot);

}  // namespace mobiq
