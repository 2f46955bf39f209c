// A weight of infinite mass says nothing of where the integral lies, so the model has to.
#pragma once

#include "planning/pilot/masses.hpp"

namespace mobiq {

/// Where the search found the integral.
struct Located {
  /// The deciles of the mass of |f| ρ, for each variable whose weight has no finite mass. Empty for
  /// the others, and for all if no mass was found.
  std::vector<std::optional<Deciles>> deciles;
  /// What the search saw. They become reference samples; see trials/missed_mass.hpp.
  std::vector<Sample> samples;
};

/// Tries Möbius maps of very different scales, then closes in on the mass by tempered steps, as the
/// cross-entropy method does.
Located locate(Pilot& pilot);

}  // namespace mobiq
