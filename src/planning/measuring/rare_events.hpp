// A rare event may have several causes, and a map that is recentred on one of them misses the
// others.
#pragma once

#include "planning/design/design.hpp"
#include "planning/pilot/pilot.hpp"

namespace mobiq {

/// If the first of the `searched` samples shows a rare event, which is an output with one value at
/// over 97% of the weight, returns samples of about `size` nodes from the tails that `design`,
/// which made the last of them, may have passed over.
std::vector<Sample> look_for_other_causes(Pilot& pilot, const Design& design,
                                          const std::vector<Sample>& searched, std::size_t size);

}  // namespace mobiq
