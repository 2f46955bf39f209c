#pragma once

#include <string>

#include "distributions/density.hpp"

namespace mobiq {

/// Finds the range, the poles, the mass and the inverse CDF of a weight known only by its values.
/// Throws InputError if it is not a weight, or if doubles cannot describe it.
Density density_by_values(const DensityValues& values, const std::string& description);

}  // namespace mobiq
