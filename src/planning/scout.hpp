// Looks for mass where the inverse CDF puts no nodes: the Möbius map reaches far into the tails.
#pragma once

#include "planning/layout.hpp"
#include "planning/pilot.hpp"

namespace mobiq {

struct Scouting {
  /// The first was not aimed; a second is the last of those that were.
  std::vector<Sample> samples;
  /// For a rare event: in the tails of the variables that those samples leave alone.
  std::optional<Sample> other_tails;
  /// The layout with the Möbius map aimed at the mass of |f| ρ, if that is not where ρ's is.
  std::optional<Layout> aimed;
};

/// If few nodes carry the mass, it closes in on them by tempered steps, as the cross-entropy method
/// does. Returns nothing if the budget is too small, or no variable has an axis.
Scouting scout(Pilot& pilot, const Basis& basis);

}  // namespace mobiq
