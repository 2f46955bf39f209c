#pragma once

#include "planning/layout.hpp"
#include "planning/pilot.hpp"

namespace mobiq {

struct Findings {
  Plan plan;
  Basis basis;
  bool at_rounding = false;
  /// For the tolerance; the limit of the run if there were no trials to tell.
  std::uint64_t points_needed = 0;
};

/// One pass of the pilot, for the n that it was last told to plan for. A plan must reach what the
/// `witnesses` saw.
Findings study(Pilot& pilot, const Basis& basis, std::vector<Sample> witnesses);

}  // namespace mobiq
