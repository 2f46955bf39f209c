// A rare event may have several causes, and a map that is aimed at one of them misses the others.
#pragma once

#include "planning/layout.hpp"
#include "planning/pilot.hpp"

namespace mobiq {

/// If the first of the `scouted` samples shows a rare event, returns samples of about `size` nodes
/// from the tails that `layout`, which made the last of them, may have passed over.
std::vector<Sample> look_for_other_causes(Pilot& pilot, const Layout& layout,
                                          const std::vector<Sample>& scouted, std::size_t size);

}  // namespace mobiq
