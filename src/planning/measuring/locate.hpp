// A weight of infinite mass says nothing of where the integral lies, so the model has to.
#pragma once

#include "planning/measuring/masses.hpp"

namespace mobiq {

struct Located {
  /// Of the mass of |f| ρ, for each variable whose weight has no finite mass. Empty for the others,
  /// and for all if no mass was found.
  std::vector<std::optional<Deciles>> deciles;
  /// What the search saw, which a plan must reach.
  std::vector<Sample> samples;
};

/// Tries Möbius maps of very different scales, then closes in on the mass by tempered steps, as the
/// cross-entropy method does.
Located locate(Pilot& pilot);

}  // namespace mobiq
