#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

/// The variables, unrotated, by how much the outputs change when each moves by half the cube. Such
/// long steps see kinks and jumps too. If the budget is too small to move each variable on its own,
/// they move in groups, and the groups that matter most are split.
Basis measure_importance(Pilot& pilot);

}  // namespace mobiq
