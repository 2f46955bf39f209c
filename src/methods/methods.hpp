// A method decides how many points a run takes, and on which levels, once the plan is fixed.
#pragma once

#include "mobiq/estimation/result.hpp"
#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// Runs the first method of the list that suits `problem`. A method keeps `result` up to date at
/// each step, so the result stands if the executor throws. It never decides by the clock.
void run_method(const Problem& problem, const Plan& plan, PilotCost pilot, Executor& executor,
                Result& result);

/// Lines for the plan's summary, on how that method gets its estimate and what its interval
/// assumes.
std::vector<std::string> describe_method(const Problem& problem, const Plan& plan);

}  // namespace mobiq
