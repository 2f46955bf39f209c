// Looks for jumps and poles along one closed line through the cube. A jump can leave all replicates
// with the same error, so that their scatter hides it; neighbouring terms on a line show it
// plainly.
#pragma once

#include "planning/measuring/pilot.hpp"

namespace mobiq {

/// The evaluations that a pilot of this budget should keep for `survey_transect`.
std::uint64_t transect_allowance(std::uint64_t budget);

/// Sets the plan's `jumps`, `pole_orders` and `transect_points`, if they can matter and the pilot
/// can afford it.
void survey_transect(Pilot& pilot, Plan& plan);

}  // namespace mobiq
