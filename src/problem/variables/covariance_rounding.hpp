#pragma once

#include <cstddef>
#include <vector>

namespace mobiq {

/// For each entry of a finite covariance, half a unit in the last place to which it seems to have
/// been rounded. The values alone decide, so a file, a checkpoint and a caller's array agree. All
/// are 0 if the digits are so few that they were more likely chosen than rounded.
std::vector<double> rounding_of_entries(const std::vector<double>& covariance, std::size_t dim);

}  // namespace mobiq
