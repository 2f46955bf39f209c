#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Orders the variables by importance: the mean squared change in an output when the variable's
/// coordinate moves by half the cube, as a share of that output's total, and the largest such share
/// over the outputs. Such long steps see kinks and jumps too. If the budget is too small to move
/// each variable on its own, they move in groups, and the groups that matter most are split. If it
/// is too small for that, or a weight has infinite mass, the variables keep their order.
Basis measure_importance(Pilot& pilot);

}  // namespace mobiq
