#pragma once

#include "methods/effort.hpp"

namespace mobiq {

/// Adds levels and points until quadrature and discretisation together meet the tolerance, by the
/// costs that the model states. The arguments are those of `run_method`; `plan` is for level 0.
void run_multilevel(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                    Result& result);

}  // namespace mobiq
