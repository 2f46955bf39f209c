#pragma once

#include "estimation/problem.hpp"
#include "mobiq/driver/options.hpp"
#include "parallel/work.hpp"

namespace mobiq {

BatchLimits batch_limits(const Problem& problem);

/// Lets the parallel layer compute stages: their descriptions are JSON, and their results tallies.
Workshop stage_workshop(std::shared_ptr<const Problem> problem, const Options& options);

}  // namespace mobiq
