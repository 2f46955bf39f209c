#pragma once

#include "methods/effort.hpp"

namespace mobiq {

/// Doubles n until the points are used, or until the checks have no doubt and every output either
/// meets the tolerance or is at its rounding limit. The arguments are those of `run_method`.
void run_doubling(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                  Result& result);

}  // namespace mobiq
