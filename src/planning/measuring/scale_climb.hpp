// A pilot that cannot afford a sample at each scale finds the scale with single calls.
#pragma once

#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// Moves the m variables of infinite mass a distance c from the centres of their maps in `plan`,
/// and returns about the c at which |f| c^m is largest. It climbs from c = 1, so that a solver gets
/// absurd inputs only if its values lead there. It is empty if no top is found.
std::optional<double> climb_to_scale(Pilot& pilot, const Plan& plan);

}  // namespace mobiq
