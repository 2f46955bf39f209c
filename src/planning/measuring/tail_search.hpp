// Looks for mass of |f| ρ where the inverse CDF would put no nodes, such as a far peak or a rare
// event. It samples with the Möbius map on the leading variables, which reaches far into the tails.
#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// What the search found. All its samples become reference samples; see trials/missed_mass.hpp.
struct TailSearch {
  /// The first is centred on the weights. If the search moved, the second is its last sample.
  std::vector<Sample> samples;
  /// For a rare event, samples of the other tails that might set it off.
  std::vector<Sample> other_tails;
  /// A candidate design whose maps are recentred on the mass, if that is not where ρ's is.
  std::optional<Design> recentred;
};

/// While few nodes carry the mass, it recentres the maps on them and samples again, as the
/// cross-entropy method does. It finds nothing if the budget is too small, or no variable has an
/// axis.
TailSearch search_tails(Pilot& pilot, const Basis& basis);

}  // namespace mobiq
