// The cells of an inverse CDF beside a pole. Doubles cannot resolve the mass nearest to it, so that
// is extrapolated from the masses of the octaves of the distance, and put on one node.
#pragma once

#include <vector>

#include "distributions/by_values/cells.hpp"

namespace mobiq {

/// The cells from `pole` out to the distance `reach`, a power of two, split at `edges` too. No node
/// is on the pole. Throws InputError if the mass is infinite, or cannot be found.
std::vector<QuantileCell> cells_beside_pole(CellFitter& fitter, const PowerLaw& pole, double reach,
                                            const std::vector<double>& edges);

}  // namespace mobiq
