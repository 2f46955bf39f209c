// The planner turns a problem into a plan: a rule, a map for each variable, and perhaps a rotation
// and a control variate. It decides from a pilot, a small set of calls of the model whose points
// are independent of the run's. A poor plan therefore costs accuracy, but its choice does not bias
// the estimate. The small biases of a map itself, from dividing by the sum of the weights or
// stopping short of an end, are in the error bar.
//
// One pass of the pilot takes these steps, and leaves out those that its budget cannot pay for.
// Each takes its allowance from what the earlier ones left:
//
//  1. measuring/locate: for weights of infinite mass, finds the scale and centre of the integral.
//  2. measuring/importance: orders the variables by how much the outputs depend on them.
//  3. irregularities/ends: tries the ends of bounded ranges, to see where a logarithmic map is
//  safe.
//  4. choosing/plan_choice: searches the tails, looks for a rotation, lists candidate designs, fits
//     a control variate, and lets trials on the model pick one design.
//
// Without a tolerance there is one pass, for the user's n. With one, the first pass plans for a
// small n. While the winner's forecast says that the run needs 8 times that n or more, the whole
// pass is repeated for a larger one. After the last pass:
//
//  5. design/tailoring: may build a lattice for this plan, if n is known beforehand and the winner
//     is not yet exact to rounding.
//  6. irregularities/transect: measures the jumps and poles of the chosen plan's terms. This
//  changes
//     no node; it sets floors for the run's error bar.
// A "weight" is a variable's density ρ, and a node's weight w is ρ times the Jacobian of the maps.
// A "term" is f w at one node, except in a polynomial. tuning.hpp has the constants, and
// docs/development.md a glossary.
#pragma once

#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Returns the plan that the user gave; or, if the user turned the pilot off or chose the
/// transform, one from a rule of thumb; or else the pilot's. `cost` counts the pilot's calls as it
/// goes, so it is right after an interruption too.
Plan make_plan(const Problem& problem, Executor& executor, PilotCost& cost);

/// Describes the plan to the user in a few plain lines.
std::vector<std::string> describe_plan(const Plan& plan, const Problem& problem);

}  // namespace mobiq
