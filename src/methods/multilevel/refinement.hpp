#pragma once

#include "methods/multilevel/assessment.hpp"
#include "methods/multilevel/hierarchy.hpp"

namespace mobiq {

/// Asks `hierarchy` for the next step of a run, and returns false if none is worth taking. It takes
/// the first of these that applies:
/// 1. If level 0 fails a check, its points double.
/// 2. If all outputs are settled, levels that may have missed something get more points.
/// 3. If the first correction of an open output rests on few terms, its points double.
/// 4. If a discretisation error is over 90% of the tolerance, a level is added, or points that may
///    show it to be noise.
/// 5. The points go where `allocate` puts them, unless a further level makes that cheaper.
bool refine(const Assessment& assessment, LevelHierarchy& hierarchy);

}  // namespace mobiq
