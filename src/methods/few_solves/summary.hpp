// Says in plain words which method gave each number, and what its interval assumes.
#pragma once

#include "methods/few_solves/race.hpp"

namespace mobiq {

/// The lines of `Result::plan_summary`.
std::vector<std::string> describe_race(const Problem& problem, const Race& race);

/// What the user should know although the result stands: vetoes, and failures of the model.
std::vector<std::string> remarks_on_race(const Problem& problem, const Race& race,
                                         const Calls& calls);

}  // namespace mobiq
