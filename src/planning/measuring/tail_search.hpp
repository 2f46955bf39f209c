// Looks for mass where the inverse CDF puts no nodes: the Möbius map reaches far into the tails.
#pragma once

#include "planning/design/design.hpp"
#include "planning/measuring/pilot.hpp"

namespace mobiq {

struct TailSearch {
  /// The first was not aimed; a second is the last of those that were.
  std::vector<Sample> samples;
  /// For a rare event: in the other tails that might set it off.
  std::vector<Sample> other_tails;
  /// The design with the Möbius map aimed at the mass of |f| ρ, if that is not where ρ's is.
  std::optional<Design> aimed;
};

/// If few nodes carry the mass, it closes in on them by tempered steps, as the cross-entropy method
/// does. Returns nothing if the budget is too small, or no variable has an axis.
TailSearch search_tails(Pilot& pilot, const Basis& basis);

}  // namespace mobiq
