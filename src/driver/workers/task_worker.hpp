#pragma once

#include "mobiq/driver/options.hpp"
#include "parallel/work.hpp"
#include "problem/problem.hpp"

namespace mobiq {

BatchLimits batch_limits(const Problem& problem);

/// Lets the parallel layer compute task sets: their descriptions are JSON, and their results
/// tallies.
WorkerSetup worker_setup(std::shared_ptr<const Problem> problem, const Options& options);

}  // namespace mobiq
