// The method for a model that can be called only 30 to 100,000 times. It has no separate pilot: a
// sparse grid and one sequence of random points race for the calls, as race.hpp describes.
//
// It spends in *stages*, each a budget for all calls so far. A fresh run with a budget has one
// stage. A run to a tolerance doubles its stage until it meets that, and a larger budget adds one.
// The stages are part of the checkpoint, so a resumed run takes the same rounds and repeats no
// call.
#pragma once

#include "mobiq/estimation/result.hpp"
#include "problem/problem.hpp"
#include "sampling/tasks.hpp"

namespace mobiq {

/// Whether a fresh run of this problem starts with this method.
bool starts_with_few_solves(const Problem& problem);

/// Goes through `stages`, and appends further ones before it spends them. It keeps `result` up to
/// date, and `cost` counts all calls. Returns false if the planner is to go on from here: the model
/// has tails or rare events that need its maps, or the run has outgrown this method.
bool run_few_solves(const Problem& problem, std::vector<Stage>& stages, Executor& executor,
                    PilotCost& cost, Result& result);

}  // namespace mobiq
