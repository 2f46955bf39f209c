// Looks for jumps and poles along one closed line through the cube. A jump can leave all replicates
// with the same error, so that their scatter hides it; neighbouring terms on a line show it
// plainly.
#pragma once

#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// The evaluations that a pilot of this budget should keep for `survey_transect`.
std::uint64_t transect_allowance(std::uint64_t budget);

/// Sets the plan's `jumps`, `pole_orders` and `transect_points`, unless the plan has three or more
/// Möbius coordinates or the budget is used up. It evaluates the terms at even steps along the
/// line, then zooms in on the largest steps between neighbours: a jump keeps its height, a pole
/// grows, and a kink shrinks. The run turns a jump J into a floor of 1.5 J / nodes on its standard
/// error. It widens its interval for a pole's order ξ, and ends as unreliable if ξ may be 1/2 or
/// more, where the variance is infinite.
void survey_transect(Pilot& pilot, Plan& plan);

}  // namespace mobiq
