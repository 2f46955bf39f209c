// Replicates can agree by chance, and a run that stops at a tolerance selects those chances. The
// allowances here keep the sampling error from resting on the scatter alone.
#pragma once

#include <span>

#include "statistics/replicates.hpp"

namespace mobiq {

/// With 95% confidence, a set that none of N nodes hit has a probability below this over N. The
/// same holds for a sliver beside a jump that all replicates count wrongly.
inline constexpr long double rule_of_three = 3;

/// Sets the widening, the jump error, the missed part and the sampling error of each output in the
/// last entry of `history`, in which n doubles from each entry to the next. docs/method.md has the
/// formulas.
void allow_for_chance(const Problem& problem, const Plan& plan, std::span<Statistics> history);

}  // namespace mobiq
