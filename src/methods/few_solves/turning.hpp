// A model that depends mostly on a few directions of its normal variables suits a grid far better,
// and random points too, once those directions are axes.
#pragma once

#include "methods/few_solves/adaptive_grid.hpp"

namespace mobiq {

/// Finds directions from gradients at some of the random points, or, if `budget` does not allow
/// that, from the slopes on the axes of `grid`. It then calls the model with the points projected
/// on those directions, and returns a rotation only if little changes. Neither the grid nor the
/// points may be rotated yet.
Reflections find_rotation(const Problem& problem, const AdaptiveGrid& grid, RandomPoints& random,
                          std::uint64_t budget, Calls& calls);

}  // namespace mobiq
