#pragma once

#include "methods/doubling/doubling.hpp"

namespace mobiq {

/// The plan for `problem`: the one given, or one from the options or the pilot. `cost` counts the
/// pilot's points as it goes.
Plan make_plan(const Problem& problem, Executor& executor, PilotCost& cost);

/// The plan in a few plain lines.
std::vector<std::string> describe_plan(const Plan& plan, const Problem& problem);

}  // namespace mobiq
