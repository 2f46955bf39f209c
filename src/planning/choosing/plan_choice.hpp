#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

struct PlanChoice {
  Plan plan;
  Basis basis;
  bool at_rounding = false;
  /// For the tolerance; the limit of the run if there were no trials to tell.
  std::uint64_t points_needed = 0;
};

/// One pass of the pilot, for the n that it was last told to plan for. A plan must reach what the
/// `references` saw.
PlanChoice choose_plan(Pilot& pilot, const Basis& basis, std::vector<Sample> references);

}  // namespace mobiq
